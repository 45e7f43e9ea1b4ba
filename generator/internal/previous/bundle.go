package previous

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/parallel"
	"github.com/pdssite/pdssite/internal/search/field"
)

// bundles reads a data file only if the present input has a product of that LIDVID.
type bundles struct {
	*archive.Archive
	reading read.Options
}

func addBundles(ctx context.Context, previous *archive.Previous, places []string, reading read.Options) (_ *bundles, err error) {
	b := &bundles{reading: reading}
	b.Archive, _, err = read.Input(ctx, read.Options{
		Inputs: places, FS: reading.FS, LabelExtension: reading.LabelExtension, Jobs: reading.Jobs,
		NoContent: true, ChecksOnly: true, Checksums: true, Unjudged: true,
		Progress: func(_ string, done, total int) { reading.Progress("Reading the previous release", done, total) },
	})
	if err != nil {
		return nil, err
	}
	for number, product := range b.Archive.Labels {
		if product.Origin != archive.Labelled {
			continue
		}
		if archive.IsAggregate(product.Class) {
			if product.Members, err = b.ListedMembers(product, func(entry archive.Entry) archive.Member { return entry.Member(nil) }); err != nil {
				return nil, errors.Join(err, b.Close())
			}
		}
		previous.Add(publishedOf(product, b, number))
	}
	return b, nil
}

// fromEach returns what from makes of each of the numbered products.
func fromEach[Made any](ctx context.Context, b *bundles, numbers []int, from func(*archive.Product) (Made, error)) ([]Made, error) {
	all := make([]Made, len(numbers))
	err := parallel.Each(ctx, cmp.Or(b.reading.Jobs, read.DefaultJobs()), len(numbers), func(_ context.Context, i int) (err error) {
		product := b.Archive.Labels[numbers[i]]
		all[i], err = from(product)
		if err != nil {
			return fmt.Errorf("the previous release's %s: %w", product.File.Shown(), err)
		}
		return nil
	})
	return all, err
}

func (b *bundles) Contents(ctx context.Context, numbers []int) ([]archive.Contents, error) {
	return fromEach(ctx, b, numbers, func(product *archive.Product) (archive.Contents, error) {
		facts, err := b.Facts(product)
		contents := archive.Contents{LabelMD5: strings.Clone(facts.MD5)}
		for _, described := range facts.Files {
			present := b.FileOf(product, described)
			if err != nil || present == nil {
				continue // it was not published
			}
			file := archive.File{Name: present.Name(), Size: present.Size, MD5: strings.Clone(described.MD5)}
			if !b.reading.NoContent {
				file.MD5, err = archive.Measure(ctx, present)
			}
			contents.Files = append(contents.Files, file)
		}
		return contents, err
	})
}

func (b *bundles) Attributes(ctx context.Context, numbers []int) ([]field.Record, error) {
	return fromEach(ctx, b, numbers, func(product *archive.Product) (field.Record, error) {
		doc, _, err := product.File.ReadLabel()
		if err != nil {
			return nil, err
		}
		return record.Attributes(doc.Root), nil
	})
}

func (b *bundles) Labels(_ context.Context, numbers []int) (texts [][]byte, err error) {
	for _, number := range numbers {
		text, _ := b.Archive.Labels[number].File.ReadText() // its checksum is still known
		texts = append(texts, text)
	}
	return texts, nil
}
