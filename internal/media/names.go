package media

import (
	"fmt"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/media/iso"
)

// maxWindowsPath is what programs that keep to MAX_PATH can open below a drive's root.
const maxWindowsPath = 256

// checkNames refuses a disc that would show any file under another name. A ZIP
// file keeps every name, so there it only warns.
func checkNames(files []*file, format format, report io.Writer) error {
	var faults []string
	// By the hash of a path as Windows and macOS compare it, that of the path itself.
	seen := map[uint64]uint64{}
	for _, each := range files {
		for at := each.Path; at != "."; at = path.Dir(at) {
			folded, exact := xxhash.Sum64String(strings.ToUpper(norm.NFC.String(at))), xxhash.Sum64String(at)
			other, taken := seen[folded]
			if other == exact {
				break
			}
			seen[folded] = exact
			problem := nameProblem(path.Base(at), format)
			if taken {
				problem = "differs from another only in case, which Windows and macOS ignore"
			}
			if problem != "" {
				faults = append(faults, fmt.Sprintf("%q: the name %s", at, problem))
			}
		}
		if utf8.RuneCountInString(each.Path) > maxWindowsPath {
			fmt.Fprintf(report, "warning: %q has more than %d characters, too many for some Windows programs\n", each.Path, maxWindowsPath)
		}
		if format.disc && each.size > iso.MaxExtent {
			fmt.Fprintf(report, "warning: %q has 4 GiB or more, which not every system reads from a disc: a .zip has no such limit\n", each.Path)
		}
	}
	if len(faults) > 0 && format.disc {
		return fault.Input("a disc cannot hold these names: pack a .zip, or rename them in the archive and build again:%s", listing(faults))
	} else if len(faults) > 0 {
		fmt.Fprintf(report, "warning: not every system can unpack these names:%s\n", listing(faults))
	}
	return nil
}

func nameProblem(name string, format format) string {
	stem, _, _ := strings.Cut(name, ".")
	forbidden := strings.IndexFunc(name, func(r rune) bool { return r < ' ' || strings.ContainsRune(`"*:<>?\|`, r) })
	switch {
	case !utf8.ValidString(name):
		return "is not UTF-8"
	case forbidden >= 0:
		return fmt.Sprintf("has %q, which Windows forbids", name[forbidden])
	case strings.TrimRight(name, ". ") != name:
		return "ends in a period or space, which Windows drops"
	case layout.IsDevice(strings.ToLower(stem)):
		return "is that of a device on Windows"
	case format.disc:
		return iso.CheckName(name)
	}
	return ""
}
