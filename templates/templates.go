// Package templates holds the html/template files of a site's pages.
//
// base.tmpl frames every page and parts.tmpl has what several share. Each other
// file defines "main" for one kind of page, from the view of the same name in
// package page.
package templates

import "embed"

// Files holds the templates.
//
//go:embed *.tmpl
var Files embed.FS
