//go:build !prebuilt

package pdssite

// Without the build tag prebuilt, the engine is compiled when first needed.
var (
	PrebuiltLean    string
	PrebuiltWhole   string
	PrebuiltSupport string
)
