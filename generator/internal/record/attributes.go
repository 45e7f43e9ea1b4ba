package record

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/pds4/unit"
	"github.com/pdssite/pdssite/internal/search/field"
)

// addAttributes adds every leaf that has a value, and every reference.
func (b *builder) addAttributes(root *label.Node) {
	root.Walk(func(node *label.Node) bool {
		switch node.Name {
		case "Internal_Reference", "Bundle_Member_Entry":
			b.addReference(node)
		case "lid_reference", "lidvid_reference":
			b.add(field.RefersTo, lidvid.Split(node.Value()).LID)
		}
		if len(node.Children) > 0 || node.Parent == nil {
			return true
		}
		if written := node.Value(); written != "" && !node.IsNil() {
			b.name = appendAttributeName(b.name[:0], node)
			if met := b.slots[string(b.name)]; met != nil {
				b.addQuantity(met.Name, written, node.Attr("unit"))
			} else {
				b.addQuantity(string(b.name), written, node.Attr("unit"))
			}
		}
		return true
	})
}

// addQuantity appends a value as it is indexed. Once any of a field's values has
// been converted, all are kept as written too.
func (b *builder) addQuantity(name, written, writtenUnit string) {
	value, fixedUnit := indexed(name, written, writtenUnit)
	f := b.field(name)
	before := *f
	f.Values, f.Unit = append(f.Values, value), cmp.Or(f.Unit, fixedUnit)
	converted := fixedUnit != "" && value != written
	if !converted && !b.hasConverted {
		return
	}
	other := field.Written(name)
	if b.values(other) == nil {
		if !converted {
			return
		}
		b.hasConverted, *b.field(other) = true, field.Field{Name: other, Values: slices.Clone(before.Values), Unit: before.Unit}
	}
	if f = b.field(other); !converted {
		written = value
	}
	f.Values, f.Unit = append(f.Values, written), field.JoinUnits(f.Unit, writtenUnit)
}

func indexed(name, written, writtenUnit string) (value, fixedUnit string) {
	if field.IsTime(name, written) {
		return pdstime.ISO(written), ""
	}
	if writtenUnit != "" {
		return unit.Fixed(name[strings.LastIndexByte(name, ':')+1:], written, writtenUnit)
	}
	return written, ""
}

// Indexed returns the value of a leaf of a label as its field has it.
func Indexed(leaf *label.Node) string {
	value, _ := indexed(leaf.Name, leaf.Value(), leaf.Attr("unit"))
	return value
}

func appendAttributeName(name []byte, leaf *label.Node) []byte {
	name = append(append(append(name, Prefix(leaf.Parent)...), ':'), leaf.Parent.Name...)
	return append(append(append(append(name, '.'), Prefix(leaf)...), ':'), leaf.Name...)
}

// Prefix returns the prefix that names an element's dictionary in a field. For
// NASA's dictionaries it follows from the namespace, so that labels agree whatever
// prefix each one chose. Other agencies' namespaces do not end in their prefix.
func Prefix(node *label.Node) string {
	if node.Space == label.PDS || node.Space == "" {
		return "pds"
	}
	if node.Prefix != "" && !strings.Contains(node.Space, "://pds.nasa.gov/") {
		return node.Prefix
	}
	space := strings.TrimRight(node.Space, "/")
	if at := strings.LastIndex(space, "/v"); at >= 0 && strings.Trim(space[at+2:], "0123456789") == "" {
		space = space[:at]
	}
	return strings.Map(func(r rune) rune {
		if r <= ' ' || r == '.' {
			return '_'
		}
		return r
	}, space[strings.LastIndexAny(space, "/:")+1:])
}

func (b *builder) addReference(node *label.Node) {
	role := referenceRole(node.Get("reference_type"))
	if strings.EqualFold(node.Get("member_status"), "Secondary") {
		role += "_secondary"
	}
	if versioned := node.Get("lidvid_reference"); versioned != "" {
		b.add(field.RefLIDVID+role, versioned)
		b.add(field.RefLID+role, lidvid.Split(versioned).LID)
	}
	b.add(field.RefLID+role, node.Get("lid_reference"))
}

// referenceRole returns what a reference points at, as NASA's registry names it.
func referenceRole(referenceType string) string {
	referenceType = strings.ToLower(referenceType)
	for _, compound := range [...]string{"instrument_host", "spice_kernel"} {
		if strings.HasSuffix(referenceType, compound) {
			return compound
		}
	}
	if role := referenceType[strings.LastIndexAny(referenceType, "_ ")+1:]; role != "" {
		return role
	}
	return "other"
}

// Attributes returns only those fields of a label's record that are its own leaves.
func Attributes(root *label.Node) field.Record {
	b := builders.Get().(*builder)
	defer b.release()
	b.addAttributes(root)
	return OnlyAttributes(b.record())
}

// OnlyAttributes drops from a record the fields that are no leaves of its label.
func OnlyAttributes(all field.Record) field.Record {
	return slices.DeleteFunc(slices.Clone(all), func(f field.Field) bool {
		return !attributeName.MatchString(f.Name) || strings.HasPrefix(f.Name, "ops:") || strings.HasPrefix(f.Name, field.Supplemental)
	})
}

var attributeName = regexp.MustCompile(`^[\w-]+:[^:]+\.[\w-]+:[^:]+$`)
