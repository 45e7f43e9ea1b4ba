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

// Merge lays each bundle's releases over one another, for a site. Where they differ on a
// path, the newest product keeps it, and each other moves whole, to a folder that follows
// from its LIDVID alone. Paths that differ only in letter case count as one.
func Merge(ctx context.Context, a *archive.Archive) error {
	for _, folder := range a.Folders {
		if len(folder.Releases) == 1 {
			continue
		}
		m := &merger{
			Archive: a, folder: folder, claims: map[string]int{}, folders: map[string]string{},
			files: map[string]*input.File{}, holders: map[string]piece{}, moves: map[*archive.Product]archive.Move{},
		}
		if err := m.merge(ctx); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// merger settles one folder. The paths of its pieces are below the site's archive folder.
type merger struct {
	*archive.Archive
	folder *archive.Folder
	// claims counts the pieces that want each path, and folders has the first spelling
	// of each folder. Both go by input.Fold, as holders does.
	claims  map[string]int
	folders map[string]string
	// holders has the piece that keeps each contested path, which may be an absent one.
	holders map[string]piece

	files map[string]*input.File
	moves map[*archive.Product]archive.Move
}

// claimant is a product that has a piece at a contested path.
type claimant struct {
	*archive.Product
	pieces []piece
	// release is the latest that holds this version or a lower one.
	release int
}

func (m *merger) merge(ctx context.Context) error {
	m.unifyFolders()
	loose := m.looseFiles()
	for _, each := range loose {
		m.claims[input.Fold(each.path)]++
	}
	err := m.eachProduct(func(_ *archive.Product, pieces []piece) {
		for _, each := range pieces {
			m.claims[input.Fold(each.path)]++
		}
	})
	if err != nil {
		return err
	}
	claimants, err := m.placeUncontested()
	if err != nil {
		return err
	}
	for _, c := range claimants {
		m.placeClaimant(ctx, c)
	}
	for _, each := range slices.Backward(loose) {
		m.placeLoose(ctx, each)
	}
	m.folder.Merge(m.files, m.moves)
	placeLabels(m.Archive)
	return nil
}

// unifyFolders gives each folder the spelling of the first release that has it.
func (m *merger) unifyFolders() {
	for _, root := range m.folder.Releases {
		var last *input.Folder
		for file := range root.Input.Files() {
			if file.Folder != last && archive.IsPublished(file) {
				last = file.Folder
				m.spell(path.Dir(root.Place(file.Path())))
			}
		}
	}
}

func (m *merger) spell(folder string) string {
	key := input.Fold(folder)
	if m.folders[key] == "" {
		m.folders[key] = folder
		if parent := path.Dir(folder); parent != "." {
			m.folders[key] = m.spell(parent) + "/" + path.Base(folder)
		}
	}
	if m.folders[key] != folder {
		m.folder.Respell(folder, m.folders[key])
	}
	return m.folders[key]
}

// looseFiles returns, oldest first, the published files that are no piece of any product.
func (m *merger) looseFiles() (loose []piece) {
	for _, root := range m.folder.Releases {
		for file := range root.Input.Files() {
			if archive.IsPublished(file) && !file.Has(archive.MarkProduct|archive.MarkDescribed) {
				loose = append(loose, piece{path: root.Place(file.Path()), file: file})
			}
		}
	}
	return loose
}

// eachProduct visits those of the folder. One that was delivered again is there once, where it was first.
func (m *merger) eachProduct(visit func(*archive.Product, []piece)) error {
	borrowed := map[string]bool{}
	for _, product := range m.Labels {
		root := m.RootOf(product)
		if root.Folder != m.folder || product.Is(archive.Foreign) {
			continue
		}
		if product.Is(archive.Repeat) {
			id := product.ID.String()
			if m.RootOf(keeperOf(m.Archive, product)).Folder == m.folder || borrowed[id] {
				continue
			}
			borrowed[id] = true
		}
		pieces, err := piecesOf(m.Archive, product)
		if err != nil {
			return err
		}
		pieces = slices.DeleteFunc(pieces, func(each piece) bool { return each.path == "" })
		for i := range pieces {
			pieces[i].path = root.Place(pieces[i].path)
		}
		visit(product, pieces)
	}
	return nil
}

func (m *merger) isContested(each piece) bool {
	key := input.Fold(each.path)
	return m.claims[key] > 1 || m.folders[key] != ""
}

// placeUncontested returns the other products, in the order of their right to a path.
func (m *merger) placeUncontested() (claimants []claimant, err error) {
	err = m.eachProduct(func(product *archive.Product, pieces []piece) {
		if !slices.ContainsFunc(pieces, m.isContested) {
			m.place(pieces, archive.Move{})
			return
		}
		c := claimant{Product: product, pieces: pieces, release: m.RootOf(product).Release}
		versions := product.Versions()
		for _, version := range versions[:slices.Index(versions, product)] {
			if lower := m.RootOf(version); lower.Folder == m.folder {
				c.release = max(c.release, lower.Release)
			}
		}
		claimants = append(claimants, c)
	})
	slices.SortStableFunc(claimants, func(x, y claimant) int {
		return cmp.Or(cmp.Compare(x.Origin, y.Origin), y.release-x.release, archive.CompareIDs(y.Product, x.Product))
	})
	return claimants, err
}

func (m *merger) place(pieces []piece, move archive.Move) {
	for _, each := range pieces {
		if each.file != nil {
			m.files[move.Apply(each.path)] = each.file
		}
	}
}

// placeClaimant lets a product whose file is missing keep that path empty, or it would get another's data.
func (m *merger) placeClaimant(ctx context.Context, c claimant) {
	if slices.ContainsFunc(c.pieces, func(each piece) bool { return m.isTaken(ctx, each) }) {
		m.moves[c.Product] = c.move()
		m.place(c.pieces, m.moves[c.Product])
		return
	}
	m.place(c.pieces, archive.Move{})
	for _, each := range c.pieces {
		m.holders[input.Fold(each.path)] = each
	}
}

func (m *merger) placeLoose(ctx context.Context, loose piece) {
	if !m.isTaken(ctx, loose) {
		m.files[loose.path], m.holders[input.Fold(loose.path)] = loose.file, loose
		return
	}
	folder, name := path.Split(loose.path)
	m.files[folder+layout.Superseded("file", cmp.Or(loose.checksum(ctx), loose.file.Shown()))+name] = loose.file
}

// isTaken reports whether a folder, or a file with other bytes or another spelling, has a piece's path.
func (m *merger) isTaken(ctx context.Context, each piece) bool {
	key := input.Fold(each.path)
	holder, held := m.holders[key]
	switch {
	case m.folders[key] != "" || held && holder.path != each.path:
		return true
	case !held || holder.file != nil && holder.file == each.file:
		return false
	case holder.file == nil || each.file == nil:
		return holder.sum != each.sum || holder.sum == "" && holder.file != each.file
	}
	holder.sum = holder.checksum(ctx)
	m.holders[key] = holder
	return holder.sum == "" || holder.sum != each.checksum(ctx)
}

// move starts at the deepest folder that holds all the product's files, so that its
// label still leads to them. A folder's name may have no period.
func (c claimant) move() archive.Move {
	from := path.Dir(c.pieces[0].path) + "/"
	key := c.ID.String()
	for _, each := range c.pieces {
		for !strings.HasPrefix(each.path, from) {
			from = path.Dir(path.Dir(from)) + "/"
		}
		if c.Origin != archive.Labelled { // it has no LIDVID of its own
			key += each.sum
		}
	}
	return archive.Move{From: from, To: from + layout.Superseded("v"+strings.ReplaceAll(c.ID.VID, ".", "_"), key)}
}
