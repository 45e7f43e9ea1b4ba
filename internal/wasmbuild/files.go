// Package wasmbuild makes the files that put the engine into a browser.
//
// Files returns them all, pdssite.js already bundled, so a build only has to
// write them. The WebAssembly modules come from one of two places:
//
//   - A program built with the tag prebuilt, after
//     `go run ./internal/wasmbuild/prebuild`, has them embedded.
//   - Any other compiles them once, offline, from embedded sources with the user's
//     Go toolchain, and keeps them in the user's cache folder.
package wasmbuild

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/pdssite/pdssite"
	"github.com/pdssite/pdssite/internal/layout"
)

// Engine is the compiled engine. Its modules are gzipped, so that they travel
// small from a host that compresses nothing.
type Engine struct {
	// Lean answers from the index. Whole also reads archived files, and loads only
	// when a request needs that.
	Lean, Whole []byte
	// Support is the wasm_exec.js of the Go release that compiled them.
	Support []byte
}

// Files returns, by path below a site's root: pdssite.js, pdssite.d.ts, each
// module as engine/HASH.bin and, if twins is set, their twins for file://.
// It calls compiling, unless that is nil, before a wait for the compiler.
func Files(ctx context.Context, twins bool, compiling func()) (map[string][]byte, error) {
	engine, err := Load(ctx, compiling)
	if err != nil {
		return nil, err
	}
	files := map[string][]byte{}
	add := func(module []byte) string {
		// Not .gz, which some hosts unpack and others refuse to serve.
		path := fmt.Sprintf("%s/%.8x.bin", layout.EngineDir, sha256.Sum256(module))
		files[path] = module
		if twins {
			files[layout.TwinPath(path)] = layout.TwinOfGzipped(module)
		}
		return path
	}
	script, err := bundleScript(engine.Support, add(engine.Lean), add(engine.Whole))
	if err != nil {
		return nil, err
	}
	files["pdssite.js"] = script
	files["pdssite.d.ts"], err = pdssite.Sources.ReadFile("assets/engine/pdssite.d.ts")
	return files, err
}

// Load returns the engine that this program's sources make.
func Load(ctx context.Context, compiling func()) (Engine, error) {
	if pdssite.PrebuiltLean != "" {
		return Engine{[]byte(pdssite.PrebuiltLean), []byte(pdssite.PrebuiltWhole), []byte(pdssite.PrebuiltSupport)}, nil
	}
	return cached(ctx, pdssite.Sources, compiling)
}

func compress(module []byte) ([]byte, error) {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if _, err := w.Write(module); err != nil {
		return nil, err
	}
	err := w.Close()
	return packed.Bytes(), err
}

func isIntact(packed []byte) bool {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		_, err = io.Copy(io.Discard, r)
	}
	return err == nil
}
