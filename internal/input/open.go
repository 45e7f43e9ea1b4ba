package input

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/fault"
)

// Options says how the paths given to Open are understood.
type Options struct {
	// Widens reads the start of a file that was given, and says whether that brings
	// in its whole folder. If it is nil, none does.
	Widens func(file io.Reader) bool
	// FS, if set, stands in for the machine's disks.
	FS fs.FS
	// Rereads says that files will be read more than once, so that those from an object
	// store are worth keeping. Cache is a folder that keeps them for the next run too.
	Rereads bool
	Cache   string
}

// opening is one call of Open.
type opening struct {
	Options
	ctx   context.Context
	shelf *shelf // made when it is first needed
}

// place is one argument, resolved.
type place struct {
	given string
	dir   string
	// open opens dir, or a folder above it.
	open func(dir string, whole bool) (Source, error)
	// alone keeps it out of the root of any folder above.
	alone bool
	// The rest is for an argument that is a file within dir, which peek opens.
	file  string
	size  int64
	stamp uint64
	peek  func() (Content, error)
}

// Open turns folders, files, packed deliveries and s3:// addresses into roots, in the
// order given. Paths that overlap share a root, so that nothing is read twice. The
// roots can be read for as long as ctx lasts.
func Open(ctx context.Context, paths []string, options Options) ([]*Root, error) {
	o := &opening{Options: options, ctx: ctx}
	defer func() { o.shelf.release() }()
	places := make([]place, len(paths))
	wholeDirs := map[string]bool{}
	for i, given := range paths {
		found, err := o.locate(given)
		if err != nil {
			return nil, err
		}
		found.given = given
		if packedExtension(found.file) != "" {
			found = o.asPacked(found)
		}
		wholeDirs[found.dir] = wholeDirs[found.dir] || found.file == "" || options.widens(found)
		places[i] = found
	}

	var roots []*Root
	byDir := map[string]*Root{}
	for _, found := range places {
		dir := outermost(found.dir, wholeDirs)
		if found.alone {
			dir = found.dir
		}
		var err error
		if byDir[dir] == nil {
			byDir[dir], err = openRoot(dir, found, wholeDirs[dir])
			if byDir[dir] != nil {
				roots = append(roots, byDir[dir])
			}
		}
		if failed, ok := errors.AsType[Failed](err); ok {
			err = failed.Err
		} else if err != nil {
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

func (o *opening) locate(given string) (place, error) {
	if o.FS != nil {
		return locateInMemory(o.FS, given)
	} else if bucket.IsURL(given) {
		return o.locateInBucket(given)
	}
	return locateOnDisk(given)
}

func (o Options) widens(found place) bool {
	if o.Widens == nil {
		return false
	}
	file, err := found.peek()
	if err != nil {
		return o.Widens(strings.NewReader("")) // reading it as a label will say why
	}
	defer file.Close()
	return o.Widens(file)
}

// outermost returns the highest whole folder that holds dir, or else dir.
func outermost(dir string, wholeDirs map[string]bool) string {
	for i := range len(dir) {
		switch {
		case !os.IsPathSeparator(dir[i]):
		case wholeDirs[dir[:i]]:
			return dir[:i]
		case wholeDirs[dir[:i+1]]: // the top of a disk
			return dir[:i+1]
		}
	}
	return dir
}

func (r *Root) name(found place) error {
	relative, _ := within(r.Dir, filepath.Join(found.dir, found.file))
	file := r.Top.Find(relative).File
	if err := r.Failure(); err != nil {
		return err
	} else if file == nil {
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
