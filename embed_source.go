//go:build !prebuilt

package pdssite

// Without the build tag prebuilt, the engine is compiled when first needed.
var (
	PrebuiltModule  string
	PrebuiltSupport string
)
