package archive

import (
	"cmp"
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

// Product is one version of a bundle, collection or basic product. There may be
// millions, so what most of them share or lack is behind a pointer.
type Product struct {
	Name
	*Ties
	// File is nil for a label outside the input.
	File *input.File

	start, stop instant
	extras      *extras
	// The place in the spill of what Store kept, and the length of its start.
	stored      int64
	factsLength uint32

	State State
	// Unchecked says that some check of this label could not run.
	Unchecked bool
}

// extras is what most products lack.
type extras struct {
	findings         spill.Span
	errors, warnings int
	// times is set where they cannot be packed.
	times *[2]string
}

var noExtras = &extras{}

func (p *Product) ownExtras() *extras {
	if p.extras == nil {
		p.extras = &extras{}
	}
	return p.extras
}

// NewProduct returns a product without ties.
func NewProduct(name Name) *Product { return &Product{Name: name, Ties: noTies} }

// State is what reading and relating have found out about a label.
type State uint8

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

// Summarize takes a label's identity, title and times. The first two are parts of its text until Texts keeps them.
func (p *Product) Summarize(root *label.Node) {
	p.Class = unique.Make(root.Name).Value()
	if id := Identity(root); id.LID != "" {
		p.ID = id
	}
	p.Title = root.Get("Identification_Area", "title")
	start, stop := "", ""
	for _, area := range root.Children {
		if times := cmp.Or(area.Child("Time_Coordinates"), area); start == "" && stop == "" {
			start, stop = pdstime.ISO(times.Get("start_date_time")), pdstime.LastISO(times.Get("stop_date_time"))
		}
	}
	p.SetTimes(start, stop)
}

// CompareIDs orders products as Archive.Products has them.
func CompareIDs(a, b *Product) int { return lidvid.Compare(a.ID, b.ID) }

// Identity returns the identifier that a label gives its product.
func Identity(root *label.Node) lidvid.ID {
	area := root.Child("Identification_Area")
	return lidvid.ID{LID: area.Get("logical_identifier"), VID: area.Get("version_id")}
}
