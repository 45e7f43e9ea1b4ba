package previous

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/relate"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/internal/guard"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Mending returns the paths of those changes to published data that mend a finding, for every
// product that describes them. That is so where the label's MD5 is the new file's, or else
// where checking the published copy, in one of the places, again gives more findings than the new file has.
func Mending(
	ctx context.Context, a *archive.Archive, places []string, reading read.Options, changes []guard.Change,
) (map[string]bool, error) {
	mending := map[string]bool{}
	var doubtful []guard.Change
	for _, change := range changes {
		vouched, err := isVouchedFor(a, change)
		if err != nil {
			return nil, err
		}
		mending[change.Path] = true
		if !vouched {
			doubtful = append(doubtful, change)
		}
	}
	if len(doubtful) == 0 {
		return mending, nil
	}
	copies, err := checkCopies(ctx, a, places, reading, doubtful)
	if err != nil {
		return nil, err
	}
	if copies != nil {
		defer copies.Close()
	}
	for _, change := range doubtful {
		better, err := isBetter(ctx, a, copies, change)
		if err != nil {
			return nil, err
		}
		mending[change.Path] = mending[change.Path] && better
	}
	return mending, nil
}

func isVouchedFor(a *archive.Archive, change guard.Change) (bool, error) {
	product := a.WithID(change.LIDVID)
	doc, _, err := product.File.ReadLabel()
	if err != nil {
		return false, err
	}
	outline, err := a.Outline(product)
	if err != nil {
		return false, err
	}
	for i, described := range validate.Files(doc.Root) {
		if i < len(outline.Files) && isAt(outline.Files[i].Path, change) {
			return described.MD5() != "" && described.MD5() == outline.Files[i].MD5, nil
		}
	}
	return false, nil
}

// checkCopies reads the labels in those places, and the data of the changed products. It
// returns nil if there are none.
func checkCopies(
	ctx context.Context, a *archive.Archive, places []string, reading read.Options, changes []guard.Change,
) (*archive.Archive, error) {
	changed := map[string]bool{}
	for _, change := range changes {
		changed[change.LIDVID] = true
	}
	options := read.Options{
		Jobs: reading.Jobs, Severities: reading.Severities, NoContent: reading.NoContent, ChecksOnly: true, Unjudged: true,
		ReadsData: func(id lidvid.ID) bool { return changed[id.String()] },
		Progress:  func(_ string, done, total int) { reading.Progress("Checking the published copies", done, total) },
	}
	for _, place := range places {
		if _, err := os.Stat(place); err == nil {
			options.Inputs = append(options.Inputs, place)
		}
	}
	if options.Inputs == nil {
		return nil, nil
	}
	copies, against, err := read.Input(ctx, options)
	if errors.Is(err, read.ErrNoLabels) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	copies.Previous = a.Previous.Shared()
	if err := relate.Products(ctx, copies, against, options.Progress); err != nil {
		return nil, errors.Join(err, copies.Close())
	}
	return copies, nil
}

// isBetter wants fewer findings, and none of a new kind.
func isBetter(ctx context.Context, a, copies *archive.Archive, change guard.Change) (bool, error) {
	if copies == nil || copies.WithID(change.LIDVID) == nil {
		return false, nil
	}
	old, err := fileOf(copies, change)
	if old == nil {
		return false, err
	}
	next, err := fileOf(a, change)
	if next == nil {
		return false, err
	}
	// A copy that has been damaged since has findings which the published file never had.
	if sum, err := archive.Measure(ctx, old); err != nil || !change.Replaces(sum) {
		return false, err
	}
	before, err := dataFindings(copies, change.LIDVID)
	if err != nil {
		return false, err
	}
	after, err := dataFindings(a, change.LIDVID)
	if err != nil {
		return false, err
	}
	fewer := false
	for code, count := range before {
		fewer = fewer || after[code] < count
	}
	for code, count := range after {
		if count > before[code] || next.Size < old.Size && slices.Contains(signsOfACut, code) {
			return false, nil
		}
	}
	return fewer, nil
}

// fileOf returns nil for a file that is absent.
func fileOf(a *archive.Archive, change guard.Change) (*input.File, error) {
	product := a.WithID(change.LIDVID)
	facts, err := a.Facts(product)
	for _, described := range facts.Files {
		if isAt(described.Path, change) {
			return a.FileOf(product, described), nil
		}
	}
	return nil, err
}

// isAt compares two paths of one product's file, of which one may start higher up or have moved.
func isAt(path string, change guard.Change) bool {
	x, y := layout.WithoutSuperseded("/"+path), layout.WithoutSuperseded("/"+change.Path)
	return path != "" && (strings.HasSuffix(x, y) || strings.HasSuffix(y, x))
}

// signsOfACut are what a file has that lost its faults only by losing its end.
var signsOfACut = []finding.Code{validate.FileSizeMismatch, content.ObjectPastEnd, content.TableRecordCount, validate.InventoryRecordCount}

// dataFamilies are the findings that other bytes in a data file can change.
var dataFamilies = []finding.Code{"array.*", "encoding.*", "file.*", "integrity.*", "inventory.*", "object.*", "table.*", "text.*"}

func dataFindings(a *archive.Archive, id string) (map[finding.Code]int64, error) {
	findings, err := a.FindingsOf(a.WithID(id))
	counts := map[finding.Code]int64{}
	for _, f := range findings {
		if f.Severity != finding.Note && slices.Contains(dataFamilies, f.Code.Family()) {
			counts[f.Code] += f.Count()
		}
	}
	return counts, err
}
