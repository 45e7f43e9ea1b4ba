package guard

import (
	"context"
	"crypto/md5"
	"encoding/hex"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

// judgeChanges takes the files that would get other bytes. A label may be edited, and so
// may a file that no label describes. Data may change only together with their label.
func (c *comparison) judgeChanges(ctx context.Context, changed []difference) error {
	owners, err := c.next.ownersOf(ctx, changed)
	if err != nil || len(changed) == 0 {
		return err
	}
	oldContents := c.old.labelsAmong(owners)
	var suspects []Change
	for _, each := range changed {
		now, _ := c.next.archived(each.path)
		published := slices.DeleteFunc(slices.Clone(owners[path.Base(each.path)]), func(o owner) bool {
			return o.content != now || !o.mayLieAt(each.path) || !c.old.hasPage(o.id)
		})
		unchanged := slices.DeleteFunc(slices.Clone(published), func(o owner) bool { return !oldContents[o.label] })
		switch {
		case now == empty && !each.moved:
			c.stakes.emptied.add(each.path)
		case c.FrozenData && len(published) > 0:
			c.stakes.frozen.add(each.path + " of " + published[0].id)
		default:
			for _, o := range unchanged {
				suspects = append(suspects, Change{Path: each.path[len(archivePrefix):], LIDVID: o.id, was: each.was})
			}
		}
	}
	if err := c.stakes.addChanges(ctx, suspects, c.Options, archivePrefix); err != nil {
		return err
	}
	if c.FrozenData {
		return c.findExchangedData(ctx, changed)
	}
	return nil
}

// labelsAmong says of each owner's label whether the site has its bytes, under any path.
func (s *side) labelsAmong(owners map[string][]owner) map[content]bool {
	had := map[content]bool{}
	for _, some := range owners {
		for _, o := range some {
			had[o.label] = false
		}
	}
	for _, table := range []contents{s.sums, s.hosted} {
		for _, sum := range table {
			if _, wanted := had[sum]; wanted {
				had[sum] = true
			}
		}
	}
	return had
}

// findExchangedData finds the edited labels that describe other files than they did.
func (c *comparison) findExchangedData(ctx context.Context, changed []difference) error {
	if c.old.index == nil {
		return nil
	}
	type described struct{ id, name string }
	names, now := baseNames(changed), map[described]bool{}
	err := eachWith(ctx, c.next.index, field.LabelName, names, func(record field.Record) {
		for _, name := range record.Values(field.DataName) {
			now[described{record.First(field.LIDVID), strings.ToLower(name)}] = true
		}
	})
	if err != nil {
		return err
	}
	err = eachWith(ctx, c.old.index, field.LabelName, names, func(record field.Record) {
		id := record.First(field.LIDVID)
		for _, name := range record.Values(field.DataName) {
			if c.next.hasPage(id) && !now[described{id, strings.ToLower(name)}] {
				c.stakes.frozen.add(name + ", which " + id + " would no longer describe")
			}
		}
	})
	if isDamage(err) {
		return nil // the files themselves have been compared
	}
	return err
}

// owner is a product as it describes one file.
type owner struct {
	id, url        string
	label, content content
}

// mayLieAt is sure only of a file in the site. A host's address need not have the whole path.
func (o owner) mayLieAt(file string) bool {
	return !strings.HasPrefix(o.url, archivePrefix) || o.url == layout.Escape(file)
}

// ownersOf returns the products that describe files of these names, by name.
func (s *side) ownersOf(ctx context.Context, files []difference) (map[string][]owner, error) {
	owners := map[string][]owner{}
	seen := map[string]bool{}
	err := eachWith(ctx, s.index, field.DataName, baseNames(files), func(record field.Record) {
		id := strings.Clone(record.First(field.LIDVID))
		if seen[id] {
			return
		}
		seen[id] = true
		urls, sums := record.Values(field.DataURL), record.Values(field.DataMD5)
		for i, name := range record.Values(field.DataName) {
			name = strings.Clone(name)
			owners[name] = append(owners[name], owner{id, strings.Clone(urls[i]), parse(record.First(field.LabelMD5)), parse(sums[i])})
		}
	})
	return owners, err
}

func parse(digits string) content {
	sum, err := hex.DecodeString(digits)
	if err != nil || len(sum) != md5.Size {
		return 0
	}
	return contentOf([md5.Size]byte(sum))
}

func baseNames(files []difference) (names []string) {
	for _, each := range files {
		names = append(names, path.Base(each.path))
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// eachWith visits the records that have one of the values in a field.
func eachWith(ctx context.Context, ix *index.Index, name string, values []string, visit func(field.Record)) error {
	const atOnce = 500
	for some := range slices.Chunk(values, atOnce) {
		var either query.Or
		for _, value := range some {
			either = append(either, query.Equal{Field: name, Pattern: query.Literal(value)})
		}
		matches, err := ix.Match(ctx, either)
		if err != nil {
			return err
		}
		hits, err := matches.Page(ctx, index.Page{Limit: matches.Count()})
		if err != nil {
			return err
		}
		for batch := range slices.Chunk(hits, atOnce) {
			records, err := ix.Properties(ctx, batch)
			if err != nil {
				return err
			}
			for _, record := range records {
				visit(record)
			}
		}
	}
	return nil
}
