package testenv

import (
	"bytes"
	"compress/gzip"
)

// GzippedSize returns the bytes that a web server sends for a file, at gzip's usual level.
func GzippedSize(data []byte) int {
	var packed bytes.Buffer
	compressor := gzip.NewWriter(&packed)
	// Writes to memory cannot fail.
	_, _ = compressor.Write(data)
	_ = compressor.Close()
	return packed.Len()
}
