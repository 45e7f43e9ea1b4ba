package schemas

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Sources says where schemas are looked for, in the order of its fields.
type Sources struct {
	// Only lists files that are used whatever a label names: an XSD file for its
	// namespace, and Schematron files in place of all others.
	Only []string
	// Given lists folders, flat or nested, and single files.
	Given []string
	// Bundled reads the input's own .xsd and .sch files, by base name.
	Bundled map[string]func() ([]byte, error)
	// Cache is the folder that Fetch fills. It need not exist.
	Cache string
}

// DefaultCache returns the folder that PDSSITE_CACHE names, or else one among
// the user's caches. It is "" if the user has neither.
func DefaultCache() string {
	if folder := os.Getenv("PDSSITE_CACHE"); folder != "" {
		return folder
	}
	folder, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(folder, "pdssite", "schemas")
}

// IsSchemaFile reports whether a file's name is that of an XSD or Schematron file.
func IsSchemaFile(name string) bool {
	extension := strings.ToLower(path.Ext(name))
	return extension == ".xsd" || extension == ".sch"
}

// fileName returns the last part of an address. Only that is ever used to find
// a file, so no label can lead outside the sources.
func fileName(location string) string {
	location, _, _ = strings.Cut(location, "#")
	location, _, _ = strings.Cut(location, "?")
	if strings.Contains(location, "%") {
		if unescaped, err := url.PathUnescape(location); err == nil {
			location = unescaped
		}
	}
	location = location[strings.LastIndexByte(location, '/')+1:]
	return location[strings.LastIndexByte(location, '\\')+1:]
}

// stored is a file in one of the sources.
type stored struct {
	name   string
	read   func() ([]byte, error)
	cached bool
}

// catalogue finds files by name, in any letter case.
type catalogue struct {
	files  map[string]stored
	single []string // the names of files that were given one by one
	only   []string // those of Sources.Only
}

func newCatalogue(sources Sources) (*catalogue, error) {
	c := &catalogue{files: map[string]stored{}}
	for _, given := range slices.Concat(sources.Only, sources.Given) {
		info, err := os.Stat(given)
		switch {
		case err != nil:
			return nil, fault.Usage("--schemas must name a folder or a schema file: %w", err)
		case info.IsDir():
			if err := c.addFolder(given); err != nil {
				return nil, fmt.Errorf("list the schemas in %s: %w", given, err)
			}
		default:
			c.add(onDisk(given))
			c.single = append(c.single, filepath.Base(given))
		}
	}
	for _, file := range sources.Only {
		c.only = append(c.only, filepath.Base(file))
	}
	for _, name := range sortedKeys(sources.Bundled) {
		c.add(stored{name: name, read: sources.Bundled[name]})
	}
	// A cache that cannot be listed is as good as empty: its files are reported missing.
	entries, _ := os.ReadDir(sources.Cache)
	for _, entry := range entries {
		file := onDisk(filepath.Join(sources.Cache, entry.Name()))
		file.cached = true
		c.add(file)
	}
	return c, nil
}

func (c *catalogue) addFolder(folder string) error {
	return fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && IsSchemaFile(name) {
			c.add(onDisk(filepath.Join(folder, filepath.FromSlash(name))))
		}
		return err
	})
}

func onDisk(file string) stored {
	return stored{name: filepath.Base(file), read: func() ([]byte, error) {
		opened, err := os.Open(file)
		if err != nil {
			return nil, err
		}
		defer opened.Close()
		var data bytes.Buffer
		if info, err := opened.Stat(); err == nil {
			data.Grow(int(min(info.Size(), label.MaxSize)) + bytes.MinRead)
		}
		_, err = data.ReadFrom(io.LimitReader(opened, label.MaxSize+1))
		return data.Bytes(), err
	}}
}

func (c *catalogue) add(file stored) {
	if _, taken := c.find(file.name); !taken {
		c.files[strings.ToLower(file.name)] = file
	}
}

func (c *catalogue) find(name string) (stored, bool) {
	file, ok := c.files[strings.ToLower(name)]
	return file, ok
}

func (c *catalogue) has(name string) bool {
	_, found := c.find(name)
	return found
}
