package indexer_test

import (
	"fmt"
	"testing"

	"github.com/pdssite/pdssite/internal/indexer"
	"github.com/pdssite/pdssite/internal/indexer/indextest"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// bundle has some versions of its own label, and collections of so many members.
func bundle(versions int, collections ...int) (records []field.Record) {
	add := func(lid string) {
		records = append(records, field.NewRecord(map[string][]string{field.LID: {lid}, field.LIDVID: {lid + "::1.0"}}))
	}
	for range versions {
		add("urn:a:b:c")
	}
	for collection, members := range collections {
		for member := range members {
			add(fmt.Sprintf("urn:a:b:c:d%04d:m%05d", collection, member))
		}
	}
	return records
}

func TestAReleaseLeavesMostShards(t *testing.T) {
	options := indexer.Options{Shrink: 8}
	before := indextest.BuildWith(t, options, shard.Manifest{}, bundle(1, 3000, 3000))
	after := indextest.BuildWith(t, options, shard.Manifest{}, bundle(2, 3030, 3030))
	values, added := 0, 0
	for path, data := range after.Files {
		// The test's batches have a fixed length, so those of records all shift.
		if block, _, err := shard.Decode(data, &shard.Segment{Records: shard.MaxRecords}); err == nil && len(block) > 0 && block[0].Runs != "" {
			values++
			if before.Files[path] == nil {
				added++
			}
		}
	}
	if values < 100 || added > values/5 {
		t.Errorf("%d of %d shards are new", added, values)
	}
}

func TestOnlyTheLargestOfManyCollectionsHaveStretches(t *testing.T) {
	sizes := make([]int, 200)
	for i := range sizes {
		sizes[i] = 70
	}
	sizes[50] = 300
	ix := indextest.BuildWith(t, indexer.Options{}, shard.Manifest{}, bundle(1, sizes...)).Index(t)
	if got := ix.Site.Segments[0].Stretches; len(got) != 3 || got[1].EndRecord-got[0].EndRecord != 300 {
		t.Errorf("the stretches are %v", got)
	}
}
