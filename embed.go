// Package pdssite holds the sources of the browser's engine, for
// internal/wasmbuild. They are embedded here because go:embed cannot look
// upward. The public API is package generator.
package pdssite

import "embed"

// Sources is all that compiling ./wasm and bundling assets/pdssite.ts need,
// but for Go itself and the modules that the native program links too.
//
//go:embed go.mod go.sum wasm/*.go assets/pdssite.ts assets/engine/*.ts
//go:embed internal/search/*.go internal/search/*/*.go internal/search/api/openapi.json internal/pds4/*/*.go
//go:embed internal/render/*.go internal/jsontext/*.go internal/pds3/*.go internal/pds3/odl/*.go
var Sources embed.FS
