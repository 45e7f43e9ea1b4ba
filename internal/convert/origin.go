package convert

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/stack"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/dialect"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/holding"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// origin is where a job's products come from: a site, a hosted label, or a label among files.
type origin struct {
	products []*stack.Product
	options  stack.Options
	// local is set for a label on disk or in an object store.
	local *product
	close func()
}

// failure is that of an object store, which explains any other error.
func (o *origin) failure() error {
	if o.local == nil {
		return nil
	}
	return o.local.label.Folder.Root.Failure()
}

// spare refuses an output that would replace anything archived.
func (o *origin) spare(output string) error {
	if o.local != nil {
		if err := o.local.spare(output); err != nil {
			return err
		}
	}
	return input.Spare(output, "-o")
}

func (job *Job) open(ctx context.Context) (*origin, error) {
	if job.Query != "" {
		return job.search(ctx)
	}
	_, noSite := os.Stat(filepath.Join(job.Input, shard.SitePath))
	if noSite == nil || store.IsURL(job.Input) && (strings.HasSuffix(job.Input, "/") || strings.HasSuffix(job.Input, ".html")) {
		return nil, fault.Usage("%s is no label: for a site, say with --query which products to convert", userinfo.Shown(job.Input))
	}
	from := &origin{options: stack.Options{Alone: true, Columns: job.Columns, Suggest: dialect.Suggest}}
	if store.IsURL(job.Input) {
		downloads := &store.Downloads{}
		hosted, err := hostedProduct(ctx, downloads, job.Input)
		from.products, from.close = []*stack.Product{hosted}, func() { _ = downloads.Close() }
		return from, err
	}
	local, err := openProduct(ctx, job.Input)
	if err != nil {
		return nil, err
	}
	root, err := local.parse()
	if err != nil {
		local.close()
		return nil, err
	}
	from.local, from.close = local, local.close
	from.products = []*stack.Product{{ID: job.Input, Label: given(root), File: local.file}}
	return from, nil
}

func given(root *label.Node) func(context.Context) (*label.Node, error) {
	return func(context.Context) (*label.Node, error) { return root, nil }
}

func (job *Job) search(ctx context.Context) (*origin, error) {
	site, err := store.NewRoaming(job.Input)
	if err != nil {
		return nil, err
	}
	engine, err := search.Open(ctx, site)
	if err != nil {
		return nil, store.NoSite(job.Input, err)
	}
	found, warnings, err := engine.Find(ctx, job.Query, job.Columns)
	if err != nil {
		if refused := exchange.Describe(err); refused.Parameter == "q" {
			refused.Parameter = "--query"
			return nil, fault.Input("%w", refused)
		}
		return nil, err
	}
	for _, warning := range warnings {
		job.tell([]string{"warning: " + warning})
	}
	return &origin{products: found.Products, options: found.Options, close: func() { _ = site.Close() }}, nil
}

// besideOnHost lets a hosted PDS3 label reach the files in its own folder, in the usual cases of their letters.
func besideOnHost(ctx context.Context, downloads *store.Downloads, label *url.URL) pds3.Source {
	return pds3.Source{
		Name: path.Base(label.Path),
		Find: func(name, _ string) (string, int64, bool) { return name, 0, path.Base(name) == name && name != ".." },
		Open: func(name string) (content io.ReadCloser, err error) {
			if path.Base(name) != name || name == ".." {
				return nil, store.ErrNotFound
			}
			for _, spelling := range slices.Compact([]string{name, strings.ToLower(name), strings.ToUpper(name)}) {
				content, err = downloads.Get(ctx, label.ResolveReference(&url.URL{Path: "./" + spelling}).String())
				if !errors.Is(err, store.ErrNotFound) {
					break
				}
			}
			return content, err
		},
	}
}

// hostedProduct reads nothing but the label, and files in its folder.
func hostedProduct(ctx context.Context, downloads *store.Downloads, address string) (*stack.Product, error) {
	shown := userinfo.Shown(address)
	base, err := url.Parse(address)
	if err != nil || base.Host == "" {
		return nil, fault.Usage("%q is not the address of a label: write it as https://HOST/PATH/NAME.xml", shown)
	}
	content, err := downloads.Get(ctx, address)
	if err != nil {
		return nil, err
	}
	defer content.Close()
	root, err := holding.ParseLabel(shown, content, besideOnHost(ctx, downloads, base))
	if _, ok := errors.AsType[holding.LabelError](err); ok {
		return nil, fault.Input("%w: give a product's .xml or .lblx file, or a site and --query", err)
	} else if err != nil {
		return nil, err
	}
	return &stack.Product{ID: shown, Label: given(root), File: func(o object.Object) (stack.File, error) {
		if o.File == "" || o.File == ".." || path.Base(o.File) != o.File || strings.Contains(o.File, `\`) {
			return stack.File{}, fmt.Errorf("%q lies outside the label's folder, so it was not read", o.File)
		}
		beside := func(name string) string { return base.ResolveReference(&url.URL{Path: "./" + name}).String() }
		file := stack.File{Name: userinfo.Shown(beside(o.File)), MD5: o.Node.Parent.Get("File", "md5_checksum")}
		file.Size, _ = strconv.ParseInt(o.Node.Parent.Get("File", "file_size"), 10, 64)
		file.Open = func(ctx context.Context) (io.ReadCloser, error) {
			var missing error
			// A host lists no folder, so only the usual changes of letter case can be tried.
			for _, name := range slices.Compact([]string{o.File, strings.ToLower(o.File), strings.ToUpper(o.File)}) {
				content, err := downloads.Get(ctx, beside(name))
				if err == nil {
					return holding.Checked(content, file.Name, file.MD5), nil
				}
				if !errors.Is(err, store.ErrNotFound) {
					return nil, err
				}
				missing = cmp.Or(missing, err)
			}
			return nil, missing
		}
		return file, nil
	}}, nil
}
