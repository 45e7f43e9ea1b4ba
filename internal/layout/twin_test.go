package layout

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"io"
	"strings"
	"testing"
)

func TestTwinCarriesTheBytesOfItsFile(t *testing.T) {
	for _, data := range []string{"", `{"a":"</script>\u2028"}`, strings.Repeat("\x00\xff mars", 50_000)} {
		path, twin := Twin("index/ab/cdef.json", []byte(data))
		if path != "index/ab/cdef.js" {
			t.Errorf("path = %q", path)
		}
		if _, again := Twin("other.json", []byte(data)); !bytes.Equal(twin, again) {
			t.Error("the same bytes gave another twin")
		}
		encoded := strings.TrimSuffix(strings.TrimPrefix(string(twin), twinStart), twinEnd)
		reader, err := gzip.NewReader(base64.NewDecoder(base64.StdEncoding, strings.NewReader(encoded)))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := io.ReadAll(reader); err != nil || string(got) != data {
			t.Errorf("read %d bytes back, want %d (%v)", len(got), len(data), err)
		}
	}
}
