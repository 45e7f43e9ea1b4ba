package generator

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/publish"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
)

// pendingUpdate leaves the site's folder alone until there is something to put there.
type pendingUpdate struct {
	options *BuildOptions
	once    sync.Once
	update  *output.Update
	err     error
}

func (p *pendingUpdate) begin(a *archive.Archive) (*output.Update, error) {
	p.once.Do(func() {
		if p.err = p.options.requireApartFromRoots(a); p.err == nil {
			p.update, p.err = beginUpdate(p.options.Output, p.options.Repair)
		}
	})
	return p.update, p.err
}

func beginUpdate(dir string, repair bool) (*output.Update, error) {
	if repair {
		return output.Begin(dir, &output.Repair{Folders: publish.OwnFolders()})
	}
	return output.Begin(dir, nil)
}

// draft starts the site's copy of a large file while that is still being checked.
func (p *pendingUpdate) draft(a *archive.Archive, file *input.File) read.Copy {
	if file.Size < output.MinDraft {
		return nil
	}
	update, err := p.begin(a)
	if err != nil {
		return nil // the build meets it again
	}
	return update.Draft(file)
}

func (p *pendingUpdate) close() error {
	if p.update == nil {
		return nil
	}
	return p.update.Close()
}

// requireApartFromRoots covers an input that is a label, whose whole folder is read.
func (o *BuildOptions) requireApartFromRoots(a *archive.Archive) error {
	for _, root := range a.Roots {
		if root.Whole() {
			if err := o.requireApart(root.Dir); err != nil {
				return err
			}
		}
	}
	return nil
}

// requireApart refuses an output that would be read as input, or replace it.
func (o *BuildOptions) requireApart(input string) error {
	if output.Contains(input, o.Output) {
		return fault.Input("the output %s lies inside the input %s, which is never written to: give a folder outside it with -o", o.Output, input)
	}
	if output.Contains(filepath.Join(o.Output, layout.ArchiveDir), input) {
		return fault.Input("the input %s lies inside the site's own %s folder, which a build replaces: give another folder with -o", input,
			layout.ArchiveDir)
	}
	return nil
}

// requireFolder refuses an output that is no folder and cannot become one.
func requireFolder(dir string) error {
	existing := filepath.Clean(dir)
	for ; existing != filepath.Dir(existing); existing = filepath.Dir(existing) {
		if _, err := os.Lstat(existing); err == nil {
			break
		}
	}
	info, err := os.Stat(existing)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return fault.Input("the output %s cannot be made, as %s leads nowhere: give another folder with -o", dir, existing)
	case err != nil:
		return fmt.Errorf("cannot write the site: %w", err)
	case info.IsDir():
		return nil
	case existing == filepath.Clean(dir):
		return fault.Input("the output %s is a file: give a folder with -o", dir)
	}
	return fault.Input("the output %s cannot be made, as %s is a file: give another folder with -o", dir, existing)
}
