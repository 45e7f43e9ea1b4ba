package archive

import (
	"slices"
)

// AddAbsent makes Files visit the Unread files that the input lacks too, so that
// a site built from labels alone lists all that they describe.
func (a *Archive) AddAbsent() error {
	for _, product := range a.Labels {
		outline, err := a.Outline(product)
		if err != nil {
			return err
		}
		for _, file := range outline.Files {
			if folder := a.RootOf(product).Folder; file.Linked() && !file.Present {
				folder.absent = append(folder.absent, InputFile{Path: file.Path, Size: file.Size})
			}
		}
	}
	for _, folder := range a.Folders {
		slices.SortStableFunc(folder.absent, func(x, y InputFile) int { return compareInFolders(x.Path, y.Path) })
		folder.absent = slices.CompactFunc(folder.absent, func(x, y InputFile) bool { return x.Path == y.Path })
	}
	return nil
}
