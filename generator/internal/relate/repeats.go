package relate

import (
	"cmp"
	"context"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/input"
)

// markRepeats finds the duplicates that are only the same product delivered again.
func markRepeats(ctx context.Context, a *archive.Archive) error {
	for _, product := range a.Labels {
		if product.Origin != archive.Duplicate || product.Is(archive.Repeat) {
			continue
		}
		keeper := keeperOf(a, product)
		if a.RootOf(keeper) == a.RootOf(product) {
			continue
		}
		same, err := haveSameBytes(ctx, a, keeper, product)
		if err != nil {
			return err
		} else if same {
			product.State |= archive.Repeat
		}
	}
	return nil
}

// keeperOf returns the product that keeps a duplicate's LIDVID.
func keeperOf(a *archive.Archive, duplicate *archive.Product) *archive.Product {
	keeper := a.Find(duplicate.ID)
	if duplicate.ID.VID == "" {
		return keeper.Versions()[0] // where a label without a version sorts
	}
	return keeper
}

// piece is a label, or a file that it describes.
type piece struct {
	// path is within the product's root.
	path string
	// file is nil where it is absent, and sum is empty where it has not been measured.
	file *input.File
	sum  string
}

// piecesOf returns a product's label and then its files. Where data are not to be
// read, a label's word for a checksum is taken.
func piecesOf(a *archive.Archive, product *archive.Product) ([]piece, error) {
	facts, err := a.Facts(product)
	pieces := []piece{{product.File.Path(), product.File, facts.MD5}}
	for _, described := range facts.Files {
		each := piece{path: described.Path, file: a.FileOf(product, described)}
		if described.Measured || described.Unread {
			each.sum = described.MD5
		}
		pieces = append(pieces, each)
	}
	return pieces, err
}

// checksum is empty for a file that cannot be read, which has a finding of its own.
func (p piece) checksum(ctx context.Context) string {
	if p.sum == "" {
		p.sum, _ = archive.Measure(ctx, p.file)
	}
	return p.sum
}

// haveSameBytes lets the later delivery leave out files.
func haveSameBytes(ctx context.Context, a *archive.Archive, keeper, other *archive.Product) (bool, error) {
	kept, failed := piecesOf(a, keeper)
	again, err := piecesOf(a, other)
	same := slices.EqualFunc(kept, again, func(x, y piece) bool {
		if y.file == nil || x.file == y.file {
			return true
		} else if x.file == nil || x.file.Size != y.file.Size {
			return false
		}
		sum := x.checksum(ctx)
		return sum != "" && sum == y.checksum(ctx)
	})
	return same, cmp.Or(failed, err, ctx.Err())
}
