package wasmbuild

import (
	"bytes"
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

const remedy = "install Go from https://go.dev/dl/ and run `go mod download` in pdssite's source folder, " +
	"or use a pdssite that `make` built, which has the engine within it"

// These make the module the same wherever it is compiled, and small: inlining
// would add an eighth to it. Within Go's maps it costs nothing.
var buildArguments = []string{
	"build", "-trimpath", "-buildvcs=false", "-gcflags=all=-l", "-gcflags=internal/runtime/maps=", "-gcflags=internal/abi=",
	"-ldflags=-s -w -buildid=", "-o", "engine.wasm",
}

func compile(ctx context.Context, sources fs.FS) (Engine, error) {
	if _, err := exec.LookPath("go"); err != nil {
		return Engine{}, fault.Machine("this pdssite must compile its search engine once, and found no go command: %s", remedy)
	}
	dir, err := os.MkdirTemp("", "pdssite-engine-")
	if err != nil {
		return Engine{}, err
	}
	defer os.RemoveAll(dir)
	if err := unpack(sources, dir); err != nil {
		return Engine{}, err
	}
	lean, err := compileModule(ctx, dir, "lean")
	if err != nil {
		return Engine{}, err
	}
	whole, err := compileModule(ctx, dir, "")
	if err != nil {
		return Engine{}, err
	}
	goroot, err := runGo(ctx, dir, "env", "GOROOT")
	if err != nil {
		return Engine{}, err
	}
	support, err := os.ReadFile(filepath.Join(goroot, "lib", "wasm", supportName))
	if err != nil {
		return Engine{}, fault.Machine("this Go installation lacks its WebAssembly support (%w): %s", err, remedy)
	}
	return Engine{lean, whole, support}, nil
}

// compileModule returns a module gzipped.
func compileModule(ctx context.Context, dir, tags string) ([]byte, error) {
	if _, err := runGo(ctx, dir, slices.Concat(buildArguments, []string{"-tags=" + tags, "./wasm"})...); err != nil {
		return nil, err
	}
	module, err := os.ReadFile(filepath.Join(dir, "engine.wasm"))
	if err != nil {
		return nil, err
	}
	return compress(mergeSegments(module))
}

func unpack(sources fs.FS, dir string) error {
	return eachSource(sources, func(path string, data []byte) error {
		path = filepath.Join(dir, filepath.FromSlash(path))
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		return os.WriteFile(path, data, 0o644)
	})
}

func runGo(ctx context.Context, dir string, args ...string) (string, error) {
	command := exec.CommandContext(ctx, "go", args...)
	command.Dir = dir
	command.Env = append(command.Environ(), "GOOS=js", "GOARCH=wasm", "CGO_ENABLED=0", "GOPROXY=off", "GOWORK=off", "GOFLAGS=-mod=readonly")
	var diagnostics bytes.Buffer
	command.Stderr = &diagnostics
	output, err := command.Output()
	if ctx.Err() != nil {
		return "", ctx.Err()
	}
	if err != nil {
		return "",
			fault.Machine("compiling the search engine failed (%w):\n%s\nTo mend it, %s", err, strings.TrimSpace(diagnostics.String()), remedy)
	}
	return strings.TrimSpace(string(output)), nil
}
