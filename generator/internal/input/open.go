package input

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/pdssite/pdssite/internal/fault"
)

// place is one argument, resolved.
type place struct {
	given string
	dir   string
	file  string // within dir, if the argument is a file
	whole bool
}

// Open turns paths of folders and files into roots, in the order given. A file
// brings in its whole folder if widens says so. Paths that overlap share a
// root, so that nothing is read twice.
func Open(paths []string, widens func(file string) bool) ([]*Root, error) {
	places := make([]place, len(paths))
	wholeDirs := map[string]bool{}
	for i, given := range paths {
		found, err := locate(given)
		if err != nil {
			return nil, err
		}
		found.whole = found.file == "" || widens(filepath.Join(found.dir, found.file))
		wholeDirs[found.dir] = wholeDirs[found.dir] || found.whole
		places[i] = found
	}

	var roots []*Root
	byDir := map[string]*Root{}
	for _, found := range places {
		dir := outermost(found.dir, wholeDirs)
		var err error
		if byDir[dir] == nil {
			if byDir[dir], err = openRoot(dir, found.given, wholeDirs[dir]); byDir[dir] != nil {
				roots = append(roots, byDir[dir])
			}
		}
		if err != nil {
			err = fault.Machine("cannot read %s: %w", found.given, Cause(err))
		} else if found.file != "" {
			err = byDir[dir].name(found)
		}
		if err != nil {
			for _, root := range roots {
				root.Close()
			}
			return nil, err
		}
	}
	setPrefixes(roots)
	return roots, nil
}

func locate(given string) (place, error) {
	info, err := os.Stat(given)
	switch {
	case errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR):
		return place{}, fault.Input("%s: no such file or folder", given)
	case errors.Is(err, fs.ErrPermission):
		return place{}, fault.Machine("cannot read %s: %w", given, Cause(err))
	case err != nil:
		return place{}, fault.Input("cannot read %s: %w", given, Cause(err))
	case !info.IsDir() && !info.Mode().IsRegular():
		return place{}, fault.Input("%s is neither a file nor a folder", given)
	}
	target, err := resolve(given)
	if err != nil || info.IsDir() {
		return place{given: given, dir: target}, err
	}
	// A link into a store below its own folder, as git-annex makes, has its
	// data files beside it. Any other has them beside its target.
	dir, name := filepath.Split(given)
	if dir, err = resolve(dir + "."); err == nil {
		if _, inside := within(dir, target); inside {
			return place{given: given, dir: dir, file: name}, nil
		}
	}
	return place{given: given, dir: filepath.Dir(target), file: filepath.Base(target)}, nil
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

// outermost returns the highest whole folder that holds dir, or else dir.
func outermost(dir string, wholeDirs map[string]bool) string {
	top := dir
	for parent := filepath.Dir(dir); parent != dir; dir, parent = parent, filepath.Dir(parent) {
		if wholeDirs[parent] {
			top = parent
		}
	}
	return top
}

func (r *Root) name(found place) error {
	relative, _ := within(r.Dir, filepath.Join(found.dir, found.file))
	file := r.Top.Find(relative).File
	if file == nil {
		return fault.Input("%s is no part of an archive: give a label or a folder of labels", found.given)
	}
	r.Named = append(r.Named, file)
	return nil
}

// setPrefixes gives each of several roots the shortest end of its path that no
// other root has, so that findings name no more of the machine than they must.
func setPrefixes(roots []*Root) {
	if len(roots) < 2 {
		return
	}
	pending := slices.Clone(roots)
	for depth := 1; len(pending) > 0; depth++ {
		uses := map[string]int{}
		for _, root := range pending {
			parts := strings.Split(filepath.ToSlash(root.Dir), "/")
			root.prefix = strings.Join(parts[max(0, len(parts)-depth):], "/") + "/"
			uses[root.prefix]++
		}
		pending = slices.DeleteFunc(pending, func(root *Root) bool { return uses[root.prefix] == 1 })
	}
}

// Cause strips the operation and path from a system's error, for a message that
// names the file in its own way.
func Cause(err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return pathErr.Err
	}
	return err
}
