package input

import (
	"path"
	"slices"
	"sort"
	"strings"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"
)

// Match is the outcome of looking for a file.
type Match struct {
	// File is nil if there is none.
	File *File
	// Path is where the file was sought. It is empty if that is outside the root.
	Path string
	// Folded says that the path on disk differs in letter case.
	Folded bool
	// Skipped is the entry that stood in the way, if one did.
	Skipped *Skipped
}

// Find looks for a file by its path from the folder. A name that is absent is
// sought again without regard to case, which discs and some systems change.
func (f *Folder) Find(relative string) Match {
	if isAbsolute(relative) {
		return Match{}
	}
	match := Match{Path: path.Join(f.Path, relative)}
	if match.Path == ".." || strings.HasPrefix(match.Path, "../") {
		return Match{}
	}
	folder, name := f, relative
	if strings.Contains(relative, "/") {
		var dir string
		dir, name = path.Split(match.Path)
		folder = f.Root.Top.descend(dir, &match)
		if folder == nil {
			return match
		}
	}
	match.File = folder.file(name)
	if match.File != nil {
		return match
	}
	match.Skipped = folder.skippedEntry(name)
	if match.Skipped == nil {
		match.File, match.Folded = folder.file(folder.unfold(name)), true
	}
	return match
}

// isAbsolute is true of the absolute paths of every system, on every system.
func isAbsolute(name string) bool {
	return strings.HasPrefix(name, "/") || len(name) > 2 && name[1:3] == ":/"
}

func (f *Folder) descend(dir string, match *Match) *Folder {
	for name := range strings.SplitSeq(dir, "/") {
		if name == "" || name == "." {
			continue
		}
		next := f.folder(name)
		if next == nil {
			switch skipped := f.skippedEntry(name); {
			case skipped == nil:
				next, match.Folded = f.folder(f.unfold(name)), true
			case skipped.Why == LinkToFolder:
				next = f.Root.Top.realFolder(f.links[name])
			default:
				match.Skipped = skipped
			}
		}
		f = next
		if f == nil {
			return nil
		}
	}
	return f
}

// realFolder follows a path that holds no links, so it cannot loop.
func (f *Folder) realFolder(dir string) *Folder {
	for name := range strings.SplitSeq(dir, "/") {
		if f != nil && name != "." {
			f = f.folder(name)
		}
	}
	return f
}

func (f *Folder) file(name string) *File {
	files := f.Files()
	if at, ok := sort.Find(len(files), func(i int) int { return strings.Compare(name, files[i].Name()) }); ok {
		return &files[at]
	}
	return nil
}

func (f *Folder) folder(name string) *Folder {
	folders := f.Folders()
	if at, ok := slices.BinarySearchFunc(folders, name, func(e *Folder, n string) int { return strings.Compare(e.Name(), n) }); ok {
		return folders[at]
	}
	return nil
}

func (f *Folder) skippedEntry(name string) *Skipped {
	skipped := f.Skipped()
	if at, ok := slices.BinarySearchFunc(skipped, name, func(e Skipped, n string) int { return strings.Compare(e.Name, n) }); ok {
		return &skipped[at]
	}
	return nil
}

// foldedEntry has the hash of an entry's folded name above its number among the files and then the folders.
// Every folder is searched so, for a volume's label, and a map of names would be a quarter of a build's memory.
type foldedEntry uint64

func foldedEntryOf(folded string, number int) foldedEntry {
	return foldedEntry(xxhash.Sum64String(folded)<<32 | uint64(number))
}

// unfold returns the first entry's name that equals name but for case, or "".
func (f *Folder) unfold(name string) string {
	f.folding.Do(func() {
		f.folded = make([]foldedEntry, len(f.Files())+len(f.Folders()))
		for number := range f.folded {
			f.folded[number] = foldedEntryOf(Fold(f.entryName(number)), number)
		}
		slices.Sort(f.folded)
	})
	folded := Fold(name)
	least := foldedEntryOf(folded, 0)
	first, _ := slices.BinarySearch(f.folded, least)
	for _, each := range f.folded[first:] {
		if each>>32 != least>>32 {
			break
		}
		if found := f.entryName(int(uint32(each))); Fold(found) == folded {
			return found
		}
	}
	return ""
}

func (f *Folder) entryName(number int) string {
	if number < len(f.files) {
		return f.files[number].Name()
	}
	return f.folders[number-len(f.files)].Name()
}

// Fold returns what is the same in all names that a case-blind system confuses.
func Fold(name string) string {
	return strings.ToLower(norm.NFC.String(name))
}
