// Package convert does the work of `pdssite transform`: it finds a label's data
// object and its file, and puts the converted object in place whole or not at all.
package convert

import (
	"compress/zlib"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/transform"
)

// Job says what to convert.
type Job struct {
	Label, Format string
	// Object counts from 1. With 0 it is the first that suits the Format.
	Object int
	// Output is a file, or "" for Stdout.
	Output         string
	Stdout, Stderr io.Writer
}

// Run converts one data object.
func Run(ctx context.Context, job Job) error {
	if job.Format = strings.ToLower(job.Format); !slices.Contains(transform.Formats(), job.Format) {
		return fault.Usage("the format is %q: it must be one of %s", job.Format, strings.Join(transform.Formats(), ", "))
	}
	root, err := readLabel(job.Label)
	if err != nil {
		return err
	}
	objects := object.All(root)
	chosen, err := job.choose(objects)
	if err != nil {
		return err
	}
	folder, err := os.OpenRoot(filepath.Dir(job.Label))
	if err != nil {
		return fault.Machine("cannot read the label's folder: %w", err)
	}
	defer folder.Close()
	name, err := find(folder, chosen.File)
	if err != nil {
		return fault.Input("%s:%d: %w", job.Label, chosen.Node.Parent.Line, err)
	}
	source := transform.Source{
		Node: chosen.Node,
		Zlib: func(w io.Writer) io.WriteCloser { return zlib.NewWriter(w) },
		Open: func() (io.ReadCloser, error) {
			file, err := folder.Open(name)
			return cancellable{ctx, file}, err
		},
	}
	write := func(w io.Writer) error {
		return job.blame(transform.Write(w, job.Format, source), name)
	}
	if job.Output == "" || job.Output == "-" {
		return write(job.Stdout)
	}
	if err := job.spareInputs(folder, objects); err != nil {
		return err
	}
	return replace(job.Output, write)
}

func readLabel(path string) (*label.Node, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fault.Input("%s: no such file", path)
	case err != nil:
		return nil, fault.Machine("cannot read the label: %w", err)
	case !info.Mode().IsRegular() || info.Size() > label.MaxSize:
		return nil, fault.Input("%s is not a PDS4 label: give a product's .xml or .lblx file", path)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, fault.Machine("cannot read the label: %w", err)
	}
	doc, err := label.Parse(text)
	if err != nil {
		return nil, fault.Input("%s is not a readable PDS4 label (%w): give a product's .xml or .lblx file", path, err)
	}
	return doc.Root, nil
}

func (job *Job) choose(objects []object.Object) (object.Object, error) {
	suited := slices.DeleteFunc(slices.Clone(objects), func(o object.Object) bool { return !transform.Suits(o.Node, job.Format) })
	for _, o := range suited {
		if job.Object == 0 && len(suited) > 1 {
			fmt.Fprintf(job.Stderr, "pdssite: converting object %d; --object picks another of these:%s\n", o.Number, list(suited))
		}
		if job.Object == 0 || job.Object == o.Number {
			return o, nil
		}
	}
	switch {
	case len(objects) == 0:
		return object.Object{}, fault.Input("%s describes no data object: give the label of a table or an array", job.Label)
	case job.Object == 0:
		return object.Object{}, fault.Input("%s has no object that can be written as %s. It has:%s", job.Label, job.Format, list(objects))
	}
	return object.Object{}, fault.Input("%s has no object %d that can be written as %s. It has:%s", job.Label, job.Object, job.Format, list(objects))
}

func list(objects []object.Object) string {
	var text strings.Builder
	for _, o := range objects {
		formats := slices.DeleteFunc(transform.Formats(), func(format string) bool { return !transform.Suits(o.Node, format) })
		fmt.Fprintf(&text, "\n%4d  %s %q", o.Number, o.Node.Name, object.Name(o.Node))
		if len(formats) > 0 {
			fmt.Fprintf(&text, ": %s", strings.Join(formats, ", "))
		}
	}
	return text.String()
}

// find returns the real name of a data file, whose letter case may differ.
func find(folder *os.Root, name string) (string, error) {
	if !filepath.IsLocal(name) {
		return "", fmt.Errorf("%q lies outside the label's folder, so it was not read: put it beside the label", name)
	}
	info, err := folder.Stat(name)
	if errors.Is(err, fs.ErrNotExist) {
		entries, _ := fs.ReadDir(folder.FS(), ".")
		at := slices.IndexFunc(entries, func(entry fs.DirEntry) bool { return strings.EqualFold(entry.Name(), name) })
		if at < 0 {
			return "", fmt.Errorf("%q is missing: put it beside the label", name)
		}
		name = entries[at].Name()
		info, err = folder.Stat(name)
	}
	if err != nil || !info.Mode().IsRegular() {
		return "", fmt.Errorf("%q is no plain file within the label's folder: put a copy of it there", name)
	}
	return name, nil
}

// blame names the file at fault, unless the machine is.
func (job *Job) blame(err error, data string) error {
	if described, ok := errors.AsType[*object.Error](err); ok {
		return fault.Input("%s:%d: %s: %s", job.Label, described.Node.Line, described.Message, described.Fix)
	}
	if _, ok := errors.AsType[*fs.PathError](err); ok {
		return fault.Machine("%w", err)
	}
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	return fault.Input("%s: %w: `pdssite validate` on its label says more", filepath.Join(filepath.Dir(job.Label), data), err)
}

// spareInputs refuses to write over the label or any of its files.
func (job *Job) spareInputs(folder *os.Root, objects []object.Object) error {
	output, _ := os.Stat(job.Output)
	input, _ := os.Stat(job.Label)
	clash := os.SameFile(input, output)
	for _, o := range objects {
		if name, err := find(folder, o.File); err == nil && !clash {
			input, _ = folder.Stat(name)
			clash = os.SameFile(input, output)
		}
	}
	if clash {
		return fault.Usage("%s is a file of the product: give -o another name", job.Output)
	}
	return nil
}

// cancellable stops reading when the run is interrupted.
type cancellable struct {
	ctx context.Context
	*os.File
}

func (c cancellable) Read(into []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.File.Read(into)
}
