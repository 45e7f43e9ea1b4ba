package record

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/field"
)

// addAttributes adds every leaf that has a value, and every reference. types is archive.Outline's Declared.
func (b *builder) addAttributes(root *label.Node, types string) {
	isPDS3 := pds3.IsTranslation(root)
	root.Walk(func(node *label.Node) bool {
		if isPDS3 && onlyRestates(node) {
			return false
		}
		if node.Twin != 0 && !isPDS3 {
			b.enter(b.entriesOfTwin(node, types))
			return false
		}
		b.entries = b.appendEntries(b.entries[:0], node, types)
		b.enter(b.entries)
		return true
	})
}

// appendEntries appends those of one element, without its children's.
func (b *builder) appendEntries(entries []entry, node *label.Node, types string) []entry {
	switch node.Name {
	case "Internal_Reference", "Bundle_Member_Entry":
		entries = appendReference(entries, node)
	case "lid_reference", "lidvid_reference":
		entries = append(entries, derived(field.RefersTo, lidvid.Split(node.Value()).LID))
	}
	if len(node.Children) > 0 || node.Parent == nil {
		return entries
	}
	written := node.Value()
	if written == "" || node.IsNil() {
		return entries
	}
	return append(entries, entryOf(b.nameOf(node), typeOf(node, types), written, node.Attr("unit")))
}

// nameOf returns the name of a leaf's field, which it need not allocate if it has met it.
func (b *builder) nameOf(leaf *label.Node) string {
	b.name = appendAttributeName(b.name[:0], leaf)
	if met := b.slots[string(b.name)]; met != nil {
		return met.Name
	}
	return string(b.name)
}

// onlyRestates tells the parts of a PDS3 label's translation that are no fields, as the archive never wrote them.
func onlyRestates(node *label.Node) bool {
	return node.Name == "Identification_Area" || node.Name == "Discipline_Area" || node.Name == "Document" ||
		strings.HasPrefix(node.Name, "File_Area")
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

func appendReference(entries []entry, node *label.Node) []entry {
	role := referenceRole(node.Get("reference_type"))
	if strings.EqualFold(node.Get("member_status"), "Secondary") {
		role += "_secondary"
	}
	if versioned := node.Get("lidvid_reference"); versioned != "" {
		entries = append(entries, derived(field.RefLIDVID+role, versioned), derived(field.RefLID+role, lidvid.Split(versioned).LID))
	}
	return append(entries, derived(field.RefLID+role, node.Get("lid_reference")))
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
	b.addAttributes(root, "")
	return OnlyAttributes(b.record())
}

// OnlyAttributes drops from a record the fields that are no leaves of its label. It gives
// times one form, so that records compare alike whatever their schemas and site's format.
func OnlyAttributes(all field.Record) field.Record {
	own := slices.DeleteFunc(slices.Clone(all), func(f field.Field) bool {
		return !attributeName.MatchString(f.Name) || strings.HasPrefix(f.Name, "ops:") || strings.HasPrefix(f.Name, field.Supplemental)
	})
	for i, each := range own {
		own[i].Values = slices.Clone(each.Values)
		for nth, value := range each.Values {
			if field.IsTime(each.Name, value) {
				own[i].Values[nth] = pdstime.ISO(cmp.Or(dateOf(value, all.Values(field.Dates(each.Name))), value))
			}
		}
	}
	return own
}

var attributeName = regexp.MustCompile(`^[\w-]+:[^:]+\.[\w-]+:[^:]+$`)
