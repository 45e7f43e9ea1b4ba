package shard

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"github.com/pdssite/pdssite/internal/jsontext"
	"github.com/pdssite/pdssite/internal/search/field"
)

// Format is the version of a site's layout and shards that this release writes.
const Format = 3

// SitePath is the manifest's path below a site's root.
const SitePath = "site.json"

// TreeID names one of a segment's trees.
type TreeID int

// The trees of a segment.
const (
	Values TreeID = iota
	Summaries
	Words
	Positions
	Spellings
	Fields
	Rows
	Properties
	treeCount
)

var treeNames = [treeCount]string{"values", "summaries", "words", "positions", "spellings", "fields", "rows", "properties"}

const maxHeight = 8

// Manifest is site.json: what a site is, and the way into its index. Readers pass
// over members that they do not know.
type Manifest struct {
	Format                                         int
	Title, Description, Publisher, Contact, Rights string
	// BaseURL is the site's public address with a final slash, if it is known.
	BaseURL string
	// Status is Published or InReview.
	Status   string
	Services []Service
	Segments []Segment
	// Defined says that the site has DefinitionsPath.
	Defined bool
	// Members are the sites that a portal's records lead into.
	Members []Member
	// Folders are those that only builds fill. Sites before format 3 name none.
	Folders []string
	// Volumes is never built, but added by pack.
	Volumes Volumes
}

// Service is another search service to which a query can be passed on.
type Service struct {
	Name, URL string
}

// Segment is an index of some of the site's records.
type Segment struct {
	// Root comes before the paths of the segment's shards.
	Root      string
	Records   int
	Stretches Stretches
	// Words and TitleWords total the lengths of the records, for ranking.
	Words, TitleWords int
	Trees             [treeCount]Tree
}

// Tree is a top branch, with the number of branch levels below it.
type Tree struct {
	Height int
	Top    Block
}

type namedText struct {
	name string
	text *string
}

func (m *Manifest) texts() []namedText {
	return []namedText{
		{"title", &m.Title}, {"description", &m.Description}, {"publisher", &m.Publisher},
		{"contact", &m.Contact}, {"rights", &m.Rights}, {"base_url", &m.BaseURL},
	}
}

// Encode returns site.json, in the current format.
func (m *Manifest) Encode() []byte {
	json := appendInt([]byte{'{'}, "format", Format)
	json = appendText(json, "generator", "pdssite")
	for _, member := range m.texts() {
		json = appendText(json, member.name, *member.text)
	}
	json = appendText(json, "status", cmp.Or(m.Status, Published))
	if m.Defined {
		json = appendText(json, "definitions", DefinitionsPath)
	}
	json = append(jsontext.AppendName(json, "folders"), '[')
	for _, folder := range m.Folders {
		json = jsontext.AppendString(jsontext.AppendComma(json), folder)
	}
	json = append(jsontext.AppendName(append(json, ']'), "services"), '[')
	for _, service := range m.Services {
		json = append(jsontext.AppendComma(json), '{')
		json = append(appendText(appendText(json, "name", service.Name), "url", service.URL), '}')
	}
	json = append(jsontext.AppendName(appendMembers(append(json, ']'), m.Members), "segments"), '[')
	for _, segment := range m.Segments {
		json = appendText(append(jsontext.AppendComma(json), '{'), "root", segment.Root)
		json = appendInt(appendInt(json, "records", segment.Records), "length", segment.Words)
		json = appendInt(json, "title_length", segment.TitleWords)
		json = append(jsontext.AppendName(json, "stretches"), '[')
		for i, each := range segment.Stretches {
			json = strconv.AppendInt(jsontext.AppendComma(json), int64(each.EndRecord-segment.Stretches.before(i).EndRecord), 10)
		}
		json = append(json, ']')
		for id, tree := range segment.Trees {
			json = appendInt(append(jsontext.AppendName(json, treeNames[id]), '{'), "height", tree.Height)
			json = append(append(jsontext.AppendName(json, "top"), Encode(tree.Top)...), '}')
		}
		json = append(json, '}')
	}
	json = append(jsontext.AppendName(append(json, ']'), "first"), '[')
	for _, branch := range m.firstBranches() {
		json = jsontext.AppendString(jsontext.AppendComma(json), branch.Label)
	}
	return append(json, "]}\n"...)
}

// maxGuessed is the most branches of a tree that load, on a slow link, in less time than the round that they save.
const maxGuessed = 20

