package search_test

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func TestTransformPacksConvertedObjectsAndSaysWhatFailed(t *testing.T) {
	s := newSite(t, archive())
	table := labels.Delimited(1, labels.Cell("n", "ASCII_Integer", labels.Leaves("scaling_factor 2")))
	s.store.Files["archive/b/mars_1.10.xml"] = []byte(labels.E("Product",
		labels.E("File_Area", labels.E("File", labels.E("file_name", "a b.tab")), table)))
	for _, c := range []struct{ format, data, name, want, absent string }{
		{"CSV", "21\r\n", "b/a b.tab.1.csv", "\"n\"\r\n42\r\n", "b/a b.tab"},
		{"votable", "21\r\n", "b/a b.tab.1.vot", "<TD>42</TD>", "b/a b.tab"},
		{"png", "21\r\n", "b/a b.tab", "21", "not-transformed.txt"},
		{"csv", "2,1\r\n", "not-transformed.txt", "record 1 has 2 fields", "b/a b.tab.1.csv"},
		{"csv", "2,1\r\n", "b/a b.tab", "2,1", "b/a b.tab.1.csv"},
	} {
		s.store.Files["archive/b/a b.tab"] = []byte(c.data)
		a := s.get("search?title=dust&transform=" + c.format)
		unpacked, err := zip.NewReader(bytes.NewReader(a.Bytes()), int64(a.Len()))
		if err != nil {
			t.Fatalf("%v: %s", err, a.Bytes())
		}
		got, _ := fs.ReadFile(unpacked, c.name)
		if _, err := fs.Stat(unpacked, c.absent); err == nil || !strings.Contains(string(got), c.want) {
			t.Errorf("%+v: got %q, %v", c, got, err)
		}
	}
	s.checkRefuses(400, "search?", [][2]string{{"transform=jpeg", "csv"}})
}
