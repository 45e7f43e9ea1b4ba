// Package version names the release that is running, for --version and for reports.
package version

import "runtime/debug"

const module = "github.com/pdssite/pdssite"

// Release is set at the start of a program that the linker gave a version.
var Release string

// String returns the release, or else the module's version as Go recorded it.
func String() string {
	if Release != "" {
		return Release
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, each := range append(info.Deps, &info.Main) {
			if each.Path == module && each.Version != "" {
				return each.Version
			}
		}
	}
	return "(devel)"
}
