package media

import (
	"context"
	"crypto/md5"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
)

// file is a file of a volume.
type file struct {
	layout.Checksum
	size int64
	// generate, if set, writes the content, which is otherwise the site's.
	generate func(io.Writer) error
	// volume is where an archived file goes, from 1. Others are on every volume.
	volume int
	// links marks a file that differs from volume to volume.
	links bool
}

func (f *file) archived() bool { return strings.HasPrefix(f.Path, layout.ArchiveDir+"/") }

type site struct {
	dir   string
	root  *os.Root
	about *shard.Manifest
	// manifest is the text of about.
	manifest []byte
	// files is in the order of paths.
	files []*file
	// absent has a line for each secondary member that the archive lacks.
	absent []string
	buffer []byte
}

func openSite(ctx context.Context, dir, output string) (_ *site, err error) {
	if store.IsURL(dir) {
		return nil, fault.Usage("%s is a URL: pack needs the site's folder", dir)
	}
	manifest, err := store.Folder(dir).Fetch(ctx, []string{shard.SitePath})
	if err != nil {
		return nil, store.NoSite(dir, err)
	}
	s := &site{dir: dir, manifest: manifest[0], buffer: make([]byte, 256<<10)}
	if s.about, err = shard.DecodeManifest(manifest[0]); err != nil {
		return nil, fault.Input("%s: %w", filepath.Join(dir, shard.SitePath), err)
	}
	if s.about.Status == "" {
		home, _ := store.Folder(dir).Fetch(ctx, []string{shard.HomePath}) // list reports its absence
		s.about.Status = shard.StatusOfHome(home[0])
	}
	if s.root, err = os.OpenRoot(dir); err != nil {
		return nil, err
	}
	if err = s.list(ctx, output); err == nil {
		err = s.requirePackable()
	}
	if list := s.find(layout.AbsentMembers); err == nil && list != nil {
		var text strings.Builder
		err = s.copy(ctx, list, &text)
		s.absent = strings.Split(strings.TrimSuffix(text.String(), "\n"), "\n")
	}
	if err != nil {
		return nil, errors.Join(err, s.root.Close())
	}
	return s, nil
}

func (s *site) list(ctx context.Context, output string) error {
	if _, err := s.root.Stat(filepath.Join(layout.UpdateDir, layout.ChecksumsFile)); err == nil {
		return fault.Input("the last update of %s is unfinished: build it again", s.dir)
	}
	list, err := store.Folder(s.dir).Open(ctx, layout.ChecksumsFile)
	if _, missing := errors.AsType[*store.MissingError](err); missing {
		return s.damaged(layout.ChecksumsFile, "is missing")
	} else if err != nil {
		return err
	}
	defer list.Close()
	replaced, _ := os.Stat(output)
	for listed, err := range layout.ReadChecksums(list) {
		if errors.Is(err, layout.ErrChecksumLine) {
			return s.damaged(layout.ChecksumsFile, "is damaged")
		} else if err = errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		info, err := s.root.Stat(filepath.FromSlash(listed.Path))
		switch {
		case errors.Is(err, fs.ErrPermission):
			return err
		case err != nil || !info.Mode().IsRegular():
			return s.damaged(listed.Path, "is missing")
		case os.SameFile(info, replaced):
			return fault.Input("%s is a file of the site: give another name with -o", output)
		case listed.Path != readmeFile: // the site may itself come from a medium
			s.files = append(s.files, &file{Checksum: listed, size: info.Size()})
		}
	}
	slices.SortFunc(s.files, byPath)
	s.files = slices.CompactFunc(s.files, func(a, b *file) bool { return a.Path == b.Path })
	return nil
}

func byPath(a, b *file) int { return strings.Compare(a.Path, b.Path) }

func (s *site) requirePackable() error {
	switch {
	case s.find(shard.SitePath) == nil:
		return s.damaged(layout.ChecksumsFile, "is incomplete")
	case len(s.about.Members) > 0:
		return fault.Input("%s is a portal, whose pages and data are in other sites: pack those, or build one site of all their bundles", s.dir)
	case s.find(layout.TwinPath(shard.SitePath)) == nil:
		return fault.Input("%s was built with --no-offline, so it cannot be searched from a disc or stick: build it without", s.dir)
	case s.find(layout.VolumesList) != nil:
		return fault.Input("%s is one volume of a set: copy all volumes' %s folders into one, and build a site from that", s.dir,
			layout.ArchiveDir)
	}
	return nil
}

func (s *site) find(path string) *file {
	at, found := slices.BinarySearchFunc(s.files, path, func(f *file, path string) int { return strings.Compare(f.Path, path) })
	if !found {
		return nil
	}
	return s.files[at]
}

func (s *site) damaged(path, how string) error {
	return fault.Input("%q %s: copy the site again, or mend it with `pdssite build --repair INPUT -o SITE`", path, how)
}

// copy writes a file's content, and fails if that is not what the build wrote.
func (s *site) copy(ctx context.Context, f *file, to io.Writer) error {
	if f.generate != nil {
		return f.generate(to)
	}
	from, err := s.root.Open(filepath.FromSlash(f.Path))
	if err != nil {
		return err
	}
	defer from.Close()
	hash := md5.New()
	size, err := io.CopyBuffer(io.MultiWriter(hash, to), store.Interruptible(ctx, from), s.buffer)
	if err == nil && (size != f.size || [md5.Size]byte(hash.Sum(nil)) != f.MD5) {
		return s.damaged(f.Path, "has changed since it was built")
	}
	return err
}

// tell says what a reader of the medium will not find on it.
func (s *site) tell(report io.Writer) {
	if !slices.ContainsFunc(s.files, (*file).archived) {
		fmt.Fprintf(report, "warning: %s only links to data that is kept elsewhere, so the medium will have none\n", s.dir)
	}
	if len(s.absent) > 0 {
		fmt.Fprintf(report, "These secondary members are archived elsewhere, and are not on the medium (%s lists them too):%s\n", readmeFile,
			listing(s.absent))
	}
}

// listing indents lines for the terminal, and cuts a flood of them short.
func listing(lines []string) string {
	const most = 200
	text := "\n  " + strings.Join(lines[:min(len(lines), most)], "\n  ")
	if len(lines) > most {
		text += fmt.Sprintf("\n  and %d more", len(lines)-most)
	}
	return text
}
