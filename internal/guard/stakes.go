package guard

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

// maxListed is how many of each kind a refusal names.
const maxListed = 20

// tally counts things, and keeps the first few.
type tally struct {
	count int
	first []string
}

func (t *tally) add(item string) {
	if slices.Contains(t.first, item) {
		return
	}
	t.count++
	if len(t.first) < maxListed {
		t.first = append(t.first, item)
	}
}

// stakes is what a site would lose.
type stakes struct {
	// replaced completes a sentence about a place that holds something else altogether.
	replaced string

	products, members, folders, files, emptied, changed, frozen tally
}

const (
	anotherArchive = "holds an archive that has no product in common with this one"
	keepOldData    = "Restore them, and add the new data as a new version or, in PDS3, as a new product."
)

// addChanges adds those that mend no finding, with a prefix before their paths.
func (s *stakes) addChanges(ctx context.Context, suspects []Change, options Options, prefix string) (err error) {
	var mending map[string]bool
	if options.Mending != nil && len(suspects) > 0 {
		if mending, err = options.Mending(ctx, suspects); err != nil {
			return err
		}
	}
	for _, each := range slices.CompactFunc(suspects, func(x, y Change) bool { return x.Path == y.Path }) {
		if !mending[each.Path] {
			s.changed.add(prefix + each.Path + " of " + each.LIDVID)
		}
	}
	return nil
}

// refusal is nil if nothing is at stake.
func (s *stakes) refusal(place string) error {
	var list strings.Builder
	for _, kind := range []struct {
		tally
		what, fix string
	}{
		{
			s.products, "Published LIDVIDs that would go",
			"Give every release as an input, mend broken labels, and keep old versions beside new ones.",
		},
		{s.members, "Sites that would leave the portal", "Give all its sites."},
		{
			s.folders, "Folders that would pass to another bundle",
			"Build into the folder of the published site, which keeps each bundle in its place.",
		},
		{s.files, "Archived files that would go", "Put them back, or add those that no label describes to also_publish in pdssite.toml."},
		{s.emptied, "Archived files that would be emptied", "Restore them."},
		{s.changed, "Data files that would get other bytes, though their labels are unchanged", keepOldData},
		{s.frozen, "Data that would change under a published LIDVID", keepOldData},
	} {
		if kind.count == 0 {
			continue
		}
		fmt.Fprintf(&list, "%s (%d):\n", kind.what, kind.count)
		for _, item := range kind.first {
			fmt.Fprintf(&list, "  %s\n", fault.Printable(item))
		}
		if more := kind.count - len(kind.first); more > 0 {
			fmt.Fprintf(&list, "  and %d more\n", more)
		}
		if s.replaced == "" {
			fmt.Fprintln(&list, kind.fix)
		}
	}
	if list.Len() == 0 && s.replaced == "" {
		return nil
	}
	advice := "If the loss is meant, add --allow-removal."
	if s.replaced != "" {
		advice = "Give another destination or, to replace it, add --allow-removal."
	}
	return fault.Input("%s %s, so it was left as it was.\n%s%s", place, cmp.Or(s.replaced, "would lose what it has published"), &list, advice)
}
