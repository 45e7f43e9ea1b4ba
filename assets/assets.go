// Package assets holds the TypeScript, CSS and images of a site's pages. A page's
// template, style and script share a name; folders hold what a script imports.
package assets

import "embed"

// Files holds the sources, which each build bundles.
//
//go:embed *.ts *.css *.svg common pdap search viewer
var Files embed.FS
