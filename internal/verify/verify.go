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
	Manifest(ctx context.Context, root string) ([]byte, error)
}

// Options says what to check.
type Options struct {
	// Site is a folder or an address.
	Site string
	// Data also asks for each file that the site links to but does not hold, and MD5 reads it.
	Data, MD5 bool
	Out       io.Writer
	Progress  func(stage string, done, total int)
}

// chunkSize is how many files are checked before their faults are told, in order.
const chunkSize = 256

type checker struct {
	Options
	client   web.Client // for data hosts
	source   source
	parallel int
	faults   int
	extras   bool
	// about is nil if site.json cannot be read.
	about *shard.Manifest
}

// Run writes a line for each file that is not as the build left it, and then a
// summary. It returns fault.ErrReported if the copy is at fault.
func Run(ctx context.Context, options Options) error {
	site, out := options.Site, options.Out
	c := &checker{Options: options, source: store.Folder(site), parallel: runtime.GOMAXPROCS(0)}
	remote := store.IsURL(site)
	if remote {
		host, err := store.NewRemote(site)
		if err != nil {
			return err
		}
		c.source, c.parallel, c.Site = host, 16, host.URL
	} else if !c.checkUpdate() {
		return fault.ErrReported
	}
	files, err := c.readList(ctx)
	if err != nil {
		return err
	}
	done := 0
	for chunk := range slices.Chunk(files, chunkSize) {
		c.Progress("Checking files", done, len(files))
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
		fmt.Fprintf(out, "Checked %d files, and found %d wrong: %s.\n", len(files), c.faults, c.advice())
		if c.Data || c.MD5 {
			fmt.Fprintln(out, "Its links to data were not checked, since that takes a sound site.")
		}
		return fault.ErrReported
	}
	fmt.Fprintf(out, "Checked %d files: all are as they were built.\n", len(files))
	if err := c.checkMembers(ctx); err != nil {
		return err
	}
	return c.finishWithData(ctx, files)
}

// advice starts with a repair even for extra files, which a list that is cut short may have lost.
func (c *checker) advice() string {
	advice := "copy the site again, or mend it with `" + c.repairCommand() + "`"
	if store.IsURL(c.Site) {
		advice = "copy the site to its host again, to a bucket with `pdssite deploy --repair`; if the original fails verify too, first run `" +
			c.repairCommand() + "`"
	}
	if c.extras {
		advice += "; then remove what is still extra and not harmless"
	}
	return advice
}

// finishWithData needs a sound site, whose index can be trusted.
func (c *checker) finishWithData(ctx context.Context, files []layout.Checksum) error {
	held, err := c.held(ctx, files)
	if err != nil {
		return err
	}
	if !c.Data && !c.MD5 {
		if c.linksElsewhere(ctx, files, held) {
			fmt.Fprintln(c.Out, "The site links to data files that it does not hold, and those were not checked: add --data.")
		}
		return nil
	}
	if c.about != nil && len(c.about.Members) > 0 {
		return fault.Input("%s is a portal, which has no data of its own: give --data to each of its sites", c.Site)
	}
	tally, err := c.checkData(ctx, held)
	if err != nil {
		return err
	}
	c.summariseData(tally)
	if tally.wrong > 0 {
		return fault.ErrReported
	}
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
	fmt.Fprintf(c.Out, "%s: %s\n", kind, fault.Printable(subject))
}

// checkUpdate reports an unfinished update, and whether the list of checksums still holds.
func (c *checker) checkUpdate() bool {
	exists := func(elements ...string) bool {
		_, err := os.Stat(filepath.Join(c.Site, filepath.Join(elements...)))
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
		return nil, fault.Input("%s: %w", c.Site, newer)
	}
	list, err := c.source.Open(ctx, layout.ChecksumsFile)
	if err != nil && noManifest != nil && !web.IsDown(err) {
		return nil, store.NoSite(c.Site, noManifest)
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

// changedError is a file with other content. It may say how, after a space.
type changedError string

func (e changedError) Error() string { return "changed" + string(e) }

// checkAll returns each file's outcome.
func checkAll[File any](ctx context.Context, parallel int, files []File, check func(context.Context, File) error) ([]error, error) {
	outcomes := make([]error, len(files))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(parallel)
	for i, file := range files {
		group.Go(func() error {
			// A host that is out of reach says nothing about its files.
			outcomes[i] = check(groupCtx, file)
			if web.IsDown(outcomes[i]) {
				return outcomes[i]
			}
			return ctx.Err()
		})
	}
	return outcomes, group.Wait()
}

func (c *checker) checkFiles(ctx context.Context, files []layout.Checksum) error {
	outcomes, err := checkAll(ctx, c.parallel, files, c.checkFile)
	for i := 0; err == nil && i < len(files); i++ {
		if outcomes[i] != nil {
			c.describe(files[i].Path, outcomes[i])
		}
	}
	return err
}

func (c *checker) describe(name string, outcome error) {
	if _, missing := errors.AsType[*store.MissingError](outcome); missing {
		c.report("missing", name)
	} else if how, changed := errors.AsType[changedError](outcome); changed {
		c.report("changed", name+string(how))
	} else {
		c.report("unreadable", fmt.Sprintf("%s (%v)", name, outcome))
	}
}

func (c *checker) checkFile(ctx context.Context, file layout.Checksum) error {
	content, err := c.source.Open(ctx, file.Path)
	if err != nil {
		return err
	}
	defer content.Close()
	hash := md5.New()
	if _, err = io.Copy(hash, store.Interruptible(ctx, content)); err == nil && [md5.Size]byte(hash.Sum(nil)) != file.MD5 {
		return changedError("")
	}
	return err
}
