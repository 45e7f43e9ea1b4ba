package output

import (
	"os"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
)

// On a disk that ignores case, p.tab and P.tab are one file. When an update has the
// second and the last had the first, that file is neither a stranger's nor left over.

func (u *Update) readSpellings() map[string]string {
	spellings := map[string]string{}
	// A list that cannot be read now names no file.
	_, _ = eachListed(u.sitePath(layout.ChecksumsFile), func(file layout.Checksum) error {
		spellings[input.Fold(file.Path)] = file.Path
		return nil
	})
	return spellings
}

// isRespelled reports whether what lies at a path is the last build's file under another spelling.
func (u *Update) isRespelled(name string) bool {
	old := u.spellings()[input.Fold(name)]
	return old != "" && u.isSameFile(old, name)
}

// isSameFile takes two spellings of one path. Some disks, such as exFAT through FUSE,
// number a file anew for each, so the update's own folder tells whether case counts.
func (u *Update) isSameFile(one, other string) bool {
	first, _ := os.Lstat(u.sitePath(one))
	second, _ := os.Lstat(u.sitePath(other))
	shouted, _ := os.Lstat(u.sitePath(strings.ToUpper(layout.UpdateDir)))
	return os.SameFile(first, second) || first != nil && second != nil && shouted != nil
}

// removeOldSpellings goes before the new files are moved in, as some disks would
// keep the old name of a file or folder that is replaced.
func (u *Update) removeOldSpellings(gone []string, respelled map[string]string) error {
	removed := false
	err := u.remove(gone, func(name string) bool {
		if respelled[name] == "" {
			return false
		}
		_, moved := os.Lstat(u.stagedPath(respelled[name]))
		chosen := moved == nil && u.isSameFile(name, respelled[name])
		removed = removed || chosen
		return chosen
	})
	if removed {
		time.Sleep(1100 * time.Millisecond) // for a second, FUSE still finds a folder under its other spelling
	}
	return err
}
