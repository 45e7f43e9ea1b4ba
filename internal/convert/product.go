package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/stack"
)

// product is a label, and the folders in which its files may lie.
type product struct {
	given string
	label *input.File
	roots []*input.Root
	root  *label.Node // once it is parsed
}

func openProduct(ctx context.Context, given string) (*product, error) {
	roots, err := input.Open(ctx, []string{given}, input.Options{Rereads: true})
	if err != nil {
		return nil, err
	}
	p := &product{given: given, roots: roots}
	if len(roots[0].Named) == 0 || roots[0].Named[0].Size > label.MaxSize && !roots[0].Named[0].IsPDS3() {
		p.close()
		return nil, fault.Input("%s is not a PDS4 label: give a product's .xml or .lblx file", given)
	}
	p.label = roots[0].Named[0]
	// A link's data may lie beside the link, as well as beside its target.
	if info, err := os.Lstat(given); err == nil && info.Mode()&fs.ModeSymlink != 0 {
		beside, _ := input.Open(ctx, []string{filepath.Dir(given)}, input.Options{})
		p.roots = append(beside, roots...)
	}
	return p, nil
}

func (p *product) close() {
	for _, root := range p.roots {
		_ = root.Close() // nothing was written
	}
}

func (p *product) parse() (*label.Node, error) {
	text, err := p.label.ReadText()
	if err != nil {
		return nil, cmp.Or(p.label.Folder.Root.Failure(), fault.Machine("cannot read the label %s: %w", p.given, input.Cause(err)))
	}
	doc, err := p.label.ParseLabel(nil, text)
	if syntax, ok := errors.AsType[*odl.Error](err); ok {
		return nil, fault.Input("%s is not a readable PDS3 label (%w): %s", p.given, err, syntax.Fix)
	} else if err != nil {
		return nil, fault.Input("%s is not a readable PDS4 label (%w): give a product's .xml or .lblx file", p.given, err)
	}
	p.root = doc.Root
	return p.root, nil
}

// file names an object's file by a path like the label's, as that was given.
func (p *product) file(o object.Object) (stack.File, error) {
	data, err := p.find(o.File)
	if err != nil {
		return stack.File{}, err
	}
	name := p.given[:strings.LastIndexAny(p.given, `/\`)+1] + data.Path()
	return stack.File{Name: name, Size: data.Size, Open: func(ctx context.Context) (io.ReadCloser, error) {
		file, err := data.Open()
		return &dataFile{ctx: ctx, Content: file}, err
	}}, nil
}

// find returns a data file, whose letter case may differ.
func (p *product) find(name string) (*input.File, error) {
	var match input.Match
	for _, root := range p.roots {
		match = root.Top.Find(filepath.ToSlash(name))
		if match.File != nil {
			return match.File, nil
		}
	}
	switch {
	case match.Path == "":
		return nil, fmt.Errorf("%q lies outside the label's folder, so it was not read: put it beside the label", name)
	case match.Skipped != nil:
		return nil, fmt.Errorf("%q is no plain file within the label's folder: put a copy of it there", name)
	}
	return nil, fmt.Errorf("%q is missing: put it beside the label", name)
}

// spare refuses to write over the label or any of its files.
func (p *product) spare(path string) error {
	files := []*input.File{p.label}
	for _, o := range object.All(p.root) {
		if file, err := p.find(o.File); err == nil {
			files = append(files, file)
		}
	}
	output, _ := os.Stat(path)
	for _, file := range files {
		if own, _ := os.Stat(file.DiskPath()); os.SameFile(own, output) {
			return fault.Usage("%s is a file of the product: give -o another name", path)
		}
	}
	return nil
}

// dataFile can skip forward, and stops reading when the run is interrupted.
type dataFile struct {
	ctx context.Context
	input.Content
	position int64
	// skipped says that Content's own place is behind.
	skipped bool
}

func (f *dataFile) Read(into []byte) (n int, err error) {
	if err := f.ctx.Err(); err != nil {
		return 0, err
	}
	if f.skipped {
		n, err = f.ReadAt(into, f.position)
	} else {
		n, err = f.Content.Read(into)
	}
	f.position += int64(n)
	return n, err
}

// Seek moves from the current position, which is all that a Stream asks.
func (f *dataFile) Seek(offset int64, whence int) (int64, error) {
	if whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	f.position, f.skipped = f.position+offset, true
	return f.position, nil
}
