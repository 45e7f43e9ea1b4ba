// Package bundle reads an archive and relates its products: the first two
// phases of a build, and all of validation.
//
// Reading leaves one self-contained Detail per label on disk. Relating works on
// identifiers alone, so only a small Product per label stays in memory.
package bundle

import (
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/input"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// Archive is everything that was read. Close removes its temporary files.
type Archive struct {
	// Products is in lidvid.Compare order. Labels without a place in that
	// order, the Unreadable and Duplicate ones, come last, by path.
	Products []*Product
	Summary  finding.Summary
	// Roots are the input's folders, in the order given.
	Roots []*Root

	// labels holds every file that was taken for a label, in the order of paths.
	labels     []*Product
	roots      map[*input.Root]*Root
	holds      map[*input.Folder]holding
	manifest   *manifest
	severities finding.Severities
	spill      *spill
}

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

// Product is one version of a bundle, collection or basic product.
type Product struct {
	ID     lidvid.ID
	Origin Origin
	state  state
	Class  string // the root element's name, such as "Product_Bundle"
	Title  string
	// Path is the label's place below the site's archive folder, such as
	// "insight_rad/data_raw/x.xml". It is empty for a label outside the input.
	Path string
	// Start and Stop are the label's own times as ISO instants, or empty.
	Start, Stop string
	// Context lists the targets, instruments and the like that the label
	// names. Products with the same list share it.
	Context []*Reference
	// Versions lists every version of the LID, this one too, oldest first. It
	// is nil where this is the only one.
	Versions []*Product
	// Parents are the collections or bundles that list this version.
	Parents []Parent
	// Members is what a bundle's label or a collection's inventory lists.
	Members []Member
	// Errors and Warnings count this product's findings.
	Errors, Warnings int

	file                  *input.File // nil for a label outside the input
	facts, tree, findings span
}

// state is what the checks know of a product beyond its public fields.
type state uint8

const (
	// broken is a file that is surely meant as a label, but cannot be read.
	broken state = 1 << iota
	// foreign is XML of some other kind. It has a finding, but no page.
	foreign
	// setAside is a bundle or collection in whose place another is judged.
	setAside
	// listedByLID is a latest version that some parent lists without a version.
	listedByLID
	// recalled is a label whose result came from an earlier build, without its tree.
	recalled
)

func (p *Product) is(states state) bool { return p.state&states != 0 }

// Latest reports whether no later version of the LID was found.
func (p *Product) Latest() bool {
	return len(p.Versions) == 0 || p.Versions[len(p.Versions)-1] == p
}

// Parent is a bundle or collection seen from one of its members.
type Parent struct {
	Product   *Product
	Secondary bool
}

// Member is one entry of a bundle or an inventory.
type Member struct {
	ID        lidvid.ID // as listed, with or without a version
	Secondary bool
	line      int32 // of the inventory or the bundle's label
	// Product is nil for a member that is not in the input. A bare LID means
	// the latest version.
	Product *Product
}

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

// Detail is the part of a product that waits on disk.
type Detail struct {
	// Label is nil for Unreadable and ContextReference products, unless the
	// XML itself was sound.
	Label *label.Document
	// LabelFile is the label itself, and Files what it describes, in its order.
	LabelFile File
	Files     []File
	// Findings are those of both phases.
	Findings []finding.Finding
}

// File is a label, or a file that a label names.
type File struct {
	// Path is below the site's archive folder, in the case that the disk has.
	// It is empty where the name leads outside the input.
	Path string
	Name string // as the label gives it
	// Area is the enclosing element, such as "File_Area_Observational". For
	// a document's file it is "Document_File".
	Area    string
	Present bool
	// Size and MD5 are measured. For an absent file they are the label's, if any.
	Size    int64
	MD5     string
	Created string // the label's creation_date_time
}
