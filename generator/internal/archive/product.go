package archive

import (
	"cmp"
	"slices"
	"unique"

	"github.com/pdssite/pdssite/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/spill"
)

// Origin says where a product's facts came from.
type Origin uint8

const (
	// Labelled is a sound label in the input.
	Labelled Origin = iota
	// Unreadable is a label that gave no identifier. It has a page, no record.
	Unreadable
	// Duplicate repeats another label's LIDVID. It has a page, no record.
	Duplicate
	// ContextLabel is a context product that the input refers to, read from
	// the context folder.
	ContextLabel
	// ContextReference is a context product known only from references to it.
	// Its ID has no version.
	ContextReference
)

// Product is one version of a bundle, collection or basic product. The zero value
// is one that nothing is known of.
//
// Products with equal lists share the lists' items, as there may be millions. So give
// a product another list, or append to its own, but do not write into one.
type Product struct {
	Name
	// File is nil for a label outside the input.
	File *input.File
	// Start and Stop are the label's own times as ISO instants, or empty.
	Start, Stop string
	// Context lists the targets, instruments and the like that the label names.
	Context []*Reference
	// Parents are the collections or bundles that list this version.
	Parents []Parent
	// Members is what a bundle's label or a collection's inventory lists.
	Members []Member

	// Errors and Warnings count those among the label's findings.
	Errors, Warnings int
	// MemberLIDs counts the Members, each once however many of its versions are listed.
	MemberLIDs int32
	// FailedMembers counts the labels below a bundle or collection that have errors.
	FailedMembers int
	State         State
	// Unchecked says that some check of this label could not run.
	Unchecked bool

	// factsLength and stored are the length and place of its record among the archive's facts.
	factsLength uint32
	stored      int64
	findings    spill.Span
	// versions is nil where this is the only one.
	versions *[]*Product
}

// Versions lists every version of the LID, this one too, oldest first.
func (p *Product) Versions() []*Product {
	if p.versions == nil {
		return []*Product{p}
	}
	return *p.versions
}

// LinkVersions makes products, oldest first, the Versions of one another.
func LinkVersions(products []*Product) {
	shared := slices.Clip(slices.Clone(products))
	for _, product := range products {
		product.versions = &shared
	}
}

// Latest reports whether no later version of the LID was found.
func (p *Product) Latest() bool {
	versions := p.Versions()
	return versions[len(versions)-1] == p
}

// State is what reading and relating have found out about a label.
type State uint16

const (
	// Broken is a file that is surely meant as a label, but cannot be read.
	Broken State = 1 << iota
	// Foreign is XML of some other kind, or a file with no sign of being a label. It has a finding, but no page.
	Foreign
	// SetAside is a bundle or collection in whose place another is judged.
	SetAside
	// ListedByLID is a latest version that some parent lists without a version.
	ListedByLID
	// Recalled is a label whose result came from an earlier build, without its tree.
	Recalled
	// Repeat is a Duplicate that another input has byte for byte. It has no page and no findings.
	Repeat
	// Borrowed is a product of another bundle, which those of its folder list only as secondary.
	Borrowed
	// PDS3 is a label of that standard, sound or broken.
	PDS3
	// Indexed is a PDS3 product that only an index tells of. Its File is the index's label.
	Indexed
)

// Is reports whether the product is in any of the states.
func (p *Product) Is(states State) bool { return p.State&states != 0 }

// Role is the part that a context product plays for the label that names it.
type Role string

// The roles. Facilities, telescopes and the like are Other.
const (
	Target        Role = "target"
	Instrument    Role = "instrument"
	Host          Role = "instrument_host"
	Investigation Role = "investigation"
	Other         Role = "other"
)

// Reference is a label's mention of a target, instrument, host or investigation.
type Reference struct {
	Role       Role
	Name, Type string // as the label gives them
	LID        string // empty where the label only gives a name
	// Product is the context product's latest version; nil only if LID is empty.
	Product *Product
}

// Summarize takes a label's identity, title and times. They are parts of its text until Texts keeps them.
func (p *Product) Summarize(root *label.Node) {
	p.Class = unique.Make(root.Name).Value()
	if id := Identity(root); id.LID != "" {
		p.ID = id
	}
	p.Title = root.Get("Identification_Area", "title")
	p.Start, p.Stop = "", ""
	for _, area := range root.Children {
		if times := cmp.Or(area.Child("Time_Coordinates"), area); p.Start == "" && p.Stop == "" {
			p.Start, p.Stop = pdstime.ISO(times.Get("start_date_time")), pdstime.LastISO(times.Get("stop_date_time"))
		}
	}
}

// CompareIDs orders products as Archive.Products has them.
func CompareIDs(a, b *Product) int { return lidvid.Compare(a.ID, b.ID) }

// Identity returns the identifier that a label gives its product.
func Identity(root *label.Node) lidvid.ID {
	area := root.Child("Identification_Area")
	return lidvid.ID{LID: area.Get("logical_identifier"), VID: area.Get("version_id")}
}