// firstBranches returns those that nearly every search of words reads: above the
// fields that say which records it sees, and above words and rows if they are few.
func (m *Manifest) firstBranches() (branches Block) {
	if len(m.Segments) != 1 || m.Segments[0].Root != "" {
		return nil
	}
	for id, tree := range m.Segments[0].Trees {
		switch id := TreeID(id); {
		case tree.Height == 0:
		case id == Values:
			for _, name := range [...]string{field.External, field.Latest} {
				branches = append(branches, tree.Top.Children(Prefix(FieldPrefix(name)))...)
			}
			branches = append(branches, rankingBranches(tree.Top)...)
		case (id == Words || id == Rows) && len(tree.Top) <= maxGuessed:
			branches = append(branches, tree.Top...)
		}
	}
	return slices.CompactFunc(branches, func(a, b Entry) bool { return a.Label == b.Label })
}

// rankingBranches returns those above the names and classes by which words are ranked, if they are few.
func rankingBranches(top Block) (branches Block) {
	for _, name := range [...]string{field.AlternateID, field.AlternateTitle, field.LabelTitle, field.ProductClass} {
		branches = append(branches, top.Children(Prefix(FieldPrefix(name)))...)
	}
	if len(branches) > maxGuessed/2 {
		return nil
	}
	return branches
}

func appendInt(json []byte, name string, number int) []byte {
	return strconv.AppendInt(jsontext.AppendName(json, name), int64(number), 10)
}

func appendText(json []byte, name, text string) []byte {
	return jsontext.AppendString(jsontext.AppendName(json, name), text)
}

// NewerFormatError is returned for a site that a later release wrote.
type NewerFormatError struct {
	Format int
}

func (e *NewerFormatError) Error() string {
	return "the site has format " + strconv.Itoa(e.Format) + ", and this pdssite reads formats up to " +
		strconv.Itoa(Format) + ": upgrade pdssite"
}

// DecodeManifest reads site.json.
func DecodeManifest(data []byte) (*Manifest, error) {
	site, reader, sound := &Manifest{}, jsontext.NewReader(string(data)), true
	reader.Object(func(name string) {
		switch text := slices.IndexFunc(site.texts(), func(t namedText) bool { return t.name == name }); {
		case name == "format":
			site.Format = reader.Int()
		case text >= 0:
			*site.texts()[text].text = reader.String()
		case name == "status":
			site.Status = reader.String()
		case name == "folders":
			reader.Array(func() { site.Folders = append(site.Folders, reader.String()) })
		case name == "definitions":
			site.Defined = reader.String() == DefinitionsPath
		case name == "services":
			reader.Array(func() { site.Services = append(site.Services, decodeService(reader)) })
		case name == "members":
			reader.Array(func() { site.Members = append(site.Members, decodeMember(reader)) })
		case name == "volumes":
			site.Volumes = decodeVolumes(reader)
		case name == "segments":
			reader.Array(func() {
				segment, ok := decodeSegment(reader)
				site.Segments, sound = append(site.Segments, segment), sound && ok
			})
		default:
			reader.Skip()
		}
	})
	if site.Format > Format {
		return nil, &NewerFormatError{site.Format}
	}
	if err := reader.End(); err != nil {
		return nil, err
	}
	if !sound || site.Format < 1 {
		return nil, errors.New("it is not the manifest of a pdssite site")
	}
	return site, nil
}

func decodeService(reader *jsontext.Reader) (service Service) {
	reader.Object(func(name string) {
		switch name {
		case "name":
			service.Name = reader.String()
		case "url":
			service.URL = reader.String()
		default:
			reader.Skip()
		}
	})
	return service
}

func decodeSegment(reader *jsontext.Reader) (segment Segment, sound bool) {
	sound = true
	reader.Object(func(name string) {
		switch id := slices.Index(treeNames[:], name); {
		case name == "root":
			segment.Root = reader.String()
		case name == "records":
			segment.Records = reader.Int()
		case name == "stretches":
			reader.Array(func() {
				records := reader.Int()
				sound = sound && records > 0 && records <= MaxRecords
				if sound {
					segment.Stretches = segment.Stretches.Append(records)
				}
			})
		case name == "length":
			segment.Words = reader.Int()
		case name == "title_length":
			segment.TitleWords = reader.Int()
		case id >= 0:
			tree, ok := decodeTree(reader)
			segment.Trees[id], sound = tree, sound && ok
		default:
			reader.Skip()
		}
	})
	if count := len(segment.Stretches); count > 0 && segment.Stretches[count-1].EndRecord != segment.Records {
		return segment, false
	}
	return segment, sound && segment.Records >= 0 && segment.Records <= MaxRecords
}

func decodeTree(reader *jsontext.Reader) (tree Tree, sound bool) {
	top := decoder{reader: reader}
	reader.Object(func(name string) {
		switch name {
		case "height":
			tree.Height = reader.Int()
		case "top":
			reader.Object(top.column)
		default:
			reader.Skip()
		}
	})
	tree.Top = top.block
	return tree, top.err == nil && tree.Top.IsBranch() && tree.Height >= 0 && tree.Height <= maxHeight
}
