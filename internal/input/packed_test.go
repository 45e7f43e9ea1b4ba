package input

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"io/fs"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/pdssite/pdssite/internal/fault"
)

// Whatever a delivery holds, it is refused as the input's fault, or each of its files
// has a path within it and the size that was listed.
func FuzzPacked(f *testing.F) {
	files := fstest.MapFS{"b/a.xml": {Data: []byte("<a/>")}, "b/data/é.tab": {Data: bytes.Repeat([]byte("1,2\r\n"), 50)}}
	var zipped, tarred bytes.Buffer
	zipper, tarrer := zip.NewWriter(&zipped), tar.NewWriter(&tarred)
	if err := errors.Join(zipper.AddFS(files), zipper.Close(), tarrer.AddFS(files), tarrer.Close()); err != nil {
		f.Fatal(err)
	}
	for _, seed := range [][]byte{zipped.Bytes(), tarred.Bytes()} {
		for cut := 0; cut < len(seed); cut += len(seed) / 7 {
			f.Add(seed[:len(seed)-cut])
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, name := range []string{"d.zip", "d.tar"} {
			roots, err := Open(t.Context(), []string{name}, Options{FS: fstest.MapFS{name: {Data: data}}})
			if err == nil {
				err = readWhole(t, roots[0])
			}
			if err != nil && fault.Status(err) != fault.StatusInput {
				t.Errorf("%s: %v", name, err)
			}
		}
	})
}

func readWhole(t *testing.T, root *Root) error {
	defer root.Close()
	for file := range root.Files() {
		content, err := file.Open()
		if err != nil {
			return err
		}
		size, err := io.Copy(io.Discard, content)
		if err != nil || size != file.Size || !fs.ValidPath(strings.ToValidUTF8(file.Path(), "_")) {
			t.Errorf("%q has %d of %d bytes: %v", file.Path(), size, file.Size, err)
		}
	}
	return nil
}
