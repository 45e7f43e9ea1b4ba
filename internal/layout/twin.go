package layout

import (
	"bytes"
	"encoding/base64"
	"path"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

const (
	twinStart = `document.currentScript.pdssite="`
	twinEnd   = "\";\n"
)

// Twin returns the script that carries a file's bytes, and that script's path:
// the file's own, with .js for its extension. The script is
//
//	document.currentScript.pdssite="BASE64 OF THE GZIPPED BYTES";
//
// From file://, browsers forbid fetch but still run <script src>. It hands the bytes
// to the element that loaded it, so it needs no global name and does not depend on where it lies.
func Twin(filePath string, data []byte) (twinPath string, twin []byte) {
	return TwinPath(filePath), TwinOfGzipped(Gzip(data))
}

// TwinOfGzipped returns the twin of bytes that are already compressed.
func TwinOfGzipped(packed []byte) []byte {
	twin := make([]byte, 0, len(twinStart)+base64.StdEncoding.EncodedLen(len(packed))+len(twinEnd))
	twin = base64.StdEncoding.AppendEncode(append(twin, twinStart...), packed)
	return append(twin, twinEnd...)
}

// TwinPath returns the path of a file's twin.
func TwinPath(filePath string) string {
	return strings.TrimSuffix(filePath, path.Ext(filePath)) + ".js"
}

// A compressor's tables are far larger than most shards.
var compressors = sync.Pool{New: func() any {
	compressor, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // twins are read from a disk, never a network
	return compressor
}}

// Gzip compresses data, always to the same bytes.
func Gzip(data []byte) []byte {
	var packed bytes.Buffer
	compressor := compressors.Get().(*gzip.Writer)
	defer compressors.Put(compressor)
	compressor.Reset(&packed)
	// Writes to memory cannot fail.
	_, _ = compressor.Write(data)
	_ = compressor.Close()
	return packed.Bytes()
}
