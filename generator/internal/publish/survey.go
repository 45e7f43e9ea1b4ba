package publish

import (
	"context"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/reuse"
)

// batchBytes is how many bytes of labels a batch usually has. Small batches make
// an edit cheap, and large ones make the index's merge cheap. Tests lower it.
var batchBytes int64 = 6 << 20

// productBytes is what a product weighs beyond its label, so that a batch of small ones is soon made again.
const productBytes = 24 << 10

type surveyed struct {
	// files ends with the label.
	files []archive.File
	keys
}

// survey looks at every product without its label's tree: for what its page and
// record depend on, and for its files.
func (p *publisher) survey(ctx context.Context) error {
	products := p.archive.Products
	p.ownKeys, p.recordKeys = make([]reuse.Key, len(products)), make([]reuse.Key, len(products))
	p.fileNames = make([]uint64, len(products))
	p.checked.Reserve(p.archive.CountFiles())
	var records, pages reuse.Digest
	first, bytes := 0, int64(0)
	err := inChunks(ctx, p.Jobs, len(products), func(i int) (each surveyed, err error) {
		var content reuse.Digest
		content.Value(&products[i].Name)
		outline, err := p.archive.Fingerprint(products[i], content.Text)
		if err != nil {
			return each, err
		}
		g, err := p.gather(products[i], outline.References)
		each.keys, each.files = g.keys(content.Sum()), append(outline.Files, outline.LabelFile)
		return each, err
	}, func(i int, each surveyed) error {
		p.ownKeys[i], p.recordKeys[i], p.fileNames[i] = each.own, each.record, hashOfPaths(each.files)
		p.noteChecksums(each.files)

		records.Key(each.record)
		pages.Key(each.page)

		// A product's own identifier decides whether a batch ends with it, so that
		// adding or removing products leaves the other batches as they were.
		weight := each.files[len(each.files)-1].Size + productBytes
		bytes += weight
		chosen := int64(xxhash.Sum64String(products[i].ID.String())%uint64(batchBytes/2)) < weight
		if bytes >= batchBytes/2 && chosen || bytes >= 4*batchBytes || i == len(products)-1 {
			p.batches = append(p.batches, batch{first, i + 1, records.Sum(), pages.Sum()})
			first, bytes = i+1, 0
		}
		return nil
	})
	var all reuse.Digest
	for _, each := range p.batches {
		all.Key(each.records, each.pages)
	}
	p.allProducts = all.Sum()
	return err
}

// hashOfPaths stands for the names of a product's files.
func hashOfPaths(files []archive.File) (hash uint64) {
	for _, file := range files {
		if file.Linked() {
			hash = 31*hash + xxhash.Sum64String(file.Path)
		}
	}
	return hash
}
