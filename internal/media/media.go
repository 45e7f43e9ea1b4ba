// Package media packs a site into disc images or ZIP files.
//
// All is planned before anything is written: which files there are, whether their
// names and sizes fit, and which volume each goes on. Only files that the site's
// checksums list are packed, and each is checked against them on the way.
package media

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/rogpeppe/go-internal/robustio"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/lockfile"
)

// Options says what Pack reads and writes.
type Options struct {
	Site string
	// Output ends in .iso or .zip. Volumes get their numbers before that.
	Output string
	// Media is the name or size of a medium, or "" for one volume of any size.
	Media string
	// Epoch is the value of SOURCE_DATE_EPOCH, the date of every file.
	Epoch string
	// Report receives warnings and notes, and Progress counts files.
	Report   io.Writer
	Progress func(stage string, done, total int)
}

// Volume is a file that Pack wrote.
type Volume struct {
	Path  string
	Files int
	Bytes int64
}

// Pack writes the volumes. If it fails, it leaves none of them.
func Pack(ctx context.Context, options Options) ([]Volume, error) {
	format, err := formatOf(options.Output)
	if err != nil {
		return nil, err
	}
	capacity, err := parseCapacity(options.Media)
	if err != nil {
		return nil, err
	}
	date, err := parseEpoch(options.Epoch)
	if err != nil {
		return nil, err
	}
	site, err := openSite(ctx, options.Site, options.Output)
	if err != nil {
		return nil, err
	}
	defer site.root.Close()
	if err := checkNames(site.files, format, options.Report); err != nil {
		return nil, err
	}
	plan, err := newPlan(ctx, site, format, capacity)
	if err != nil {
		return nil, err
	}
	lock, err := lockfile.Take(options.Output+".pdssite-lock", func() error { return nil })
	if errors.Is(err, lockfile.ErrHeld) {
		return nil, fault.Input("another pdssite is writing %s: wait for it to end, or give another name with -o", options.Output)
	} else if err != nil {
		return nil, fault.Machine("cannot write %s: %w", options.Output, errors.Unwrap(err))
	}
	defer lock.Drop() //nolint:errcheck // the volumes are whole all the same
	site.tell(options.Report)
	volumes, err := plan.write(ctx, options, date)
	if err != nil {
		return nil, err
	}
	return volumes, plan.removeOldVolumes(options, volumes)
}

func parseEpoch(epoch string) (time.Time, error) {
	if epoch == "" {
		return time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC), nil
	}
	seconds, err := strconv.ParseInt(epoch, 10, 64)
	date := time.Unix(seconds, 0).UTC()
	if err != nil || seconds < 0 || date.Year() > 2105 {
		return date, fault.Usage("SOURCE_DATE_EPOCH is %q: it must be seconds since 1970, as `date +%%s` prints them", epoch)
	}
	if date.Year() < 1980 { // which ZIP cannot say
		date = time.Date(1980, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	return date, nil
}

func (p *plan) write(ctx context.Context, options Options, date time.Time) ([]Volume, error) {
	volumes := make([]Volume, p.count)
	for i := range volumes {
		volumes[i].Path = volumePath(options.Output, i+1, p.count)
		if err := p.requireReplaceable(volumes[i].Path); err != nil {
			return nil, err
		}
	}
	for i := range volumes {
		defer os.Remove(draftOf(volumes[i].Path))
		files, err := p.filesOf(ctx, i+1)
		if err != nil {
			return nil, err
		}
		stage := "Writing " + filepath.Base(volumes[i].Path)
		volumes[i].Files = len(files)
		volumes[i].Bytes, err = writeDraft(volumes[i].Path, func(out io.Writer) error {
			return p.format.write(out, p.label(i+1), date, files, func(number int, to io.Writer) error {
				options.Progress(stage, number, len(files))
				return p.site.copy(ctx, files[number], to)
			})
		})
		if err != nil {
			return nil, err
		}
	}
	for _, volume := range volumes {
		if err := robustio.Rename(draftOf(volume.Path), volume.Path); err != nil {
			return nil, err
		}
	}
	return volumes, nil
}

func volumePath(output string, number, count int) string {
	if count == 1 {
		return output
	}
	extension := filepath.Ext(output)
	return fmt.Sprintf("%s-%0*d%s", strings.TrimSuffix(output, extension), len(strconv.Itoa(count)), number, extension)
}

// draftOf is always the same name, so that a run replaces what a killed one left.
func draftOf(path string) string { return path + ".pdssite-partial" }

func writeDraft(path string, fill func(io.Writer) error) (size int64, err error) {
	_ = os.Remove(draftOf(path))
	file, err := os.OpenFile(draftOf(path), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return 0, fault.Machine("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if err = fill(file); err == nil {
		size, err = file.Seek(0, io.SeekCurrent)
	}
	return size, errors.Join(err, file.Close())
}
