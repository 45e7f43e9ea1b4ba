package record

import (
	"cmp"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Stated is what a data set's or context product's label says that other records
// take from it. Sites store it for portals, so its JSON names must not change.
type Stated struct {
	Identifiers   []string `json:"identifiers,omitempty"`
	MigratedStart string   `json:"migrated_start,omitempty"`
	MigratedStop  string   `json:"migrated_stop,omitempty"`
	MigratedName  string   `json:"migrated_name,omitempty"`
	// Levels are its processing levels, which a site has in its index.
	Levels []string `json:"-"`

	// The rest is a context product's subject.
	Role       archive.Role `json:"role,omitempty"`
	Name       string       `json:"name,omitempty"`
	OtherNames []string     `json:"other_names,omitempty"`
	ShortNames []string     `json:"short_names,omitempty"`
	Types      []string     `json:"types,omitempty"`
	Begins     string       `json:"begins,omitempty"`
	Ends       string       `json:"ends,omitempty"`
}

func statedBy(product *archive.Product, root *label.Node) *Stated {
	stated := &Stated{}
	if s := subjectOf(root); s != nil {
		stated = &Stated{
			Role: s.role, Name: s.name, OtherNames: s.otherNames, ShortNames: s.shortNames, Types: s.types, Begins: s.start, Ends: s.stop,
		}
	}
	if product.IsDataSet() {
		migrated := root.Child("Data_Set_PDS3")
		stated.Identifiers, stated.Levels = identifiers(&product.Name, root), levelsOf(root)
		stated.MigratedName = migrated.Get("data_set_name")
		stated.MigratedStart = cmp.Or(pdstime.ISO(migrated.Get("start_date_time")), pdstime.ISO(migrated.Get("start_time")))
		stated.MigratedStop = cmp.Or(pdstime.LastISO(migrated.Get("stop_date_time")), pdstime.LastISO(migrated.Get("stop_time")))
	}
	return stated
}

func (s *Stated) subject() *subject {
	if s == nil || s.Role == "" {
		return nil
	}
	return &subject{
		role: s.Role, name: s.Name, otherNames: s.OtherNames, shortNames: s.ShortNames, types: s.Types, start: s.Begins, stop: s.Ends,
	}
}

// StatedBy returns nil for a product from which no other takes anything.
func StatedBy(a *archive.Archive, product *archive.Product) (*Stated, error) {
	if !isContext(product.Class) && !product.IsDataSet() || product.Origin == archive.ContextReference {
		return nil, nil
	}
	detail, err := a.Load(product)
	if err != nil {
		return nil, err
	}
	return statedBy(product, detail.Root()), nil
}

// Joiner brings the records of sites built apart into agreement. It is safe for
// concurrent use.
type Joiner struct {
	relatives *Relatives
	stated    map[*archive.Product]*Stated
}

// NewJoiner takes an archive from relate.Join, and what its labels stated.
func NewJoiner(a *archive.Archive, stated map[*archive.Product]*Stated) *Joiner {
	j := &Joiner{newRelatives(topic.Gather(a)), stated}
	for _, product := range a.Products {
		if product.IsDataSet() && stated[product] != nil {
			j.relatives.learnDataSet(product, stated[product])
		}
		for _, reference := range product.Context {
			if reference.Product != nil && j.relatives.subjects[reference.Product] == nil {
				j.relatives.learnSubject(reference, stated[reference.Product].subject())
			}
		}
	}
	return j
}

// Relate returns a site's record with all that depends on other products made anew.
func (j *Joiner) Relate(product *archive.Product, stored field.Record) (field.Record, error) {
	var links []archive.Link
	for _, lid := range stored.Values(field.RefersTo) {
		links = append(links, archive.Link{ID: lidvid.ID{LID: lid}})
	}
	given, err := j.relatives.Given(product, links)
	if err != nil {
		return nil, err
	}
	if product.Origin == archive.ContextReference {
		if given.own == nil {
			return WithLatest(product, stored), nil
		}
		return Make(&product.Name, &archive.Detail{}, &given, j.relatives.Lineage(product), URLs{}), nil
	}
	b := builders.Get().(*builder)
	defer b.release()
	for _, each := range WithLatest(product, stored) {
		if !isRelated(each.Name) {
			*b.field(each.Name) = each
		}
	}
	b.addContext(&given, j.stated[product].subject())
	b.addMembership(&given, j.relatives.Lineage(product))
	b.addProcessingLevels(&given)
	return b.record(), nil
}

// WithLatest returns a copy of a record that was read from an index, in which
// only the mark of the latest version is made anew.
func WithLatest(product *archive.Product, stored field.Record) field.Record {
	made := slices.DeleteFunc(slices.Clone(stored), func(f field.Field) bool { return f.Name == field.Latest || f.Name == field.HarvestTime })
	if at, _ := made.Find(field.Latest); product.Latest() {
		made = slices.Insert(made, at, field.Field{Name: field.Latest, Values: []string{"true"}})
	}
	return made
}

// isRelated reports whether addContext, addMembership or addProcessingLevels makes a field.
func isRelated(name string) bool {
	switch name {
	case field.Target, field.TargetAlias, field.TargetType, field.Investigation, field.InvestigationAlias,
		field.Instrument, field.InstrumentAlias, field.InstrumentType, field.InstrumentID,
		field.Host, field.HostAlias, field.HostType, field.ProcessingLevel,
		field.StartTime, field.StopTime, field.Dates(field.StartTime), field.Dates(field.StopTime),
		field.DataSetName, field.Collection, field.CollectionTitle:
		return true
	}
	_, isTopics := field.CutTopics(name)
	return isTopics || isLineage(name)
}
