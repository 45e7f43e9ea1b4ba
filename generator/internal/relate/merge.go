package relate

import (
	"cmp"
	"context"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/layout"
)

// supersededDir holds, beside its old place, what a later release has replaced.
const supersededDir = "superseded/"

// Merge lays each bundle's releases over one another, for a site. Every path that
// any of them has is kept. Where they differ on one, the newest product keeps it,
// and each other moves whole, to a folder that follows from its LIDVID alone.
func Merge(ctx context.Context, a *archive.Archive) error {
	for _, folder := range a.Folders {
		if len(folder.Releases) == 1 {
			continue
		}
		m := &merger{Archive: a, files: map[string]*input.File{}, rivals: map[string][]*input.File{}, sums: map[*input.File]string{}}
		if err := m.mergeFolder(ctx, folder); err != nil {
			return err
		}
	}
	return ctx.Err()
}

type merger struct {
	*archive.Archive
	// files has the one at each path, and rivals all of a path that several releases have, oldest first.
	files  map[string]*input.File
	rivals map[string][]*input.File
	// sums has the checksums of rivals.
	sums map[*input.File]string
}

// claimant is a product that has a file at a path which several releases have.
type claimant struct {
	*archive.Product
	pieces []piece
	// release is the latest that holds this version or a lower one.
	release int
}

func (m *merger) mergeFolder(ctx context.Context, folder *archive.Folder) error {
	for _, root := range folder.Releases {
		for file := range root.Input.Files() {
			path := root.Place(file.Path())
			if earlier := m.files[path]; earlier != nil {
				if m.rivals[path] == nil {
					m.rivals[path] = []*input.File{earlier}
				}
				m.rivals[path] = append(m.rivals[path], file)
			}
			m.files[path] = file
		}
	}
	claimants, err := m.findClaimants(folder)
	if err != nil {
		return err
	}
	for _, rivals := range m.rivals {
		for _, file := range rivals {
			m.sums[file] = cmp.Or(piece{file: file, sum: m.sums[file]}.checksum(ctx), file.Shown())
		}
	}
	moves, kept := m.settle(claimants)
	for path, rivals := range m.rivals {
		// What no label describes is not lost either.
		for _, file := range rivals {
			if sum := m.sums[file]; sum != m.sums[m.files[path]] && !kept[[2]string{path, sum}] {
				m.files[strings.TrimSuffix(path, file.Name())+supersededDir+layout.Stem("file", sum)+"/"+file.Name()] = file
			}
		}
	}
	folder.Merge(m.files, moves)
	placeLabels(m.Archive)
	return nil
}

// findClaimants returns them in the order of their right to a path, and notes the checksums that reading measured.
func (m *merger) findClaimants(folder *archive.Folder) (claimants []claimant, err error) {
	for _, product := range m.Labels {
		root := m.RootOf(product)
		if root.Folder != folder || len(m.rivals) == 0 {
			continue
		}
		c := claimant{Product: product, release: root.Release}
		if c.pieces, err = piecesOf(m.Archive, product); err != nil {
			return nil, err
		}
		contested := false
		for _, each := range c.pieces {
			if each.file != nil && m.rivals[root.Place(each.path)] != nil {
				contested, m.sums[each.file] = true, cmp.Or(each.sum, m.sums[each.file])
			}
		}
		if !contested || product.Is(archive.Repeat|archive.Foreign) {
			continue
		}
		for _, version := range product.Versions[:max(slices.Index(product.Versions, product), 0)] {
			if lower := m.RootOf(version); lower.Folder == folder {
				c.release = max(c.release, lower.Release)
			}
		}
		claimants = append(claimants, c)
	}
	slices.SortStableFunc(claimants, func(x, y claimant) int {
		return cmp.Or(cmp.Compare(x.Origin, y.Origin), y.release-x.release, archive.CompareIDs(y.Product, x.Product))
	})
	return claimants, nil
}

// settle returns the products that must move, and which contents of which paths go with them.
func (m *merger) settle(claimants []claimant) (moves map[*archive.Product]archive.Move, kept map[[2]string]bool) {
	moves, kept = map[*archive.Product]archive.Move{}, map[[2]string]bool{}
	taken := map[string]bool{}
	for _, c := range claimants {
		root := m.RootOf(c.Product)
		lost := slices.ContainsFunc(c.pieces, func(each piece) bool {
			path := root.Place(each.path)
			return each.file != nil && taken[path] && m.sums[m.files[path]] != m.sums[each.file]
		})
		if lost {
			moves[c.Product] = c.move(root)
		}
		for _, each := range c.pieces {
			switch path := root.Place(each.path); {
			case each.file == nil:
			case lost:
				move := moves[c.Product]
				m.files[move.To+strings.TrimPrefix(path, move.From)], kept[[2]string{path, m.sums[each.file]}] = each.file, true
			case m.rivals[path] != nil:
				m.files[path], taken[path] = each.file, true
			}
		}
	}
	return moves, kept
}

// move starts at the deepest folder that holds all the product's files, so that its
// label still leads to them. A folder's name may have no period.
func (c claimant) move(root *archive.Root) archive.Move {
	from := root.Place(c.File.Folder.Join(""))
	key := c.ID.String()
	for _, each := range c.pieces {
		for each.path != "" && !strings.HasPrefix(root.Place(each.path), from) {
			from = path.Dir(path.Dir(from)) + "/"
		}
		if c.Origin != archive.Labelled { // it has no LIDVID of its own
			key += each.sum
		}
	}
	return archive.Move{From: from, To: from + supersededDir + layout.Stem("v"+strings.ReplaceAll(c.ID.VID, ".", "_"), key) + "/"}
}
