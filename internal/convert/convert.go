// Package convert does the work of `pdssite transform`: it finds a label's data object, or the
// tables of a search, and puts what it converts in place whole or not at all.
package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/stack"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/search/holding"
	"github.com/pdssite/pdssite/internal/store"
)

// parquetFormat is the command's alone: its library stays out of the browser's engine.
const parquetFormat = "parquet"

// Formats returns the names of the formats.
func Formats() []string { return slices.Insert(transform.Formats(), 2, parquetFormat) }

// Job says what to convert.
type Job struct {
	// Input is a label or, with a Query, a site. Either may be an address.
	Input, Query, Format string
	// Object is a number from 1, or a name. With "" it is the first that suits the Format.
	Object string
	// Columns, Time and TimeColumn choose within tables, as in stack.Options.
	Columns          []string
	Time, TimeColumn string
	// Output is a file, or "" for Stdout.
	Output string
	// Raw and AsLabelled are as in transform.Source.
	Raw, AsLabelled bool
	// DryRun reads only labels, and says how much else would be.
	DryRun         bool
	Stdout, Stderr io.Writer
	Progress       func(stage string, done, total int)

	span stack.Span
}

// Run converts one data object, or the tables of all matches.
func Run(ctx context.Context, job Job) error {
	if err := job.check(); err != nil {
		return err
	}
	from, err := job.open(ctx)
	if err != nil {
		return err
	}
	defer from.close()
	if !job.toStdout() {
		if err := from.spare(job.Output); err != nil {
			return err
		}
	}
	options := from.options
	options.Object = job.Object
	if job.Query != "" && job.makesTable() {
		return job.writeTables(ctx, from, options)
	}
	if len(from.products) != 1 {
		return fault.Input("%s is for one product, and the query matches %d: give --query a LIDVID", job.Format, len(from.products))
	}
	product := from.products[0]
	chosen, err := job.choose(ctx, product)
	if err != nil {
		return err
	}
	if job.Format == parquetFormat || job.choosesWithin() || job.DryRun && job.makesTable() {
		options.Object = strconv.Itoa(chosen.Number)
		if file, err := product.File(chosen); err == nil && from.local != nil && !job.DryRun {
			_ = job.source(ctx, chosen, file).CheckMD5() // what cannot be read fails below
		}
		return job.writeTables(ctx, from, options)
	}
	err = job.writeObject(ctx, product, chosen)
	return cmp.Or(from.failure(), err)
}

func (job *Job) check() (err error) {
	job.Format = strings.ToLower(job.Format)
	number, notNumber := strconv.Atoi(job.Object)
	switch {
	case !slices.Contains(Formats(), job.Format):
		return fault.Usage("the format is %q: it must be one of %s", job.Format, strings.Join(Formats(), ", "))
	case notNumber == nil && number < 1:
		return fault.Usage("--object is %d: objects count from 1", number)
	case job.TimeColumn != "" && job.Time == "":
		return fault.Usage("--time-column says where --time looks: give --time too")
	case job.choosesWithin() && !job.makesTable():
		return fault.Usage("--columns and --time are for tables: give --to csv, votable or parquet")
	case job.Time == "":
		return nil
	}
	if job.span, err = stack.ParseSpan(job.Time); err != nil {
		return fault.Usage("--time: %w", err)
	}
	return nil
}

func (job *Job) makesTable() bool {
	return job.Format == "csv" || job.Format == "votable" || job.Format == parquetFormat
}

func (job *Job) choosesWithin() bool { return len(job.Columns) > 0 || job.Time != "" }

func (job *Job) writeObject(ctx context.Context, product *stack.Product, chosen object.Object) error {
	file, err := product.File(chosen)
	if err != nil {
		return fault.Input("%s:%d: %w", product.ID, chosen.Node.Parent.Line, err)
	}
	if job.DryRun {
		_, err := fmt.Fprintf(job.Stdout, "1 array, %s.\n", stack.Count(file.Size, "byte"))
		return err
	}
	ctx = holding.Rereading(ctx)
	if err := job.verify(ctx, file); err != nil {
		return err
	}
	source := job.source(ctx, chosen, file)
	return job.deliver(func(w io.Writer) error {
		err := source.CheckMD5()
		if err == nil {
			err = transform.Write(w, job.Format, source)
		}
		return blame(err, product.ID, file.Name)
	})
}

