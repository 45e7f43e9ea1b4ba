package input

import (
	"errors"
	"io/fs"
	"path"
)

// memory is a folder of an fs.FS, such as a test's fstest.MapFS. It follows no link.
type memory struct {
	files fs.FS
	dir   string
}

func locateInMemory(files fs.FS, given string) (place, error) {
	name := path.Clean(given)
	info, err := fs.Stat(files, name)
	if err := unfit(given, info, err); err != nil {
		return place{}, err
	}
	found := place{
		dir: path.Join("/", name), open: func(dir string, _ bool) (Source, error) { return memory{files, path.Join(".", dir)}, nil },
	}
	if !info.IsDir() {
		found.dir, found.file, found.size = path.Dir(found.dir), path.Base(name), info.Size()
		found.peek = func() (Content, error) { return openIn(files, name) }
	}
	return found, nil
}

func (m memory) List(dir string, add func(Entry)) error {
	entries, err := fs.ReadDir(m.files, path.Join(m.dir, dir))
	for _, entry := range entries {
		add(entryOf(entry))
	}
	return err
}

func (m memory) Open(file *File) (Content, error) {
	return openIn(m.files, path.Join(m.dir, file.Path()))
}

func openIn(files fs.FS, name string) (Content, error) {
	opened, err := files.Open(name)
	if err != nil {
		return nil, err
	}
	if content, ok := opened.(Content); ok {
		return content, nil
	}
	return nil, errors.Join(errors.New("the file cannot be read at an offset"), opened.Close())
}

func (m memory) Stamp(file *File) uint64 {
	info, err := fs.Stat(m.files, path.Join(m.dir, file.Path()))
	if err != nil {
		return 0
	}
	return stampOf(info)
}

func (memory) Close() error { return nil }
