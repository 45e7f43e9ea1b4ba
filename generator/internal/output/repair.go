package output

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"slices"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// readOld learns which of the folder's files the last build wrote.
func (u *Update) readOld() (err error) {
	if u.old, u.listed, err = readOldFiles(u.sitePath(layout.ChecksumsFile)); err != nil {
		return err
	}
	_, listsSite := u.old.sum(shard.SitePath)
	switch {
	case !listsSite && !u.holdsSite():
		u.old = nil // any list is somebody else's
	case u.repair != nil:
		return u.adopt()
	case u.listed.fault != "":
		return u.listFault(u.listed.fault)
	}
	return nil
}

// holdsSite goes by names alone, as a power cut may have emptied any file.
func (u *Update) holdsSite() bool {
	return !slices.ContainsFunc([]string{shard.SitePath, layout.Module}, func(name string) bool {
		_, err := os.Lstat(u.sitePath(name))
		return err != nil
	})
}

func (u *Update) listFault(how string) error {
	return fault.Input("%s %s, as a power cut may leave it, so pdssite cannot tell its own files from others: run this again with --repair",
		u.sitePath(layout.ChecksumsFile), how)
}

// mayBeLost reports whether the list of a site may once have had a path.
func (u *Update) mayBeLost(name string) bool {
	return u.old != nil && (u.listed.fault != "" || name > u.listed.last)
}

// adopt takes for the last build's the files that its list may have lost, within
// the folders that only builds fill.
func (u *Update) adopt() error {
	site := os.DirFS(u.dir)
	folders := slices.Clone(u.repair.Folders)
	bundles, _ := fs.ReadDir(site, layout.ManifestsDir) // a portal has none
	for _, bundle := range bundles {
		folders = append(folders, layout.ArchiveDir+"/"+bundle.Name())
	}
	for _, folder := range folders {
		if info, _ := os.Lstat(u.sitePath(folder)); info == nil || !info.IsDir() {
			continue
		}
		err := fs.WalkDir(site, folder, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() && entry.Name()[0] == '.' {
				return cmp.Or(err, fs.SkipDir)
			}
			if _, listed := u.old.sum(name); !listed && entry.Type().IsRegular() && entry.Name()[0] != '.' && u.mayBeLost(name) {
				u.adopted = append(u.adopted, name)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// hasSum reads a file of the site, for a repair.
func (u *Update) hasSum(file File) bool {
	sum, err := Source{Open: func() (input.Content, error) { return os.Open(u.sitePath(file.Path)) }}.Measure(context.Background())
	return err == nil && sum == file.MD5
}
