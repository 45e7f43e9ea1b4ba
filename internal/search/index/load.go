package index

import (
	"context"
	"errors"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// roundSize is the most leaves that a scan loads at once. It bounds the memory
// that a query over a huge field needs.
const roundSize = 64

// maxWarmed is the most leaves that are loaded ahead. They fit in the cache.
const maxWarmed = 8 * roundSize

var errMisnamed = errors.New("its content does not match its name")

// ref names a shard.
type ref struct {
	segment *segment
	hash    string
}

func (r ref) path() string {
	return r.segment.Root + shard.Path(r.hash)
}

// lookup is a span of keys in one tree of one segment.
type lookup struct {
	segment *segment
	tree    shard.TreeID
	span    shard.Span
	// endsOnly marks a lookup whose inner leaves summaries will stand in for.
	endsOnly bool
	// summarises is set in a lookup of summaries, to that of their values.
	summarises *lookup
	// leaves is set by locate: the blocks that may hold the span, in order.
	leaves []ref
	// lastKey is the key that its branch gives the last of the leaves.
	lastKey string
	// continued counts the leaves that have the key of the one before.
	continued int
}

// summariesHelp is false where leaves hold little but the long sets of a few
// values: their summaries are as large as they are, and cost a further round.
func (l *lookup) summariesHelp() bool {
	return len(l.leaves) > 2 && l.span != shard.Exact(l.span.From) && 2*l.continued < len(l.leaves)
}

// lookups returns a lookup of the span for each segment.
func (ix *Index) lookups(tree shard.TreeID, span shard.Span) []*lookup {
	list := make([]*lookup, len(ix.segments))
	for i, segment := range ix.segments {
		list[i] = &lookup{segment: segment, tree: tree, span: span}
	}
	return list
}

// load returns blocks, fetching all that are not cached in one round.
func (ix *Index) load(ctx context.Context, refs []ref) ([]shard.Block, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	blocks := make([]shard.Block, len(refs))
	var paths []string
	var waiting map[string][]int
	for i, each := range refs {
		var found bool
		if blocks[i], found = ix.cache.get(each); !found {
			if waiting == nil {
				waiting = map[string][]int{}
			}
			path := each.path()
			waiting[path] = append(waiting[path], i)
			if len(waiting[path]) == 1 {
				paths = append(paths, path)
			}
		}
	}
	if len(paths) == 0 {
		return blocks, nil
	}
	files, err := ix.store.Fetch(ctx, paths)
	if err != nil {
		return nil, err
	}
	for i, path := range paths {
		block, err := ix.admit(refs[waiting[path][0]], files[i])
		if err != nil {
			return nil, &DamagedError{path, err}
		}
		for _, at := range waiting[path] {
			blocks[at] = block
		}
	}
	return blocks, nil
}

func (ix *Index) admit(from ref, data []byte) (shard.Block, error) {
	if shard.Hash(data) != from.hash {
		return nil, errMisnamed
	}
	block, weight, err := shard.Decode(data, from.segment.Segment)
	if err == nil {
		ix.cache.put(from, block, weight)
	}
	return block, err
}

// locate descends to the leaves of all the lookups, a level in each round.
func (ix *Index) locate(ctx context.Context, lookups []*lookup) error {
	for _, each := range lookups {
		each.leaves, each.continued = nil, 0
		each.descend(each.segment.Trees[each.tree].Top)
	}
	for level := 0; ; level++ {
		var branches []ref
		for _, each := range lookups {
			if each.segment.Trees[each.tree].Height > level {
				branches = append(branches, each.leaves...)
			}
		}
		if len(branches) == 0 {
			return ctx.Err()
		}
		blocks, err := ix.load(ctx, branches)
		if err != nil {
			return err
		}
		for _, each := range lookups {
			if each.segment.Trees[each.tree].Height <= level {
				continue
			}
			count := len(each.leaves)
			each.leaves, each.continued = nil, 0
			for i, block := range blocks[:count] {
				if !each.descend(block) {
					return &DamagedError{branches[i].path(), errors.New("it is no branch")}
				}
			}
			blocks, branches = blocks[count:], branches[count:]
		}
	}
}

func (l *lookup) descend(branch shard.Block) bool {
	children := branch.Children(l.span)
	for _, child := range children {
		if len(l.leaves) > 0 && child.Key == l.lastKey {
			l.continued++
		}
		l.leaves, l.lastKey = append(l.leaves, ref{l.segment, child.Label}), child.Key
	}
	return children.IsBranch()
}

// warm locates the lookups and caches their first leaves, so that the scans
// that follow, one after another, find what they need without further rounds.
func (ix *Index) warm(ctx context.Context, lookups []*lookup) error {
	if err := ix.locate(ctx, lookups); err != nil {
		return err
	}
	var refs []ref
	seen := map[ref]bool{}
	for _, each := range lookups {
		if each.summarises != nil && !each.summarises.summariesHelp() {
			continue
		}
		leaves := each.leaves[:min(len(each.leaves), roundSize)]
		if each.endsOnly && each.summariesHelp() {
			leaves = []ref{leaves[0], each.leaves[len(each.leaves)-1]}
		}
		for _, leaf := range leaves {
			if !seen[leaf] && len(refs) < maxWarmed {
				refs, seen[leaf] = append(refs, leaf), true
			}
		}
	}
	_, err := ix.load(ctx, refs)
	return err
}

// scan visits the entries of each lookup in turn, in key order.
func (ix *Index) scan(ctx context.Context, lookups []*lookup, visit func(*lookup, *shard.Entry)) error {
	if err := ix.locate(ctx, lookups); err != nil {
		return err
	}
	return ix.scanLocated(ctx, lookups, visit)
}

func (ix *Index) scanLocated(ctx context.Context, lookups []*lookup, visit func(*lookup, *shard.Entry)) error {
	var refs []ref
	var owners []*lookup
	for _, each := range lookups {
		for _, leaf := range each.leaves {
			refs, owners = append(refs, leaf), append(owners, each)
		}
	}
	for len(refs) > 0 {
		count := roundLength(refs)
		blocks, err := ix.load(ctx, refs[:count])
		if err != nil {
			return err
		}
		for i, block := range blocks {
			entries := block.Within(owners[i].span)
			for j := range entries {
				visit(owners[i], &entries[j])
			}
		}
		refs, owners = refs[count:], owners[count:]
	}
	return nil
}

// roundLength returns how many of the refs to load at once. Neighbouring lookups
// often share a leaf, which then counts once.
func roundLength(refs []ref) int {
	distinct := 0
	for i := range refs {
		if i == 0 || refs[i] != refs[i-1] {
			distinct++
			if distinct > roundSize {
				return i
			}
		}
	}
	return len(refs)
}
