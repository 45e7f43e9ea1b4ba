// Package convert does the work of `pdssite transform`: it finds a label's data
// object and its file, and puts the converted object in place whole or not at all.
package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/transform"
)

// Job says what to convert.
type Job struct {
	Label, Format string
	// Object counts from 1. With 0 it is the first that suits the Format.
	Object int
	// Output is a file, or "" for Stdout.
	Output string
	// Raw and AsLabelled are as in transform.Source.
	Raw, AsLabelled bool
	Stdout, Stderr  io.Writer
}

// Run converts one data object.
func Run(ctx context.Context, job Job) error {
	if job.Format = strings.ToLower(job.Format); !slices.Contains(transform.Formats(), job.Format) {
		return fault.Usage("the format is %q: it must be one of %s", job.Format, strings.Join(transform.Formats(), ", "))
	}
	product, err := openProduct(ctx, job.Label)
	if err != nil {
		return err
	}
	defer product.close()
	root, err := product.parse()
	if err != nil {
		return err
	}
	objects := object.All(root)
	chosen, err := job.choose(objects)
	if err != nil {
		return err
	}
	data, err := product.find(chosen.File)
	if failure := product.label.Folder.Root.Failure(); failure != nil {
		return failure
	} else if err != nil {
		return fault.Input("%s:%d: %w", job.Label, chosen.Node.Parent.Line, err)
	}
	source := transform.Source{
		Node: chosen.Node, Raw: job.Raw, AsLabelled: job.AsLabelled,
		Warn: func(message string) {
			fmt.Fprintf(job.Stderr, "pdssite: warning: %s: %s\n", job.beside(data.Path()), message)
		},
		Open: func() (io.ReadCloser, error) {
			file, err := data.Open()
			return &dataFile{ctx: ctx, Content: file}, err
		},
	}
	write := func(w io.Writer) error {
		err := source.CheckMD5()
		if err == nil {
			err = transform.Write(w, job.Format, source)
		}
		return cmp.Or(data.Folder.Root.Failure(), job.blame(err, data.Path()))
	}
	if job.Output == "" || job.Output == "-" {
		return write(job.Stdout)
	}
	if err := product.spare(job.Output, objects); err != nil {
		return err
	}
	if err := spareArchive(job.Output); err != nil {
		return err
	}
	return replace(job.Output, write)
}

func (job *Job) choose(objects []object.Object) (object.Object, error) {
	suited := slices.DeleteFunc(slices.Clone(objects), func(o object.Object) bool { return !transform.Suits(o.Node, job.Format) })
	// A table goes before an array that could be written as one.
	isTable := func(o object.Object) bool { return table.KindOf(o.Node) != 0 }
	for _, o := range suited {
		if job.Object == 0 && !isTable(o) && slices.ContainsFunc(suited, isTable) {
			continue
		}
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

// blame names the file at fault, unless the machine is.
func (job *Job) blame(err error, data string) error {
	if described, ok := errors.AsType[*object.Error](err); ok {
		return fault.Input("%s:%d: %s: %s", job.Label, described.Node.Line, described.Message, described.Fix)
	}
	if _, ok := errors.AsType[*fs.PathError](err); ok || errors.Is(err, fs.ErrPermission) {
		return fault.Machine("%w", err)
	}
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	advice := "`pdssite validate` on its label says more"
	if surplus, ok := errors.AsType[*transform.SurplusError](err); ok {
		advice = fmt.Sprintf("correct the label's records, or give --as-labelled to convert only the first %d", surplus.Labelled)
	} else if errors.Is(err, transform.ErrNoNull) {
		advice = "give --raw for the values as stored"
	}
	return fault.Input("%s: %w: %s", job.beside(data), err, advice)
}

// beside returns a data file's path as the label's was given.
func (job *Job) beside(data string) string {
	return job.Label[:strings.LastIndexAny(job.Label, `/\`)+1] + data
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
