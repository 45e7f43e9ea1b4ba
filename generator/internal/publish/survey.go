package publish

import (
	"context"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/reuse"
)

// batch is consecutive products, whose pages and index entries are made and reused together.
type batch struct {
	first, end int
	keys
}

// batchBytes is how many bytes of labels a batch usually has. Small batches make
// an edit cheap, and large ones make the index's merge cheap. Tests lower it.
var batchBytes int64 = 6 << 20

// productBytes is as much of a label as costs what any product does, for its page and previews.
const productBytes = 6 << 10

type surveyed struct {
	outline archive.Outline
	keys
}

// survey looks at every product without its label's tree: for what its page and
// record depend on, and for its files.
func (p *publisher) survey(ctx context.Context) error {
	products := p.archive.Products
	p.recordKeys, p.fileNames = make([]reuse.Key, len(products)), make([]uint64, len(products))
	var records, pages reuse.Digest
	first, bytes := 0, int64(0)
	err := inChunks(ctx, p.Jobs, len(products), func(i int) (each surveyed, err error) {
		var content reuse.Digest
		content.Value(&products[i].Name)
		if each.outline, err = p.archive.Fingerprint(products[i], content.Text); err != nil {
			return each, err
		}
		g, err := p.gather(products[i], each.outline.References)
		each.keys = g.keys(content.Sum())
		return each, err
	}, func(i int, each surveyed) error {
		p.recordKeys[i], p.fileNames[i] = each.record, hashOfPaths(each.outline)

		records.Key(each.record)
		pages.Key(each.page)

		// A product's own identifier decides whether a batch ends with it, so that
		// adding or removing products leaves the other batches as they were.
		weight := each.outline.LabelFile.Size + productBytes
		bytes += weight
		chosen := int64(xxhash.Sum64String(products[i].ID.String())%uint64(batchBytes/2)) < weight
		if bytes >= batchBytes/2 && chosen || bytes >= 4*batchBytes || i == len(products)-1 {
			p.batches = append(p.batches, batch{first, i + 1, keys{records.Sum(), pages.Sum()}})
			first, bytes = i+1, 0
		}
		return nil
	})
	var all reuse.Digest
	for _, each := range p.batches {
		all.Key(each.page)
	}
	p.allProducts = all.Sum()
	return err
}

// hashOfPaths stands for the names of a product's files.
func hashOfPaths(outline archive.Outline) (hash uint64) {
	for _, file := range append(outline.Files, outline.LabelFile) {
		if file.Linked() {
			hash = 31*hash + xxhash.Sum64String(file.Path)
		}
	}
	return hash
}
