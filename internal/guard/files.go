package guard

import (
	"context"
	"crypto/md5"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
)

// difference is an archived file of the old site that the next lacks, or has with other bytes.
type difference struct {
	// path starts at the site's root.
	path string
	was  content
	gone bool
	// hosted says that the old site only links to the file.
	hosted bool
	// moved says that its bytes would stay, in a superseded folder or under a name in other letter case.
	moved bool
}

// compareFiles finds the archived files that would go, or get other bytes.
func (c *comparison) compareFiles(ctx context.Context) error {
	differences, err := c.findDifferences(ctx)
	if err != nil || len(differences) == 0 {
		return err
	}
	if slices.ContainsFunc(differences, c.mayBeLost) {
		if err := c.findMoves(ctx, differences); err != nil {
			return err
		}
	}
	slices.SortFunc(differences, func(x, y difference) int { return strings.Compare(x.path, y.path) })
	var changed, unlisted []difference
	for _, each := range differences {
		switch {
		case !each.gone:
			changed = append(changed, each)
		case each.moved:
		case each.hosted:
			unlisted = append(unlisted, each)
		default:
			c.stakes.files.add(each.path)
		}
	}
	if err := c.judgeUnlisted(ctx, unlisted); err != nil {
		return err
	}
	return c.judgeChanges(ctx, changed)
}

// mayBeLost reports whether a file would go or be emptied. Only then does it matter whether it has moved.
func (c *comparison) mayBeLost(file difference) bool {
	now, _ := c.next.archived(file.path)
	return file.gone || now == empty
}

func (c *comparison) changedFolders() []string {
	return slices.DeleteFunc(c.old.folders(), func(folder string) bool { return c.isSame(layout.ChecksumManifest(folder)) })
}

func (c *comparison) findDifferences(ctx context.Context) (found []difference, err error) {
	for _, folder := range c.changedFolders() {
		if err := c.next.eachHosted(ctx, folder, func(file layout.Checksum) { c.next.hosted.set(file.Path, file.MD5) }); err != nil {
			return nil, err
		}
		err := c.old.eachHosted(ctx, folder, func(file layout.Checksum) {
			c.old.hosted.set(file.Path, file.MD5)
			if now, kept := c.next.archived(file.Path); now != contentOf(file.MD5) && !c.old.sums.has(file.Path) {
				found = append(found, difference{path: file.Path, was: contentOf(file.MD5), gone: !kept, hosted: true})
			}
		})
		if err != nil {
			return nil, err
		}
	}
	for file, err := range c.old.Files {
		if err != nil {
			return nil, err
		}
		if !strings.HasPrefix(file.Path, archivePrefix) {
			continue
		}
		// A link to another host is no substitute for a copy.
		was, _ := c.old.archived(file.Path)
		if now, kept := c.next.sums.get(file.Path); !kept || was != 0 && now != was {
			found = append(found, difference{path: file.Path, was: was, gone: !kept})
		}
	}
	return found, nil
}

func (c *comparison) findMoves(ctx context.Context, differences []difference) error {
	type file struct {
		home string
		content
	}
	arrivals := map[file]bool{}
	for _, each := range differences {
		arrivals[file{homeOf(each.path), each.was}] = false
	}
	note := func(next layout.Checksum) {
		if !strings.HasPrefix(next.Path, archivePrefix) {
			return
		}
		key := file{content: contentOf(next.MD5)}
		if before, _ := c.old.archived(next.Path); before == key.content {
			return
		}
		key.home = homeOf(next.Path)
		if _, wanted := arrivals[key]; wanted {
			arrivals[key] = true
		}
	}
	for next, err := range c.next.Files {
		if err != nil {
			return err
		}
		note(next)
	}
	for _, folder := range c.changedFolders() {
		if err := c.next.eachHosted(ctx, folder, note); err != nil {
			return err
		}
	}
	for i, each := range differences {
		differences[i].moved = arrivals[file{homeOf(each.path), each.was}]
	}
	return nil
}

// homeOf returns what a file's path has in common with that of the same file once it is superseded.
func homeOf(file string) string {
	return strings.ToLower(layout.WithoutSuperseded(file))
}

// judgeUnlisted takes hosted files that have left the manifests. A build from labels
// alone still links to those for which no label gives a checksum.
func (c *comparison) judgeUnlisted(ctx context.Context, files []difference) error {
	owners, err := c.next.ownersOf(ctx, files)
	for _, each := range files {
		if !slices.ContainsFunc(owners[path.Base(each.path)], func(o owner) bool { return o.content == 0 }) {
			c.stakes.files.add(each.path)
		}
	}
	return err
}

var empty = contentOf(md5.Sum(nil))
