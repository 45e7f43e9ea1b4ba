package archive

import (
	"cmp"
	"path"
	"slices"
	"strings"
)

// AddAbsent makes Files visit the Unread files that the input lacks too, so that
// a site built from labels alone lists all that they describe.
func (a *Archive) AddAbsent() error {
	for _, product := range a.Labels {
		outline, _, err := a.Outline(product)
		if err != nil {
			return err
		}
		for _, file := range outline.Files {
			if root := a.RootOf(product); file.Linked() && !file.Present {
				root.absent = append(root.absent, InputFile{Path: file.Path, Size: file.Size})
			}
		}
	}
	for _, root := range a.Roots {
		slices.SortStableFunc(root.absent, func(x, y InputFile) int { return compareInFolders(x.Path, y.Path) })
		root.absent = slices.CompactFunc(root.absent, func(x, y InputFile) bool { return x.Path == y.Path })
	}
	return nil
}

// compareInFolders is the order of Files: a folder's own, and then its subfolders'.
func compareInFolders(x, y string) int {
	xFolder, xName := path.Split(x)
	yFolder, yName := path.Split(y)
	if xFolder == yFolder {
		return strings.Compare(xName, yName)
	}
	return cmp.Compare(strings.ReplaceAll(xFolder, "/", "\x00"), strings.ReplaceAll(yFolder, "/", "\x00"))
}
