// Package verify checks a copy of a site, in a folder or on a static host,
// against the checksums that its build wrote.
package verify

import (
	"context"
	"crypto/md5"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/web"
)

type source interface {
	Fetch(ctx context.Context, paths []string) ([][]byte, error)
	Open(ctx context.Context, path string) (io.ReadCloser, error)
}

type checker struct {
	site     string
	source   source
	parallel int
	out      io.Writer
	faults   int
	// about is nil if site.json cannot be read.
	about *shard.Manifest
}

// Run writes a line for each file that is not as the build left it, and then a
// summary. It returns fault.ErrReported if the copy is at fault.
func Run(ctx context.Context, site string, out io.Writer, progress func(stage string, done, total int)) error {
	c := &checker{site: site, source: store.Folder(site), parallel: runtime.GOMAXPROCS(0), out: out}
	remote := store.IsURL(site)
	if remote {
		host, err := store.NewRemote(site)
		if err != nil {
			return err
		}
		c.source, c.parallel = host, 16
	} else if !c.checkUpdate() {
		return fault.ErrReported
	}
	files, err := c.readList(ctx)
	if err != nil {
		return err
	}
	done := 0
	for chunk := range slices.Chunk(files, 256) {
		progress("Checking files", done, len(files))
		if err := c.checkFiles(ctx, chunk); err != nil {
			return err
		}
		done += len(chunk)
	}
	if remote {
		fmt.Fprintln(out, "A web server does not list its files, so extra ones were not looked for.")
	} else if err := c.findExtras(ctx, files); err != nil {
		return err
	}
	if c.faults > 0 {
		fmt.Fprintf(out, "Checked %d files, and found %d wrong: copy the site again, or mend it with `%s`, and remove what is extra.\n", len(files), c.faults, c.repairCommand())
		return fault.ErrReported
	}
	fmt.Fprintf(out, "Checked %d files: all are as they were built.\n", len(files))
	return nil
}

func (c *checker) repairCommand() string {
	if c.about != nil && len(c.about.Members) > 0 {
		return "pdssite join --repair SITE... -o PORTAL"
	}
	return "pdssite build --repair INPUT -o SITE"
}

func (c *checker) report(kind, subject string) {
	c.faults++
	fmt.Fprintf(c.out, "%s: %s\n", kind, layout.Printable(subject))
}

// checkUpdate reports an unfinished update, and whether the list of checksums still holds.
func (c *checker) checkUpdate() bool {
	exists := func(elements ...string) bool {
		_, err := os.Stat(filepath.Join(c.site, filepath.Join(elements...)))
		return err == nil
	}
	switch {
	case exists(layout.UpdateDir, layout.ChecksumsFile):
		c.report("unfinished", "an update is under way or was cut short, so old and new files are mixed: build again to complete it")
		return false
	case exists(layout.UpdateDir):
		c.report("unfinished", "an update is under way or was cut short, and has not changed the site: build again, or remove "+layout.UpdateDir)
	}
	return true
}

func (c *checker) readList(ctx context.Context) (files []layout.Checksum, err error) {
	// A manifest that is missing or damaged is reported like any other file.
	manifest, noManifest := c.source.Fetch(ctx, []string{shard.SitePath})
	if web.IsDown(noManifest) {
		return nil, noManifest
	}
	c.about, err = shard.DecodeManifest(manifest[0])
	if newer, ok := errors.AsType[*shard.NewerFormatError](err); ok {
		return nil, fault.Input("%s: %w", c.site, newer)
	}
	list, err := c.source.Open(ctx, layout.ChecksumsFile)
	if err != nil && noManifest != nil && !web.IsDown(err) {
		return nil, store.NoSite(c.site, noManifest)
	} else if _, missing := errors.AsType[*store.MissingError](err); missing {
		return nil, fault.Input("%s is missing from the site: copy the site again, or mend it with `%s`", layout.ChecksumsFile, c.repairCommand())
	} else if err != nil {
		return nil, err
	}
	defer list.Close()
	for file, err := range layout.ReadChecksums(list) {
		switch {
		case errors.Is(err, layout.ErrChecksumLine):
			c.report("damaged", err.Error())
		case err != nil:
			return nil, err
		default:
			files = append(files, file)
		}
	}
	if !slices.ContainsFunc(files, func(file layout.Checksum) bool { return file.Path == shard.SitePath }) {
		c.report("damaged", layout.ChecksumsFile+" is incomplete")
	}
	return files, nil
}

var errChanged = errors.New("changed")

func (c *checker) checkFiles(ctx context.Context, files []layout.Checksum) error {
	outcomes := make([]error, len(files))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(c.parallel)
	for i, file := range files {
		group.Go(func() error {
			outcomes[i] = c.checkFile(groupCtx, file)
			// A host that is out of reach says nothing about its files.
			if web.IsDown(outcomes[i]) {
				return outcomes[i]
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, err := range outcomes {
		switch _, missing := errors.AsType[*store.MissingError](err); {
		case missing:
			c.report("missing", files[i].Path)
		case errors.Is(err, errChanged):
			c.report("changed", files[i].Path)
		case err != nil:
			c.report("unreadable", fmt.Sprintf("%s (%v)", files[i].Path, err))
		}
	}
	return nil
}

func (c *checker) checkFile(ctx context.Context, file layout.Checksum) error {
	content, err := c.source.Open(ctx, file.Path)
	if err != nil {
		return err
	}
	defer content.Close()
	hash := md5.New()
	if _, err = io.Copy(hash, store.Interruptible(ctx, content)); err == nil && [md5.Size]byte(hash.Sum(nil)) != file.MD5 {
		return errChanged
	}
	return err
}
