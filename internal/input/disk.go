package input

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/pdssite/pdssite/internal/fault"
)

// disk is a folder of this machine. It is read through os.Root or its like in the
// kernel, so that no name or link can lead outside, even if it changes meanwhile.
type disk struct {
	dir      string
	confined *os.Root
	handle   *os.File // of dir
}

func openDisk(dir string, _ bool) (Source, error) {
	confined, err := os.OpenRoot(dir)
	if err != nil {
		return nil, err
	}
	handle, err := confined.Open(".")
	if err != nil {
		return nil, errors.Join(err, confined.Close())
	}
	return &disk{dir, confined, handle}, nil
}

func (d *disk) Close() error {
	return errors.Join(d.handle.Close(), d.confined.Close())
}

func (d *disk) List(dir string, add func(Entry)) error {
	folder, err := d.confined.Open(filepath.FromSlash(cmp.Or(dir, ".")))
	if err != nil {
		return err
	}
	defer folder.Close()
	for {
		entries, err := folder.ReadDir(4096)
		for _, entry := range entries {
			if entry.Type()&fs.ModeSymlink != 0 {
				add(d.followLink(dir, entry.Name()))
			} else {
				add(entryOf(entry))
			}
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func entryOf(entry fs.DirEntry) Entry {
	switch {
	case entry.IsDir():
		return Entry{Name: entry.Name(), Kind: Directory}
	case !entry.Type().IsRegular():
		return unusable(entry.Name(), Special)
	}
	info, err := entry.Info()
	if err != nil {
		return unusable(entry.Name(), Vanished)
	}
	return regular(entry.Name(), info)
}

func regular(name string, info fs.FileInfo) Entry {
	return Entry{Name: name, Size: info.Size(), Stamp: stampOf(info), Private: info.Mode()&0o444 != 0o444}
}

// followLink resolves a link itself, because os.Root refuses absolute ones even
// where they stay inside. Only the resolved path is ever opened.
func (d *disk) followLink(dir, name string) (entry Entry) {
	resolved, err := filepath.EvalSymlinks(filepath.Join(d.dir, filepath.FromSlash(dir), name))
	if err != nil {
		return unusable(name, LinkBroken)
	}
	target, inside := within(d.dir, resolved)
	if !inside || isRepositoryFile(target) {
		return unusable(name, LinkOutside)
	}
	switch info, err := d.confined.Stat(filepath.FromSlash(target)); {
	case err != nil:
		entry = unusable(name, LinkBroken)
	case info.IsDir():
		entry = unusable(name, LinkToFolder)
	case !info.Mode().IsRegular():
		entry = unusable(name, Special)
	default:
		entry = regular(name, info)
	}
	entry.Target = target
	return entry
}

// isRepositoryFile reports whether a path leads into version control's own folder, which
// is no part of the input. Only git-annex keeps data there.
func isRepositoryFile(path string) bool {
	path = strings.Replace("/"+path, "/.git/annex/objects/", "/", 1)
	return slices.ContainsFunc(strings.Split(path, "/"), isRepository)
}

// within returns the path from dir to a file, if that is dir or lies below it.
func within(dir, file string) (relative string, inside bool) {
	relative, err := filepath.Rel(dir, file)
	relative = filepath.ToSlash(relative)
	return relative, err == nil && relative != ".." && !strings.HasPrefix(relative, "../")
}

func (d *disk) Open(file *File) (Content, error) {
	path := filepath.FromSlash(file.realPath())
	if opened := d.openBeneath(path); opened != nil {
		return opened, nil
	}
	opened, err := d.confined.Open(path)
	if err != nil {
		return nil, err
	}
	return opened, nil
}

func (d *disk) Stamp(file *File) uint64 {
	info, err := os.Lstat(file.DiskPath())
	if err != nil {
		return 0
	}
	return stampOf(info)
}

// DiskPath returns the absolute path of the file itself, not of a link to it. It
// is "" for a file that is on no disk.
func (f *File) DiskPath() string {
	if d, ok := f.Folder.Root.source.(*disk); ok {
		return filepath.Join(d.dir, filepath.FromSlash(f.realPath()))
	}
	return ""
}

func locateOnDisk(given string) (place, error) {
	info, err := os.Stat(given)
	if err := unfit(given, info, err); err != nil {
		return place{}, err
	}
	target, err := resolve(given)
	if err != nil || info.IsDir() {
		return place{dir: target, open: openDisk}, err
	}
	found := place{dir: filepath.Dir(target), file: filepath.Base(target), size: info.Size(), stamp: stampOf(info), open: openDisk}
	found.peek = func() (Content, error) { return os.Open(target) }
	// A link into a store below its own folder, as git-annex makes, has its
	// data files beside it. Any other has them beside its target.
	dir, name := filepath.Split(given)
	if dir, err = resolve(dir + "."); err == nil {
		if _, inside := within(dir, target); inside {
			found.dir, found.file = dir, name
		}
	}
	return found, nil
}

// unfit says why a path, whose status was asked for, is no input.
func unfit(given string, info fs.FileInfo, err error) error {
	switch {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR):
		return fault.Input("%s: no such file or folder", given)
	case errors.Is(err, fs.ErrPermission):
		return fault.Machine("cannot read %s: %w", given, Cause(err))
	case err != nil:
		return fault.Input("cannot read %s: %w", given, Cause(err))
	case !info.IsDir() && !info.Mode().IsRegular():
		return fault.Input("%s is neither a file nor a folder", given)
	}
	return nil
}

// resolve returns an absolute path without links. It leaves ".." to the system,
// which applies it after a link, where filepath.Abs would apply it before.
func resolve(path string) (string, error) {
	path, err := filepath.EvalSymlinks(path)
	if err != nil || filepath.IsAbs(path) {
		return path, err
	}
	if filepath.VolumeName(path) != "" || os.IsPathSeparator(path[0]) {
		return filepath.Abs(path) // one of Windows's half-absolute forms
	}
	working, err := os.Getwd()
	if err == nil {
		working, err = filepath.EvalSymlinks(working)
	}
	return filepath.Join(working, path), err
}
