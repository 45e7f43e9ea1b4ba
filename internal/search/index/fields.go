package index

import (
	"context"
	"maps"
	"slices"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// FieldInfo describes a field for those who build queries.
type FieldInfo struct {
	Name string
	// Type is that of most of its values: "string", "integer", "float",
	// "timestamp" or "version".
	Type string
	Unit string
	// Count is the number of records that have the field.
	Count int
	// Min and Max are empty for strings.
	Min, Max string
}

// Fields lists every field, by name.
func (ix *Index) Fields(ctx context.Context) ([]FieldInfo, error) {
	merged, err := ix.catalogue(ctx, shard.Prefix(""))
	if err != nil {
		return nil, err
	}
	merged[field.HarvestTime] = ix.harvestInfo()
	list := make([]FieldInfo, 0, len(merged))
	for _, name := range slices.Sorted(maps.Keys(merged)) {
		list = append(list, publicInfo(merged[name]))
	}
	return list, nil
}

// Field describes one field. Its Count is 0 if no record has it.
func (ix *Index) Field(ctx context.Context, name string) (FieldInfo, error) {
	info, err := ix.describe(ctx, name)
	return publicInfo(info), err
}

func publicInfo(info shard.FieldInfo) FieldInfo {
	kind := info.Kind()
	public := FieldInfo{Name: info.Name, Unit: info.Unit, Count: info.Records, Min: info.Kinds[kind].Min, Max: info.Kinds[kind].Max}
	switch {
	case kind == field.Time:
		public.Type = "timestamp"
	case kind == field.Version:
		public.Type = "version"
	case kind == field.Text:
		public.Type = "string"
	case info.Fractions:
		public.Type = "float"
	default:
		public.Type = "integer"
	}
	return public
}

func (ix *Index) describe(ctx context.Context, name string) (shard.FieldInfo, error) {
	if name == field.HarvestTime {
		return ix.harvestInfo(), nil
	}
	merged, err := ix.catalogue(ctx, shard.Exact(name))
	info := merged[name]
	info.Name = name
	return info, err
}

func (ix *Index) catalogue(ctx context.Context, span shard.Span) (map[string]shard.FieldInfo, error) {
	merged := map[string]shard.FieldInfo{}
	return merged, ix.scan(ctx, ix.lookups(shard.Fields, span), func(_ *lookup, entry *shard.Entry) {
		info := merged[entry.Key]
		info.Merge(*entry)
		merged[entry.Key] = info
	})
}
