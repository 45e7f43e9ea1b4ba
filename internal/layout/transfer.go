package layout

import (
	"bufio"
	"io"
	"io/fs"
	"iter"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// TransferGap is the blanks between the columns of a TransferManifest: two, which
// even a faulty identifier never has in a row.
const TransferGap = 2

// Transferred is a row of a TransferManifest.
type Transferred struct {
	ID string
	// Folder is the archive's, and Path the label's within it.
	Folder, Path string
}

// Bundle returns the row's LID if it is that of a bundle at the top of its folder, and otherwise "".
func (t Transferred) Bundle() string {
	if lid := lidvid.Split(t.ID).LID; !strings.Contains(t.Path, "/") && lidvid.BundleOf(lid) == lid {
		return lid
	}
	return ""
}

// ReadTransferManifest visits the rows of a folder's.
func ReadTransferManifest(folder string, manifest io.Reader) iter.Seq2[Transferred, error] {
	return func(yield func(Transferred, error) bool) {
		lines := bufio.NewScanner(manifest)
		for lines.Scan() {
			id, path, found := strings.Cut(lines.Text(), strings.Repeat(" ", TransferGap))
			if found && !yield(Transferred{id, folder, strings.TrimSpace(path)}, nil) {
				return
			}
		}
		if err := lines.Err(); err != nil {
			yield(Transferred{}, err)
		}
	}
}

// ReadTransferManifests visits the rows of all that a site has, as far as they can be read.
func ReadTransferManifests(site fs.FS) iter.Seq[Transferred] {
	return func(yield func(Transferred) bool) {
		eachManifest(site, TransferManifest, func(folder string, list io.Reader) bool {
			for row, err := range ReadTransferManifest(folder, list) {
				if err == nil && !yield(row) {
					return false
				}
			}
			return true
		})
	}
}

// ReadChecksumManifests does the same for checksums, with paths below ArchiveDir.
func ReadChecksumManifests(site fs.FS) iter.Seq[Checksum] {
	return func(yield func(Checksum) bool) {
		eachManifest(site, ChecksumManifest, func(folder string, list io.Reader) bool {
			for file, err := range ReadChecksums(list) {
				if err == nil && !yield(Checksum{folder + "/" + file.Path, file.MD5}) {
					return false
				}
			}
			return true
		})
	}
}

func eachManifest(site fs.FS, pathOf func(folder string) string, visit func(folder string, list io.Reader) bool) {
	folders, _ := fs.ReadDir(site, ManifestsDir)
	for _, folder := range folders {
		if list, err := site.Open(pathOf(folder.Name())); err == nil {
			more := visit(folder.Name(), list)
			_ = list.Close()
			if !more {
				return
			}
		}
	}
}
