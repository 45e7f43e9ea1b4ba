package index

import (
	"cmp"
	"context"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/search/small"
)

// FieldInfo describes a field for those who build queries.
type FieldInfo struct {
	Name string
	// Type is what shard.FieldInfo.Type decides: "string", "integer", "float",
	// "timestamp" or "version".
	Type string
	Unit string
	// LabelUnit lists the units that labels write, if any was converted.
	LabelUnit string
	// Count is the number of records that have the field.
	Count int
	// Min and Max are empty for strings.
	Min, Max string
}

// Fields lists every field, by name.
func (ix *Index) Fields(ctx context.Context) ([]FieldInfo, error) {
	merged, err := ix.Stored(ctx)
	if err != nil {
		return nil, err
	}
	merged[field.HarvestTime] = ix.harvestInfo()
	list := make([]FieldInfo, 0, len(merged))
	for _, name := range small.Keys(merged) {
		if _, isWritten := field.CutWritten(name); isWritten {
			continue
		}
		info, written := publicInfo(merged[name]), merged[field.Written(name)]
		info.LabelUnit = written.Unit
		if written.Records > 0 && written.Records < info.Count {
			info.LabelUnit = field.JoinUnits(written.Unit, info.Unit)
		}
		list = append(list, info)
	}
	return list, nil
}

// Stored describes every field that records are stored with, by name.
func (ix *Index) Stored(ctx context.Context) (map[string]shard.FieldInfo, error) {
	return ix.catalogue(ctx, ix.lookups(shard.Fields, shard.Prefix("")))
}

// Units returns the unit of each of some fields, or "".
func (ix *Index) Units(ctx context.Context, names []string) ([]string, error) {
	units := make([]string, len(names))
	var lookups []*lookup
	for i, name := range names {
		units[i] = field.UnitOf(name)
		if !field.InRow(name) { // which spares most answers a round
			lookups = append(lookups, ix.lookups(shard.Fields, shard.Exact(name))...)
		}
	}
	if lookups == nil {
		return units, nil
	}
	merged, err := ix.catalogue(ctx, lookups)
	for i, name := range names {
		units[i] = cmp.Or(merged[name].Unit, units[i])
	}
	return units, err
}

// Field describes one field. Its Count is 0 if no record has it.
func (ix *Index) Field(ctx context.Context, name string) (FieldInfo, error) {
	info, err := ix.describe(ctx, name)
	return publicInfo(info), err
}

func publicInfo(info shard.FieldInfo) FieldInfo {
	public, kind := FieldInfo{Name: info.Name, Type: "string", Unit: info.Unit, Count: info.Records}, field.Text
	switch info.Type() {
	case field.TimeType:
		public.Type, kind = "timestamp", field.Time
	case field.VersionType:
		public.Type, kind = "version", field.Version
	case field.RealType:
		public.Type, kind = "float", field.Number
	case field.IntegerType:
		public.Type, kind = "integer", field.Number
	default: // the API knows no booleans
	}
	public.Min, public.Max = info.Kinds[kind].Min, info.Kinds[kind].Max
	return public
}

func (ix *Index) describe(ctx context.Context, name string) (shard.FieldInfo, error) {
	if name == field.HarvestTime {
		return ix.harvestInfo(), nil
	}
	merged, err := ix.catalogue(ctx, ix.lookups(shard.Fields, shard.Exact(name)))
	info := merged[name]
	info.Name = name
	return info, err
}

func (ix *Index) catalogue(ctx context.Context, lookups []*lookup) (map[string]shard.FieldInfo, error) {
	merged := map[string]shard.FieldInfo{}
	return merged, ix.scan(ctx, lookups, func(_ *lookup, entry *shard.Entry) {
		info := merged[entry.Key]
		info.Merge(*entry)
		merged[entry.Key] = info
	})
}
