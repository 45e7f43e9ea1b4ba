package media

import (
	"archive/zip"
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/klauspost/compress/flate"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/media/iso"
)

// format is a kind of volume. Its costs are upper bounds, in bytes.
type format struct {
	disc                   bool
	volumeCost, folderCost int64
	fileCost               func(path string, size int64) int64
	write                  func(out io.Writer, label string, date time.Time, files []*file, content contentFunc) error
	// open reads a file at the top of a volume.
	open func(volume *os.File, name string) (io.Reader, error)
}

type contentFunc = func(number int, to io.Writer) error

func formatOf(output string) (format, error) {
	switch strings.ToLower(filepath.Ext(output)) {
	case ".iso":
		return format{
			true, iso.ImageCost, iso.FolderCost, func(_ string, size int64) int64 { return iso.FileCost(size) }, writeISO, openInISO,
		}, nil
	case ".zip":
		return format{false, 128, 0, zipCost, writeZIP, openInZIP}, nil
	}
	return format{}, fault.Usage("the output is %q: its name must end in .iso or .zip", output)
}

func writeISO(out io.Writer, label string, date time.Time, files []*file, content contentFunc) error {
	listed := make([]iso.File, len(files))
	for i, each := range files {
		listed[i] = iso.File{Path: each.Path, Size: each.size}
	}
	image, err := iso.New(label, date, listed)
	if err != nil {
		return fault.Input("%w: split it with --media, or pack a .zip", err)
	}
	return image.Write(out, content)
}

func openInISO(volume *os.File, name string) (io.Reader, error) { return iso.OpenTop(volume, name) }

func openInZIP(volume *os.File, name string) (io.Reader, error) {
	size, err := volume.Seek(0, io.SeekEnd)
	if err != nil {
		return nil, err
	}
	files, err := zip.NewReader(volume, size)
	if err != nil {
		return nil, err
	}
	for _, each := range files.File {
		if !each.Modified.Equal(files.File[0].Modified) { // pack gives all the same date
			return nil, errors.New("files have been added or changed")
		}
	}
	return files.Open(name)
}

// zipCost counts on no compression, so that the files fit when unpacked too.
func zipCost(path string, size int64) int64 {
	return size + size>>10 + 2*int64(len(path)) + 256
}

func writeZIP(to io.Writer, _ string, date time.Time, files []*file, content contentFunc) error {
	out := bufio.NewWriterSize(to, 1<<20)
	archive := zip.NewWriter(out)
	deflater, err := flate.NewWriter(nil, flate.DefaultCompression)
	if err != nil {
		return err
	}
	archive.RegisterCompressor(zip.Deflate, func(to io.Writer) (io.WriteCloser, error) {
		deflater.Reset(to)
		return deflater, nil
	})
	for i, each := range files {
		header := &zip.FileHeader{Name: each.Path, Method: zip.Deflate, Modified: date}
		header.SetMode(0o644)
		entry, err := archive.CreateHeader(header)
		if err == nil {
			err = content(i, entry)
		}
		if err != nil {
			return err
		}
	}
	return cmp.Or(archive.Close(), out.Flush())
}

const unlimited = math.MaxInt64

// capacities has the smallest blank of each kind: DVD+R, DVD-R DL, and BD-R
// formatted with spare areas.
var capacities = map[string]int64{"": unlimited, "dvd": 4_700_372_992, "dvd-dl": 8_543_666_176, "bd": 24_220_008_448}

var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([kmgt])(i?))?b?$`)

func parseCapacity(media string) (int64, error) {
	if capacity, named := capacities[strings.ToLower(media)]; named {
		return capacity, nil
	}
	if parts := sizePattern.FindStringSubmatch(strings.ToLower(media)); parts != nil {
		size, _ := strconv.ParseFloat(parts[1], 64)
		if parts[2] != "" {
			size *= math.Pow(map[string]float64{"": 1000, "i": 1024}[parts[3]], float64(1+strings.Index("kmgt", parts[2])))
		}
		if size >= 1 && size < 1<<60 {
			return int64(math.Round(size)), nil
		}
	}
	return 0, fault.Usage("--media is %q: it must be dvd, dvd-dl, bd, or a size such as 700MB or 3.9GiB", media)
}

// sizeText rounds up, so that a size that it advises is enough.
func sizeText(bytes int64) string {
	size, unit := float64(bytes)/1e3, 0
	for ; size >= 1000 && unit < 3; unit++ {
		size /= 1000
	}
	return fmt.Sprintf("%.1f%cB", math.Ceil(size*10)/10, "kMGT"[unit])
}
