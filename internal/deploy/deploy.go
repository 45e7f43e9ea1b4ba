// Package deploy brings a site in an object store up to date with its folder.
//
// The checksum list in the store says what is there, so an update costs requests only
// for what differs. Before anything changes, a journal names each path that may. A
// deploy that finds one trusts the list about none of those paths, and looks. A lease
// keeps a second deploy out from the reading of the list to the journal's removal.
package deploy

import (
	"bytes"
	"cmp"
	"context"
	"crypto/md5"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/pdssite/pdssite/internal/bucket"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/parallel"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/userinfo"
)

const (
	// journalPath has the form of a checksum list, of which only the paths count.
	journalPath = ".pdssite-deploy"
	leasePath   = ".pdssite-lease"
	// leaseTerm is how long the next deploy waits after one was killed.
	leaseTerm = 30 * time.Second
)

// Options says what to deploy, and where.
type Options struct {
	// Site is a folder, and To an s3:// address.
	Site, To     string
	DryRun       bool
	AllowRemoval bool
	// Repair compares every file with the store, whatever its list says.
	Repair bool
	// Out receives the outcome, and in a dry run each step.
	Out      io.Writer
	Progress func(stage string, done, total int)
}

// objects is what a deployment needs of a bucket.Bucket.
type objects interface {
	URL(path string) string
	List(ctx context.Context, prefix string, deep bool, visit func(bucket.Object) bool) error
	Stat(ctx context.Context, path string) (bucket.Object, error)
	Get(ctx context.Context, path string, offset, length int64, accept func(bucket.Object) bool) (io.ReadCloser, error)
	Put(ctx context.Context, path string, upload bucket.Upload) error
	Abandon(ctx context.Context, path string) error
	Remove(ctx context.Context, paths ...string) error
}

type deployment struct {
	Options
	folder store.Folder
	bucket objects
	// want is the folder's list, have the store's, and journal that of a deploy cut short.
	want, have, journal list
	// members are the sites of a portal.
	members []shard.Member
	// folders are those that the site says only builds fill.
	folders []string

	uploads  []upload
	removals []string
	// spared counts files that have left the site, but that no deploy wrote.
	spared int
}

type upload struct {
	layout.Checksum
	size int64
}

// Run deploys a site. If it fails or is killed, the store holds a working site where
// it held one before, and another run goes on from there.
func Run(ctx context.Context, options Options) error {
	d := &deployment{Options: options, folder: store.Folder(options.Site)}
	if !bucket.IsURL(d.To) {
		return fault.Usage("%s is not the address of a bucket: write it as s3://BUCKET/PREFIX", userinfo.Shown(d.To))
	}
	to, err := bucket.Open(d.To)
	if err != nil {
		return err
	}
	d.bucket = to
	if err := d.readSite(ctx); err != nil {
		return err
	}
	switch {
	case d.DryRun:
		err = d.prepare(ctx)
	case !d.isUpToDate(ctx):
		err = d.underLease(ctx, to)
	}
	if err != nil {
		return err
	}
	if d.DryRun {
		d.describe()
	}
	d.summarise()
	d.nameMembers()
	return nil
}

