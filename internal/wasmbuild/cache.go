package wasmbuild

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/lockedfile"
)

// The names of an engine's files, in the cache and in prebuilt/.
const (
	leanName    = "engine.wasm.gz"
	wholeName   = "whole.wasm.gz"
	supportName = "wasm_exec.js"
)

// CacheVariable names a folder to keep compiled engines in, in place of the user's cache.
const CacheVariable = "PDSSITE_ENGINE_CACHE"

const keepUnused = 30 * 24 * time.Hour

// cached works without a cache too, as under a read-only home: it is then only slower.
func cached(ctx context.Context, sources fs.FS, compiling func()) (Engine, error) {
	key, err := fingerprint(sources)
	if err != nil {
		return Engine{}, err
	}
	dir := ""
	if root := cacheRoot(); root != "" && os.MkdirAll(root, 0o755) == nil {
		dir = filepath.Join(root, key)
		if engine, ok := read(dir); ok {
			return engine, nil
		}
		// Of several builds that start together, one compiles and the rest wait.
		if unlock, err := lockedfile.MutexAt(filepath.Join(root, "lock")).Lock(); err == nil {
			defer unlock()
		}
		if engine, ok := read(dir); ok {
			return engine, nil
		}
		prune(root)
	}
	if compiling != nil {
		compiling()
	}
	engine, err := compile(ctx, sources)
	if err == nil && dir != "" {
		_ = engine.Save(dir)
	}
	return engine, err
}

func cacheRoot() string {
	if root := os.Getenv(CacheVariable); root != "" {
		return root
	}
	if root, err := os.UserCacheDir(); err == nil {
		return filepath.Join(root, "pdssite", "engine")
	}
	return ""
}

// eachSource visits the files that the module is compiled from.
func eachSource(sources fs.FS, visit func(path string, data []byte) error) error {
	return fs.WalkDir(sources, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, "_test.go") || strings.HasSuffix(path, ".ts") {
			return err
		}
		data, err := fs.ReadFile(sources, path)
		if err != nil {
			return err
		}
		return visit(path, data)
	})
}

func fingerprint(sources fs.FS) (string, error) {
	hash := sha256.New()
	fmt.Fprintln(hash, runtime.Version(), buildArguments)
	err := eachSource(sources, func(path string, data []byte) error {
		fmt.Fprintln(hash, path, len(data))
		_, err := hash.Write(data)
		return err
	})
	return fmt.Sprintf("%.12x", hash.Sum(nil)), err
}

func read(dir string) (Engine, bool) {
	lean, _ := os.ReadFile(filepath.Join(dir, leanName))
	whole, _ := os.ReadFile(filepath.Join(dir, wholeName))
	support, _ := os.ReadFile(filepath.Join(dir, supportName))
	return Engine{lean, whole, support}, len(support) > 0 && isIntact(lean) && isIntact(whole)
}

// Save writes the engine into a folder. The modules come last and have
// checksums of their own, so a reader can tell whether the folder is complete.
func (e Engine) Save(dir string) error {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, supportName), e.Support, 0o644); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(filepath.Join(dir, leanName), e.Lean, 0o644), os.WriteFile(filepath.Join(dir, wholeName), e.Whole, 0o644))
}

// prune removes the engines of releases long since replaced, and nothing else.
func prune(root string) {
	entries, _ := os.ReadDir(root)
	for _, entry := range entries {
		dir := filepath.Join(root, entry.Name())
		if info, err := os.Stat(filepath.Join(dir, leanName)); err == nil && time.Since(info.ModTime()) > keepUnused {
			for _, name := range []string{leanName, wholeName, supportName, "."} {
				_ = os.Remove(filepath.Join(dir, name))
			}
		}
	}
}
