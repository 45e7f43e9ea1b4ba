package schemas

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pdssite/pdssite/generator/internal/validate/schematron"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// maxFetched bounds the addresses of one run, however files import each other.
const maxFetched = 2000

// Outcome says what became of one schema.
type Outcome struct {
	Name, Address string
	Downloaded    bool  // else it was at hand already, or failed
	Err           error // why it could not be had
}

// Fetcher fills the cache of its Sources with what they lack.
type Fetcher struct {
	Sources
	// Timeout is how long a host may stay silent, and Pause is the wait before the
	// first retry. Zero means half a minute and a second.
	Timeout, Pause time.Duration
	// Mirrors gives, for a host, where the same paths are served when it fails.
	Mirrors map[string]string
}

// KnownMirrors has the hosts whose dictionaries NASA's Engineering Node also serves.
var KnownMirrors = map[string]string{"isda.issdc.gov.in": "https://pds.nasa.gov"}

// Fetch gets the schemas at the addresses, and all that those import, and
// reports on each file. One that cannot be had does not stop the others: an
// error means that the cache cannot be written, or that ctx has ended.
func (f Fetcher) Fetch(ctx context.Context, addresses []string, report func(Outcome)) error {
	if f.Cache == "" {
		return fault.Machine("there is no folder for caches: set PDSSITE_CACHE to one")
	}
	known, err := newCatalogue(f.Sources)
	if err != nil {
		return err
	}
	// Labels may give several addresses for one file, and any that works will do.
	done, failed := map[string]bool{}, map[string]Outcome{}
	queue := slices.Compact(slices.Sorted(slices.Values(addresses)))
	for i := 0; i < len(queue); i++ {
		if i == maxFetched {
			return fault.Input("the labels and their schemas name more than %d addresses", maxFetched)
		}
		key := strings.ToLower(fileName(queue[i]))
		if done[key] {
			continue
		}
		root, outcome, err := f.obtain(ctx, known, queue[i])
		if err != nil {
			return err
		}
		if outcome.Err != nil {
			failed[key] = outcome
			continue
		}
		done[key] = true
		delete(failed, key)
		report(outcome)
		queue = withImports(queue, queue[i], root)
	}
	for _, key := range sortedKeys(failed) {
		report(failed[key])
	}
	return nil
}

func withImports(queue []string, address string, root *label.Node) []string {
	for _, reference := range xsd.References(root) {
		imported := reference.Location
		if base, err := url.Parse(address); err == nil && base.IsAbs() {
			if resolved, err := base.Parse(imported); err == nil {
				imported = resolved.String()
			}
		}
		if !slices.Contains(queue, imported) {
			queue = append(queue, imported)
		}
	}
	return queue
}

var portableName = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.+-]{0,200}$`)

func isAnySchema(root *label.Node) bool { return xsd.IsSchema(root) || schematron.IsSchema(root) }

func (f Fetcher) obtain(ctx context.Context, known *catalogue, address string) (root *label.Node, outcome Outcome, err error) {
	outcome = Outcome{Name: fileName(address), Address: address}
	if file, found := known.find(outcome.Name); found {
		// A damaged file is replaced if it is the cache's, and else would hide the download.
		if root, outcome.Err = parse(file.read, isAnySchema); outcome.Err == nil || !file.cached {
			return root, outcome, nil
		}
	}
	if !portableName.MatchString(outcome.Name) || !filepath.IsLocal(outcome.Name) || !IsSchemaFile(outcome.Name) {
		outcome.Err = errors.New("the address does not end in the plain name of an .xsd or .sch file")
		return nil, outcome, nil
	}
	var data []byte
	data, root, outcome.Err = f.downloadSchema(ctx, address)
	if parsed, err := url.Parse(address); outcome.Err != nil && err == nil && f.Mirrors[strings.ToLower(parsed.Host)] != "" {
		mirror := f.Mirrors[strings.ToLower(parsed.Host)] + parsed.EscapedPath()
		if data, root, err = f.downloadSchema(ctx, mirror); err == nil {
			outcome.Address, outcome.Err = mirror, nil
		} else {
			outcome.Err = fmt.Errorf("%w; at its mirror %s: %w", outcome.Err, mirror, err)
		}
	}
	outcome.Downloaded = outcome.Err == nil
	if !outcome.Downloaded {
		return nil, outcome, ctx.Err()
	}
	return root, outcome, store(f.Cache, outcome.Name, data)
}

func (f Fetcher) downloadSchema(ctx context.Context, address string) (data []byte, root *label.Node, err error) {
	if data, err = f.download(ctx, address); err != nil {
		return nil, nil, err
	}
	if root, err = parse(func() ([]byte, error) { return data, nil }, isAnySchema); err != nil {
		err = fmt.Errorf("what the server sent is no schema: %w", err)
	}
	return data, root, err
}

// store renames a finished file into place, so that no run reads half of one.
func store(folder, name string, data []byte) (err error) {
	defer func() {
		if err != nil {
			err = fault.Machine("cannot write the schema cache: %w", err)
		}
	}()
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	partial, err := os.CreateTemp(folder, ".partial-*")
	if err != nil {
		return err
	}
	defer os.Remove(partial.Name())
	_, err = partial.Write(data)
	if err = errors.Join(err, partial.Chmod(0o644), partial.Sync(), partial.Close()); err != nil {
		return err
	}
	return os.Rename(partial.Name(), filepath.Join(folder, name))
}