// prepare decides all that is to be done, and changes nothing.
func (d *deployment) prepare(ctx context.Context) error {
	for _, step := range []func(context.Context) error{d.readLists, d.adoptUnlisted, d.refuseLoss, d.plan} {
		if err := step(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (d *deployment) underLease(ctx context.Context, to *bucket.Bucket) error {
	lease, held, err := to.Lease(ctx, leasePath, leaseTerm, func() {
		fmt.Fprintf(d.Out, "Another deploy has the lease of %s. If it was killed, that expires in %v.\n", to.URL(""), leaseTerm)
	})
	if errors.Is(err, bucket.ErrLeased) {
		return fault.Input("another deploy is writing to %s, so this one changed nothing: run it again once that has ended", to.URL(""))
	} else if err != nil {
		return err
	}
	if err = d.prepare(held); err == nil {
		err = d.carryOut(held)
	}
	return cmp.Or(lease.Release(ctx), err)
}

// stageOf orders uploads as a build orders its renames, so that nothing leads to a file
// that is not there yet: new files before changed ones, in each what pages use before the
// pages, and the index's manifest last. One stage ends before the next starts.
func (d *deployment) stageOf(path string) int {
	if at := slices.Index([]string{layout.TwinPath(shard.SitePath), shard.SitePath}, path); at >= 0 {
		return 6 + at
	}
	stage := 0
	if _, live := d.have.sums[path]; live {
		stage = 3
	}
	switch {
	case !strings.HasSuffix(path, ".html") || strings.HasPrefix(path, layout.ArchiveDir+"/"):
		return stage
	case path != "index.html":
		return stage + 1
	}
	return stage + 2
}

func (d *deployment) carryOut(ctx context.Context) error {
	if len(d.uploads)+len(d.removals) > 0 {
		if err := d.putText(ctx, journalPath, d.nextJournal()); err != nil {
			return err
		}
	}
	var done atomic.Int64
	for rest := d.uploads; len(rest) > 0; {
		end := slices.IndexFunc(rest, func(u upload) bool { return d.stageOf(u.Path) != d.stageOf(rest[0].Path) })
		if end < 0 {
			end = len(rest)
		}
		err := parallel.Each(ctx, bucket.Parallel, end, func(ctx context.Context, i int) error {
			defer func() { d.Progress("Uploading files", int(done.Add(1)), len(d.uploads)) }()
			return d.put(ctx, rest[i])
		})
		if err != nil {
			return err
		}
		rest = rest[end:]
	}
	if !bytes.Equal(d.want.text, d.have.text) {
		if err := d.putText(ctx, layout.ChecksumsFile, d.want.text); err != nil {
			return err
		}
	}
	if len(d.uploads)+len(d.removals)+len(d.journal.text) == 0 {
		return nil
	}
	d.Progress("Removing old files", 0, 0)
	if err := d.bucket.Remove(ctx, d.removals...); err != nil {
		return err
	}
	return d.bucket.Remove(ctx, journalPath)
}

// nextJournal keeps the paths of the last one, since the list may still be wrong about them.
func (d *deployment) nextJournal() []byte {
	text := slices.Clone(d.journal.text)
	note := func(path string) {
		if _, noted := d.journal.sums[path]; !noted {
			text = layout.Checksum{Path: path}.AppendLine(text)
		}
	}
	for _, file := range d.uploads {
		note(file.Path)
	}
	for _, path := range d.removals {
		note(path)
	}
	return text
}

func (d *deployment) put(ctx context.Context, file upload) error {
	content, _, err := d.folder.OpenFile(file.Path)
	if err != nil {
		return err
	}
	defer content.Close()
	if _, begun := d.journal.sums[file.Path]; begun && file.size > bucket.PartSize {
		_ = d.bucket.Abandon(ctx, file.Path) // it needs a right that an upload does not
	}
	err = d.bucket.Put(ctx, file.Path, uploadOf(file, content))
	if errors.Is(err, bucket.ErrMismatch) {
		return d.damaged(file.Path, "is not as it was built")
	}
	return err
}

func (d *deployment) putText(ctx context.Context, path string, text []byte) error {
	return d.bucket.Put(ctx, path, uploadOf(upload{layout.Checksum{Path: path, MD5: md5.Sum(text)}, int64(len(text))}, bytes.NewReader(text)))
}

func uploadOf(file upload, content io.ReaderAt) bucket.Upload {
	return bucket.Upload{
		Content: content, Size: file.size, MD5: file.MD5,
		MediaType: cmp.Or(store.MediaType(file.Path), "application/octet-stream"), CacheControl: store.CacheControl(file.Path),
	}
}

func (d *deployment) damaged(path, how string) error {
	return fault.Input("%s in %s %s: build the site again with --repair, and then deploy it", fault.Printable(path), d.Site, how)
}

func (d *deployment) describe() {
	for _, file := range d.uploads {
		fmt.Fprintf(d.Out, "upload: %s\n", fault.Printable(file.Path))
	}
	for _, path := range d.removals {
		fmt.Fprintf(d.Out, "remove: %s\n", fault.Printable(path))
	}
}

func (d *deployment) summarise() {
	var size int64
	for _, file := range d.uploads {
		size += file.size
	}
	format := "Deployed to %s: uploaded %d of %d files (%.1f MB), and removed %d.\n"
	if d.DryRun {
		format = "Nothing was changed. A deploy to %s would upload %d of %d files (%.1f MB), and remove %d.\n"
	}
	fmt.Fprintf(d.Out, format, d.bucket.URL(""), len(d.uploads), len(d.want.sums), float64(size)/1e6, len(d.removals))
	if d.spared > 0 {
		fmt.Fprintf(d.Out, "Of the files that have left the site, %d stay in the store, since no deploy wrote them.\n", d.spared)
	}
}

// nameMembers lists the sites that a portal expects beside it, and that are no part of its own files.
func (d *deployment) nameMembers() {
	heading := "A portal's sites are not deployed with it, and its results lead nowhere without them. Run deploy for each:\n"
	for _, member := range d.members {
		if root, err := url.PathUnescape(member.Root); err == nil && !store.IsURL(member.Root) {
			to := bucket.Scheme + path.Join(d.bucket.URL("")[len(bucket.Scheme):], root)
			fmt.Fprintf(d.Out, "%s  %s to %s\n", heading, fault.Printable(filepath.Join(d.Site, root)), fault.Printable(to))
			heading = ""
		}
	}
}
