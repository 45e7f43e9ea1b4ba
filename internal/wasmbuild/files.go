// Package wasmbuild makes the files that put the engine into a browser.
//
// Files returns them all, pdssite.js already bundled, so a build only has to
// write them. The WebAssembly module comes from one of two places:
//
//   - A program built with the tag prebuilt, after
//     `go run ./internal/wasmbuild/prebuild`, has it embedded.
//   - Any other compiles it once, offline, from embedded sources with the user's
//     Go toolchain, and keeps it in the user's cache folder.
package wasmbuild

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/pdssite/pdssite"
	"github.com/pdssite/pdssite/internal/offline"
)

// Engine is the compiled engine.
type Engine struct {
	// Module is gzipped, so that it travels small from a host that compresses nothing.
	Module []byte
	// Support is the wasm_exec.js of the Go release that compiled it.
	Support []byte
}

// Files returns, by path below a site's root: pdssite.js, pdssite.d.ts, the
// module as engine/HASH.bin and, if twins is set, its twin for file://.
// It calls compiling, unless that is nil, before a wait for the compiler.
func Files(ctx context.Context, twins bool, compiling func()) (map[string][]byte, error) {
	engine, err := Load(ctx, compiling)
	if err != nil {
		return nil, err
	}
	// Not .gz, which some hosts unpack and others refuse to serve.
	modulePath := fmt.Sprintf("engine/%.8x.bin", sha256.Sum256(engine.Module))
	script, err := bundleScript(engine.Support, modulePath)
	if err != nil {
		return nil, err
	}
	declarations, err := pdssite.Sources.ReadFile("assets/engine/pdssite.d.ts")
	files := map[string][]byte{"pdssite.js": script, "pdssite.d.ts": declarations, modulePath: engine.Module}
	if twins {
		files[offline.TwinPath(modulePath)] = offline.TwinOfGzipped(engine.Module)
	}
	return files, err
}

// Load returns the engine that this program's sources make.
func Load(ctx context.Context, compiling func()) (Engine, error) {
	if pdssite.PrebuiltModule != "" {
		return Engine{[]byte(pdssite.PrebuiltModule), []byte(pdssite.PrebuiltSupport)}, nil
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

func isWhole(packed []byte) bool {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		_, err = io.Copy(io.Discard, r)
	}
	return err == nil
}
