package generator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/mend"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/report"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/fault"
)

// writeReport leaves out the findings that are less severe than least, if that is set.
func (o ValidateOptions) writeReport(ctx context.Context, a *archive.Archive, least finding.Severity) error {
	findings := func(yield func(Finding, error) bool) {
		for located, err := range a.Findings() {
			if err == nil {
				err = ctx.Err()
			}
			if (err != nil || located.Severity.AtLeast(least)) && !yield(located.Finding, err) {
				return
			}
		}
	}
	if o.Report == nil {
		return nil
	}
	switch summary := a.Summary.Showing(least); {
	case o.Format == "json" && o.ListProducts:
		return report.JSON(o.Report, summary, findings, verdicts(a))
	case o.Format == "json":
		return report.JSON(o.Report, summary, findings, nil)
	case o.Format == "junit":
		return report.JUnit(o.Report, summary)
	default:
		return errors.Join(report.Evidence(o.Report, summary.Evidence), report.Text(o.Report, summary, finding.MaxExamples))
	}
}

func verdicts(a *archive.Archive) iter.Seq2[report.Product, error] {
	return func(yield func(report.Product, error) bool) {
		for _, p := range a.Labels {
			listed := report.Product{
				File: p.File.Shown(), LIDVID: p.ID.String(), Verdict: finding.Verdict(p.Errors > 0, p.Unchecked), Errors: p.Errors,
				Warnings: p.Warnings,
			}
			if !p.Is(archive.Foreign|archive.Repeat) && !yield(listed, nil) {
				return
			}
		}
	}
}

// requirePatchApart refuses a patch that would lie within a folder of the input, or replace a label.
func (o ValidateOptions) requirePatchApart(places ...string) error {
	for _, place := range places {
		if o.Patch != "" && output.Contains(place, o.Patch) {
			return fault.Usage("the patch %s would be written into the input, which is never changed: give a place outside %s", o.Patch, place)
		}
	}
	return nil
}

// requirePatchFree refuses to replace any file but an earlier patch.
func (o ValidateOptions) requirePatchFree() error {
	const start = "--- "
	if info, err := os.Stat(o.Patch); err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return nil //nolint:nilerr // there is nothing to lose
	}
	file, err := os.Open(o.Patch)
	if err != nil {
		return fault.Machine("cannot write the patch: %w", err)
	}
	defer file.Close()
	if head, _ := io.ReadAll(io.LimitReader(file, int64(len(start)))); string(head) != start {
		return fault.Usage("%s is there already, and is no patch: give --patch the name of a new file to write", o.Patch)
	}
	return nil
}

func (o ValidateOptions) writePatch(a *archive.Archive) error {
	if len(a.Roots) > 1 {
		return fault.Usage("a patch is for one folder, but the inputs lie in %d: validate each by itself", len(a.Roots))
	}
	root := a.Roots[0]
	places := []string{root.Dir}
	if !root.Whole() {
		places = nil
		for file := range root.Folder.Files() {
			places = append(places, filepath.Join(root.Dir, strings.TrimPrefix(file.Path, root.Place(""))))
		}
	}
	if err := o.requirePatchApart(places...); err != nil {
		return err
	}
	file, err := os.Create(o.Patch)
	if err != nil {
		return fmt.Errorf("cannot write the patch: %w", err)
	}
	mended, err := mend.Write(file, a)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Truncate(o.Patch, 0) // half a patch would pass for a whole one
		return fmt.Errorf("cannot write the patch: %w", err)
	}
	if mended.Published > 0 {
		fmt.Fprintf(o.Log, "%s leaves out %s that the last release published, as other bytes need a new version_id first.\n",
			o.Patch, wording.Counted(mended.Published, "label"))
	}
	for _, each := range mended.Damaged {
		fmt.Fprintf(o.Log, "%s leaves out %s of %s, which %s: restore the file, or correct its label by hand.\n",
			o.Patch, fault.Printable(each.File), fault.Printable(each.Label), each.Why)
	}
	if mended.Values+mended.Inventories == 0 {
		fmt.Fprintf(o.Log, "There is no mechanical fix to make, so %s is empty.\n", o.Patch)
		return nil
	}
	folder := root.Dir
	if info, err := os.Stat(folder); err != nil || !info.IsDir() {
		folder = "the input's folder, once you have unpacked or downloaded " + root.Input.Given
	}
	changes := wording.Counted(mended.Values, "value") + " in " + wording.Counted(mended.Labels, "label")
	if mended.Inventories > 0 {
		changes += ", and the inventory of " + wording.Counted(mended.Inventories, "collection")
	}
	fmt.Fprintf(o.Log, "%s changes %s. Read it, then give it to `patch --binary -p1` in %s\n", o.Patch, changes, folder)
	if mended.TrustsData {
		fmt.Fprintln(o.Log, "warning:", mend.Caution)
	}
	return nil
}
