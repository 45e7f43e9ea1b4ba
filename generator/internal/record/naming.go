package record

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/memo"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/text"
)

func (b *builder) addContext(given *Given, own *subject) {
	named := naming{given.Context, given.topic, own, b.attribute("alternate_designation", "Target_Identification"), nil, nil}
	for _, class := range [...]string{"pds3:LABEL", "pds3:INDEX"} {
		named.instrumentIDs = append(named.instrumentIDs, b.values(class+".pds3:INSTRUMENT_ID")...)
		named.hostIDs = append(named.hostIDs, b.values(class+".pds3:INSTRUMENT_HOST_ID")...)
	}
	key := reuse.KeyOf(&named)
	fields, known := contextFields.Get(key)
	if !known {
		fields = named.fields()
		contextFields.Put(key, fields, detach(fields))
	}
	for _, each := range fields {
		b.addDistinct(each.Name, each.Values...)
	}
	start, stop := given.Start, given.Stop
	if own != nil {
		start, stop = cmp.Or(start, own.start), cmp.Or(stop, own.stop)
	}
	b.addTime(field.StartTime, start)
	b.addTime(field.StopTime, stop)
}

// naming is all that decides by which targets, instruments, hosts and investigations a product
// is found. A collection has few different ones.
type naming struct {
	mentions []Mention
	// topic and own are a context product's.
	topic                                 string
	own                                   *subject
	targetAliases, instrumentIDs, hostIDs []string
}

var contextFields memo.Table[reuse.Key, field.Record]

// detach keeps the fields from holding a whole label in memory, and returns their bytes.
func detach(fields field.Record) (bytes int) {
	for _, each := range fields {
		for i, value := range each.Values {
			each.Values[i], bytes = strings.Clone(value), bytes+len(value)+64
		}
	}
	return bytes
}

func (n naming) fields() (fields field.Record) {
	gathered := map[string][]string{
		field.TargetAlias: slices.Clone(n.targetAliases), field.HostAlias: n.hostIDs,
		field.InstrumentID: n.instrumentIDs, field.InstrumentAlias: slices.Clone(n.instrumentIDs),
	}
	if n.own != nil {
		n.own.gather(gathered, n.own.role, n.own.name)
	}
	for _, reference := range n.mentions {
		stated := subject{types: typesGiven(reference.Role, reference.Type)}
		stated.gather(gathered, reference.Role, reference.Name)
		if known := reference.known; known != nil {
			known.gather(gathered, reference.Role, cmp.Or(reference.Name, known.name))
		}
	}
	n.gatherTopics(gathered)
	for _, names := range roleFields {
		// An alias that only repeats a name would be indexed twice.
		folded := map[string]bool{}
		for _, name := range gathered[names.Name] {
			folded[text.Fold(name)] = true
		}
		gathered[names.Alias] = slices.DeleteFunc(gathered[names.Alias], func(alias string) bool { return folded[text.Fold(alias)] })
	}
	for name, values := range gathered {
		fields = append(fields, field.Field{Name: name, Values: distinct(nil, values)})
	}
	return fields
}

// gather adds the subject's facts to the fields of a role.
func (s *subject) gather(into map[string][]string, role archive.Role, name string) {
	names, searched := roleFields[role]
	if !searched {
		return
	}
	into[names.Name] = append(into[names.Name], name)
	into[names.Alias] = append(into[names.Alias], s.otherNames...)
	if names.Type != "" {
		into[names.Type] = append(into[names.Type], s.types...)
	}
	if role == archive.Instrument {
		into[field.InstrumentID] = append(into[field.InstrumentID], s.shortNames...)
	}
}
