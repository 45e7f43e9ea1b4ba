package previous

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/readback"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/store"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// site answers from its index, so none of its data are downloaded.
type site struct {
	name  string
	files index.Store
	index *index.Index
}

func addSite(ctx context.Context, previous *archive.Previous, name string) (err error) {
	var files index.Store = store.Folder(name)
	if store.IsURL(name) {
		if files, err = store.NewRemote(name); err != nil {
			return fault.Usage("%w", err)
		}
	}
	name = userinfo.Shown(name)
	s := &site{files: files, name: name}
	if s.index, err = index.Open(ctx, files); err != nil {
		return store.NoSite(name, err)
	}
	if len(s.index.Site.Members) > 0 {
		return fault.Input("%s is a portal: give the site of this bundle instead", name)
	}
	products, related, err := readback.Products(ctx, s.index, files, map[*archive.Product]*record.Stated{})
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	} else if !related {
		return fault.Input("%s has no %s, so its members are not known: give its bundle instead", name, layout.Relations)
	}
	for number, product := range products {
		if product.Origin == archive.Labelled {
			previous.Add(publishedOf(product, s, number))
		}
	}
	return nil
}

// eachOf keeps only what is made of each record, as that would hold its whole shard in memory.
func eachOf[Made any](ctx context.Context, s *site, numbers []int, from func(field.Record) Made) (all []Made, err error) {
	for some := range slices.Chunk(numbers, 500) {
		hits := make([]index.Hit, len(some))
		for i, number := range some {
			hits[i].Number = number
		}
		records, err := s.index.Properties(ctx, hits)
		if err != nil {
			return nil, fmt.Errorf("the previous release %s: %w", s.name, err)
		}
		for _, each := range records {
			all = append(all, from(each))
		}
	}
	return all, nil
}

func (s *site) Contents(ctx context.Context, numbers []int) ([]archive.Contents, error) {
	return eachOf(ctx, s, numbers, func(stored field.Record) archive.Contents {
		contents := archive.Contents{LabelMD5: strings.Clone(stored.First(field.LabelMD5))}
		names, sums, sizes := stored.Values(field.DataName), stored.Values(field.DataMD5), stored.Values(field.DataSize)
		for i, name := range names {
			file := archive.File{Name: strings.Clone(name), Size: -1}
			if len(sums) == len(names) && sums[i] != "null" {
				file.MD5 = strings.Clone(sums[i])
			}
			if len(sizes) == len(names) {
				if size, err := strconv.ParseInt(sizes[i], 10, 64); err == nil {
					file.Size = size
				}
			}
			contents.Files = append(contents.Files, file)
		}
		return contents
	})
}

func (s *site) Attributes(ctx context.Context, numbers []int) ([]field.Record, error) {
	return eachOf(ctx, s, numbers, record.OnlyAttributes)
}

// Labels fetches none from the host of a site's data, which the user has not named.
func (s *site) Labels(ctx context.Context, numbers []int) ([][]byte, error) {
	return eachOf(ctx, s, numbers, func(stored field.Record) []byte {
		address := stored.First(field.LabelURL)
		if exchange.IsAbsolute(address) {
			return nil
		}
		texts, err := s.files.Fetch(ctx, []string{exchange.UnescapePath(address)})
		if err != nil {
			return nil // its checksum is still known
		}
		return texts[0]
	})
}
