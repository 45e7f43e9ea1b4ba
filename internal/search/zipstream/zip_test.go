package zipstream

import (
	"archive/zip"
	"bytes"
	"crypto/md5"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
)

func TestMD5AgreesWithTheStandardLibrary(t *testing.T) {
	random := rand.NewChaCha8([32]byte{})
	for length := range 300 {
		data := make([]byte, length)
		_, _ = random.Read(data)
		checksum, cut := NewMD5(), int(random.Uint64()%uint64(length+1))
		_, _ = checksum.Write(data[:cut])
		_, _ = checksum.Write(data[cut:])
		if got, want := checksum.Hex(), fmt.Sprintf("%x", md5.Sum(data)); got != want {
			t.Fatalf("%d bytes: %s, want %s", length, got, want)
		}
	}
}

// farAway is a file whose bytes start after a long hole.
type farAway struct {
	hole int64
	*bytes.Reader
}

func (f farAway) ReadAt(buffer []byte, offset int64) (int, error) {
	return f.Reader.ReadAt(buffer, offset-f.hole)
}

func TestZIPsOfEverySizeUnpack(t *testing.T) {
	for name, c := range map[string]struct {
		sizes            []int
		expected, offset int64
	}{
		"block edges":     {sizes: []int{0, 1, max16 - 1, max16, max16 + 1, 3 * max16}},
		"too many files":  {sizes: make([]int, max16+5)},
		"a large file":    {sizes: []int{2000}, expected: 5 << 30},
		"a large archive": {sizes: []int{2000, 5}, offset: 5 << 30},
	} {
		var packed bytes.Buffer
		w := NewWriter(&packed)
		w.offset = uint64(c.offset)
		for i, size := range c.sizes {
			if err := w.Add(fmt.Sprint("é/", i), c.expected, strings.NewReader(strings.Repeat("x", size))); err != nil {
				t.Fatal(err)
			}
		}
		if err := w.Close(); err != nil {
			t.Fatal(err)
		}
		r, err := zip.NewReader(farAway{c.offset, bytes.NewReader(packed.Bytes())}, c.offset+int64(packed.Len()))
		if err != nil || len(r.File) != len(c.sizes) {
			t.Fatalf("%s: %v", name, err)
		}
		for i, file := range r.File[:min(len(r.File), 10)] {
			content, err := file.Open()
			if err != nil {
				t.Fatal(err)
			}
			if size, err := io.Copy(io.Discard, content); err != nil || int(size) != c.sizes[i] || file.Name != fmt.Sprint("é/", i) {
				t.Errorf("%s: %s has %d bytes (%v)", name, file.Name, size, err)
			}
		}
	}
}

func TestAFileCutShortFailsTheZIP(t *testing.T) {
	if err := NewWriter(io.Discard).Add("a", 0, iotest.ErrReader(io.ErrUnexpectedEOF)); err == nil {
		t.Error("no error")
	}
}
