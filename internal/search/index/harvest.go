package index

import (
	"sort"
	"time"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// harvestEpoch is 2020-01-01, in microseconds of Unix time.
const harvestEpoch = 1577836800e6

// harvestTime gives each record its own instant, because NASA's clients page by
// this field with no tie-breaker.
func harvestTime(number int) pdstime.Time {
	return pdstime.From(time.UnixMicro(harvestEpoch + int64(number)))
}

// harvestedBefore counts the records whose harvest time would sort before a key
// of the values tree, if it were stored.
func (ix *Index) harvestedBefore(key string) int {
	prefix := shard.KindPrefix(field.HarvestTime, field.Time)
	return sort.Search(ix.records, func(number int) bool { return prefix+harvestTime(number).Key() >= key })
}

func (ix *Index) harvestInfo() shard.FieldInfo {
	extent := shard.Extent{Count: ix.records, Min: harvestTime(0).String(), Max: harvestTime(max(ix.records-1, 0)).String()}
	return shard.FieldInfo{Name: field.HarvestTime, Records: ix.records, Kinds: map[field.Kind]shard.Extent{field.Time: extent}}
}