func (job *Job) source(ctx context.Context, chosen object.Object, file stack.File) transform.Source {
	return transform.Source{
		Node: chosen.Node, Raw: job.Raw, AsLabelled: job.AsLabelled,
		Warn: func(message string) { job.tell([]string{"warning: " + file.Name + ": " + message}) },
		Open: func() (io.ReadCloser, error) { return file.Open(ctx) },
	}
}

// verify reads to its end a file that comes from a site or a host, which a conversion need not do.
func (job *Job) verify(ctx context.Context, file stack.File) error {
	if job.Query == "" && !store.IsURL(job.Input) {
		return nil
	}
	content, err := file.Open(ctx)
	if err != nil {
		return err
	}
	defer content.Close()
	const megabyte = 1_000_000
	for done := 1; err == nil; done++ {
		_, err = io.CopyN(io.Discard, store.Interruptible(ctx, content), megabyte)
		if err == nil && job.Progress != nil {
			job.Progress("Fetching, megabytes", done, int(file.Size/megabyte))
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (job *Job) choose(ctx context.Context, product *stack.Product) (object.Object, error) {
	var objects []object.Object
	if product.Label != nil {
		root, err := product.Label(ctx)
		if err != nil {
			return object.Object{}, err
		}
		objects = object.All(root)
	}
	suited := slices.DeleteFunc(slices.Clone(objects), func(o object.Object) bool { return !transform.Suits(o.Node, job.Format) })
	// A table goes before an array that could be written as one.
	isTable := func(o object.Object) bool { return table.KindOf(o.Node) != 0 }
	for _, o := range suited {
		if job.Object == "" && !isTable(o) && slices.ContainsFunc(suited, isTable) {
			continue
		}
		if job.Object == "" && len(suited) > 1 {
			fmt.Fprintf(job.Stderr, "pdssite: converting object %d; --object picks another of these:%s\n", o.Number, list(suited))
		}
		if job.Object == "" || o.IsCalled(job.Object) {
			return o, nil
		}
	}
	if len(objects) == 0 {
		return object.Object{}, fault.Input("%s describes no data object: give the label of a table or an array", product.ID)
	}
	wanted := strings.TrimSpace("object " + job.Object)
	return object.Object{}, fault.Input("%s has no %s that can be written as %s. It has:%s", product.ID, wanted, job.Format, list(objects))
}

func list(objects []object.Object) string {
	var text strings.Builder
	for _, o := range objects {
		formats := slices.DeleteFunc(Formats(), func(format string) bool { return !transform.Suits(o.Node, format) })
		fmt.Fprintf(&text, "\n%4d  %s %q", o.Number, o.Node.Name, object.Name(o.Node))
		if len(formats) > 0 {
			fmt.Fprintf(&text, ": %s", strings.Join(formats, ", "))
		}
	}
	return text.String()
}

// blame names the label or data file at fault, unless the machine is. Without a data file, the error says enough.
func blame(err error, label, data string) error {
	if described, ok := errors.AsType[*object.Error](err); ok {
		return fault.Input("%s:%d: %s: %s", label, described.Node.Line, described.Message, described.Fix)
	}
	if _, ok := errors.AsType[*fs.PathError](err); ok || errors.Is(err, fs.ErrPermission) {
		return fault.Machine("%w", err)
	}
	if err == nil || data == "" || fault.Status(err) != fault.StatusInput {
		return err
	}
	advice := "`pdssite validate` on its label says more"
	if surplus, ok := errors.AsType[*transform.SurplusError](err); ok {
		advice = fmt.Sprintf("correct the label's records, or give --as-labelled to convert only the first %d", surplus.Labelled)
	} else if errors.Is(err, transform.ErrNoNull) {
		advice = "give --raw for the values as stored"
	}
	return fault.Input("%s: %w: %s", data, err, advice)
}
