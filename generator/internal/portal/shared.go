package portal

import (
	"context"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/field"
)

// maxNamed is how many LIDVIDs a warning names.
const maxNamed = 20

// warn names the LIDVIDs that two sites hold with different bytes, and the sites that cannot be related.
func (r *reader) warn(ctx context.Context, a *archive.Archive, all []*archive.Product, warn func(format string, args ...any)) error {
	hidden := make([][]*archive.Product, len(r.members))
	for _, product := range all {
		if from := r.sources[product].member; product.Origin == archive.Duplicate {
			hidden[from] = append(hidden[from], product)
		}
	}
	for i, m := range r.members {
		lines, err := r.differing(ctx, a, hidden[i])
		if err != nil {
			return err
		}
		if count := len(lines); count > 0 {
			if count > maxNamed {
				lines = append(lines[:maxNamed], "and "+wording.Number(count-maxNamed)+" more")
			}
			warn("%s has other bytes than another site under %s, and the portal shows the other's:\n  %s",
				m.name, wording.Counted(count, "LIDVID"), strings.Join(lines, "\n  "))
		}
		if !m.related {
			warn("%s has no %s, so its memberships and context do not cross sites: build it again", m.name, layout.Relations)
		}
	}
	return nil
}

// differing returns a line for each duplicate whose label or data are not those of the product that keeps its LIDVID.
func (r *reader) differing(ctx context.Context, a *archive.Archive, duplicates []*archive.Product) (lines []string, err error) {
	for some := range slices.Chunk(duplicates, 500) {
		var keepers []*archive.Product
		for _, product := range some {
			keepers = append(keepers, a.WithID(product.ID.String()))
		}
		stored, err := r.stored(ctx, slices.Concat(some, keepers))
		if err != nil {
			return nil, err
		}
		for i, keeper := range keepers {
			own, kept := stored[i], stored[len(some)+i]
			if own.First(field.LabelMD5) != kept.First(field.LabelMD5) || !slices.Equal(own.Values(field.DataMD5), kept.Values(field.DataMD5)) {
				lines = append(lines, fault.Printable(keeper.ID.String())+" is in "+r.members[r.sources[keeper].member].name)
			}
		}
	}
	return lines, nil
}
