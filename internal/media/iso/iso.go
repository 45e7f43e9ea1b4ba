// Package iso streams an ISO 9660 image whose bytes depend on its files alone.
//
// The image has two trees of folders over one copy of the data. The primary one
// has 8.3 names, with the real ones in Rock Ridge for Linux and macOS; the Joliet
// one is what Windows reads. Folders deeper than eight levels stay where they
// are, and a file of 4 GiB or more takes several extents.
//
//	system area | descriptors | for each tree: path tables, folders | files | padding
package iso

import (
	"bufio"
	"errors"
	"io"
	"math"
	"time"
)

const (
	sector = 2048
	// firstFree follows the system area and three descriptors.
	firstFree = 19
	// padding keeps a drive that reads ahead from failing on the last file.
	padding = 150
	// MaxFolders is how many folders a path table can number.
	MaxFolders = math.MaxUint16
	// MaxExtent is the size of the largest file that takes one extent.
	MaxExtent = 1<<32 - sector
)

// Upper bounds of the bytes that things add to an image.
const (
	ImageCost  = (firstFree + padding + 4) * sector
	FolderCost = 3*sector + 3*recordsCost
	// recordsCost is a record in each tree, and a name that overflows one of them.
	recordsCost = 2*256 + 512
)

// FileCost is an upper bound of the bytes that a file adds to an image.
func FileCost(size int64) int64 {
	return sectors(size)*sector + (size/MaxExtent+1)*recordsCost
}

func sectors(size int64) int64 { return (size + sector - 1) / sector }

// File is a file of an image. Each name in its path must pass CheckName.
type File struct {
	Path string
	Size int64
}

// Image is an image that has been laid out.
type Image struct {
	label     string
	date      time.Time
	files     []File
	maxExtent int64

	trees [2]*tree
	// starts has each file's first sector.
	starts []int64
	end    int64
}

// New lays out an image. The label is up to 16 of the characters A-Z, 0-9 and _.
func New(label string, date time.Time, files []File) (*Image, error) {
	return newImage(label, date, files, MaxExtent)
}

func newImage(label string, date time.Time, files []File, maxExtent int64) (*Image, error) {
	m := &Image{label: label, date: date.UTC(), files: files, maxExtent: maxExtent, starts: make([]int64, len(files))}
	next := int64(firstFree)
	for i := range m.trees {
		t := newTree(files, i == 1)
		if t.folders[len(t.folders)-1].parent.number > MaxFolders {
			return nil, errors.New("ISO 9660 cannot number more than 65,535 folders")
		}
		t.tableStart, t.tableSize = next, int64(len(t.pathTable(false)))
		next += 2 * sectors(t.tableSize)
		for _, f := range t.folders {
			records, overflow := m.encodeFolder(t, f)
			f.start, f.size = next, int64(len(records))
			next += sectors(f.size) + sectors(int64(len(overflow)))
		}
		m.trees[i] = t
	}
	for i, file := range files {
		m.starts[i] = next
		next += sectors(file.Size)
	}
	m.end = next + padding
	if m.end > math.MaxUint32 {
		return nil, errors.New("ISO 9660 cannot hold more than 8 TiB")
	}
	return m, nil
}

// Write writes the image. content must write exactly the size of the file that it is asked for.
func (m *Image) Write(to io.Writer, content func(file int, to io.Writer) error) error {
	out := bufio.NewWriterSize(to, 1<<20)
	blank := make([]byte, sector)
	// The writer keeps its first error, for content or Flush to report.
	pad := func(size int64) { _, _ = out.Write(blank[:sectors(size)*sector-size]) }
	put := func(parts ...[]byte) {
		for _, part := range parts {
			_, _ = out.Write(part)
			pad(int64(len(part)))
		}
	}
	put(make([]byte, 16*sector), m.descriptor(m.trees[0]), m.descriptor(m.trees[1]), []byte("\xffCD001\x01"))
	for _, t := range m.trees {
		put(t.pathTable(false), t.pathTable(true))
		for _, f := range t.folders {
			put(m.encodeFolder(t, f))
		}
	}
	for i, file := range m.files {
		if err := content(i, out); err != nil {
			return err
		}
		pad(file.Size)
	}
	put(make([]byte, padding*sector))
	return out.Flush()
}
