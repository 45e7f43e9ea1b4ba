package program

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// packDelivery writes files below a top folder as the name says, and returns the path.
func packDelivery(t *testing.T, name, top string, files map[string][]byte) string {
	t.Helper()
	var packed bytes.Buffer
	names := slices.Sorted(maps.Keys(files))
	if strings.HasSuffix(name, ".zip") {
		archive := zip.NewWriter(&packed)
		for i, path := range names {
			entry, err := archive.CreateHeader(&zip.FileHeader{Name: top + path, Method: []uint16{zip.Store, zip.Deflate}[i%2]})
			must(t, err)
			_, err = entry.Write(files[path])
			must(t, err)
		}
		must(t, archive.Close())
	} else {
		archive := tar.NewWriter(&packed)
		for _, path := range names {
			must(t, archive.WriteHeader(&tar.Header{Name: top + path, Size: int64(len(files[path])), Mode: 0o644}))
			_, err := archive.Write(files[path])
			must(t, err)
		}
		must(t, archive.Close())
	}
	return saveDelivery(t, name, packed.Bytes())
}

func saveDelivery(t *testing.T, name string, data []byte) string {
	t.Helper()
	if strings.HasSuffix(name, "gz") {
		var packed bytes.Buffer
		stream := gzip.NewWriter(&packed)
		_, err := stream.Write(data)
		must(t, errors.Join(err, stream.Close()))
		data = packed.Bytes()
	}
	dir := t.TempDir()
	write(t, dir, name, string(data))
	return filepath.Join(dir, name)
}

func TestAPackedDeliveryIsItsFolder(t *testing.T) {
	t.Parallel()
	bundle, site := built(t, 6, oddNames)
	report := pdssite(t, 1, "validate", bundle, "--format", "json")
	for name, top := range map[string]string{
		"a.zip": "bundle/", "flat.zip": "", "a.tar": "./", "a.tar.gz": "out/bundle/", "A.tgz": "./bundle/",
	} {
		delivery := packDelivery(t, name, top, contents(t, bundle))
		if got := pdssite(t, 1, "validate", delivery, "--format", "json"); got != report {
			t.Errorf("the report of %s is\n%s", name, got)
		}
		packed := filepath.Join(filepath.Dir(delivery), "a")
		pdssite(t, 0, "build", delivery, "-o", packed, "--data", "link")
		expectSame(t, contents(t, packed), contents(t, site))
	}
}

func TestBadDeliveriesAreRefused(t *testing.T) {
	t.Parallel()
	// Only the header is written, so a refusal has not read on.
	tarOf := func(name string, header tar.Header) string {
		var packed bytes.Buffer
		must(t, tar.NewWriter(&packed).WriteHeader(&header))
		return saveDelivery(t, name, packed.Bytes())
	}
	zipOf := func(mode fs.FileMode, headers ...zip.FileHeader) string {
		var packed bytes.Buffer
		archive := zip.NewWriter(&packed)
		for _, header := range headers {
			header.SetMode(mode)
			entry, err := archive.CreateRaw(&header)
			must(t, err)
			_, _ = io.WriteString(entry, "<a/>"[:header.CompressedSize64])
		}
		must(t, archive.Close())
		return saveDelivery(t, "a.zip", packed.Bytes())
	}
	bundle, site := example(t, 1, nil)
	whole := read(t, "", packDelivery(t, "a.tgz", "", contents(t, bundle)))
	cut := t.TempDir()
	write(t, cut, "a.tgz", whole[:len(whole)-4])
	write(t, cut, "a.zip", whole)
	for delivery, want := range map[string]string{
		tarOf("a.tar", tar.Header{Name: "a/../../x"}):                                                 "leads outside",
		tarOf("a.tgz", tar.Header{Name: "/x"}):                                                        "leads outside",
		zipOf(0, zip.FileHeader{Name: `..\x`}):                                                        "leads outside",
		zipOf(0, zip.FileHeader{Name: `C:\x`}):                                                        "leads outside",
		tarOf("a.tar", tar.Header{Name: "x", Typeflag: tar.TypeSymlink, Linkname: "y"}):               "is a link",
		tarOf("a.tar.gz", tar.Header{Name: "x", Typeflag: tar.TypeLink, Linkname: "y"}):               "is a link",
		zipOf(fs.ModeSymlink, zip.FileHeader{Name: "x"}):                                              "is a link",
		tarOf("a.tar", tar.Header{Name: "x", Typeflag: tar.TypeFifo}):                                 "is a pipe",
		tarOf("a.tgz", tar.Header{Name: "x", Size: 1 << 30}):                                          "past the limit",
		zipOf(0, zip.FileHeader{Name: "x", UncompressedSize64: 1 << 63}):                              "past the limit",
		zipOf(0, zip.FileHeader{Name: "x"}, zip.FileHeader{Name: "./x"}):                              "twice",
		zipOf(0, zip.FileHeader{Name: "x", Flags: 1}):                                                 "encrypted",
		zipOf(0, zip.FileHeader{Name: "x.xml", CompressedSize64: 4, UncompressedSize64: 2}):           "is damaged",
		zipOf(0, zip.FileHeader{Name: "x.xml", CompressedSize64: 4, UncompressedSize64: 4, CRC32: 1}): "is damaged",
		tarOf("a.tar", tar.Header{Name: "x", Size: 9}):                                                "is damaged",
		filepath.Join(cut, "a.tgz"):                                                                   "is damaged",
		filepath.Join(cut, "a.zip"):                                                                   "is damaged",
		zipOf(0):                                                                                      "holds no PDS4 label",
	} {
		expect(t, pdssite(t, 1, "build", delivery, "-o", site), want)
	}
}
