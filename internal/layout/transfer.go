package layout

import (
	"bufio"
	"io"
	"io/fs"
	"iter"
	"strings"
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

// ReadTransferManifests visits the rows of all that a site has, as far as they can be read.
func ReadTransferManifests(site fs.FS) iter.Seq[Transferred] {
	return func(yield func(Transferred) bool) {
		eachManifest(site, TransferManifest, func(folder string, list io.Reader) bool {
			for lines := bufio.NewScanner(list); lines.Scan(); {
				id, path, _ := strings.Cut(lines.Text(), strings.Repeat(" ", TransferGap))
				if !yield(Transferred{id, folder, strings.TrimSpace(path)}) {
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
			if _ = list.Close(); !more {
				return
			}
		}
	}
}
