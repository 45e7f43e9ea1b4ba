//go:build prebuilt

package pdssite

import _ "embed"

// The engine as `go run ./internal/wasmbuild/prebuild` left it.
var (
	//go:embed prebuilt/engine.wasm.gz
	PrebuiltLean string
	//go:embed prebuilt/whole.wasm.gz
	PrebuiltWhole string
	//go:embed prebuilt/wasm_exec.js
	PrebuiltSupport string
)
