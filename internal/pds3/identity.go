package pds3

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
)

// The classes that catalogue files get. Other labels get those of PDS4's own products.
const (
	VolumeClass  = "Product_Volume_PDS3"
	DataSetClass = "Product_Data_Set_PDS3"
)

// Subject is the mission, host, instrument or target that a catalogue file describes.
type Subject struct {
	// Kind is the name of its object, such as INSTRUMENT_HOST.
	Kind     string
	Name, ID string
	// Hosts has the IDs of a mission's or an instrument's.
	Hosts []string
}

// ByPath returns the key of a product that is known by its place, within a data set that may be "".
func ByPath(dataSet, place string) lidvid.ID {
	place = label.Collapse(Plain(place))
	if dataSet == "" {
		return lidvid.PDS3("path", place)
	}
	return lidvid.PDS3(dataSet, "path", place)
}

var underline = regexp.MustCompile(`(?m)^[ \t]*(={4,}|-{4,})[ \t\r]*$`)

// prose gives a description the line breaks that it asks for, and makes a paragraph of each underlined heading.
func prose(text string) string {
	text = strings.ReplaceAll(text, `\n`, "\n")
	if strings.Contains(text, "====") || strings.Contains(text, "----") {
		return underline.ReplaceAllString(text, "")
	}
	return text
}

// gather returns each value of some keywords within a block, once.
func gather(block *odl.Statement, names ...string) (all []string) {
	seen := map[string]bool{}
	var walk func(*odl.Statement)
	walk = func(s *odl.Statement) {
		for _, text := range s.All(names...) {
			text = label.Collapse(text)
			if !seen[text] {
				seen[text], all = true, append(all, text)
			}
		}
		for _, child := range s.Children {
			if child.IsBlock {
				walk(child)
			}
		}
	}
	walk(block)
	return all
}

// stated returns the values of the first of some keywords that the label gives: at its top, or else in
// its FILE objects, or else in an index. Other objects may speak of other products.
func (t *translator) stated(names ...string) []string {
	if all := t.top.All(names...); all != nil {
		return all
	}
	var all []string
	for _, file := range t.top.Children {
		if file.IsBlock && kindOf(file.Name) == "FILE" {
			all = append(all, file.All(names...)...)
		}
	}
	for i := 0; i < len(t.rows) && all == nil; i++ {
		all = t.rows[i].All(names...)
	}
	return slices.Compact(all)
}

func first(all []string) string {
	if len(all) == 0 {
		return ""
	}
	return label.Collapse(all[0])
}

// identity is what every Identification_Area has.
type identity struct {
	id                  lidvid.ID
	title, date, author string
	aliases             []string
}

func (t *translator) addIdentity(root *label.Node, own identity) *label.Node {
	area := t.add(root, "Identification_Area")
	t.set(area, "logical_identifier", own.id.LID, "title", label.Collapse(own.title))
	list := t.add(area, "Alias_List")
	for _, alias := range append(own.aliases, own.id.Shown()) {
		t.set(t.add(list, "Alias"), "alternate_id", alias)
	}
	cited := t.add(area, "Citation_Information")
	if instant := pdstime.ISO(own.date); instant != "" {
		t.set(cited, "publication_year", instant[:4], "publication_date", own.date)
	}
	t.set(cited, "author_list", own.author)
	return cited
}

func (t *translator) identify(root *label.Node) {
	if len(t.dataPaths()) == 1 && t.identifyCatalogue(root) {
		return
	}
	sets, ids := t.stated("DATA_SET_ID"), t.stated("PRODUCT_ID")
	dataSet := strings.ToUpper(first(sets))
	own := identity{id: ByPath(dataSet, cmp.Or(t.Place, t.Name)), aliases: ids}
	if dataSet != "" && len(ids) == 1 {
		own.id = lidvid.PDS3(dataSet, first(ids))
	}
	var document *odl.Statement
	if at := slices.IndexFunc(t.top.Children, func(s *odl.Statement) bool { return s.IsBlock && kindOf(s.Name) == "DOCUMENT" }); at >= 0 {
		document = t.top.Children[at]
	}
	text := t.top.Block("TEXT")
	own.title = cmp.Or(document.Get("DOCUMENT_NAME"), first(t.stated("PRODUCT_NAME", "PRODUCT_ID", "IMAGE_ID")),
		withoutVersion(path.Base(t.Name)))
	own.date = cmp.Or(document.Get("PUBLICATION_DATE"), text.Get("PUBLICATION_DATE"), first(t.stated("PRODUCT_CREATION_TIME")))
	description := cmp.Or(t.top.Get("DESCRIPTION", "NOTE"), document.Get("DESCRIPTION"), text.Get("NOTE"))
	t.set(t.addIdentity(root, own), "description", prose(description))

	hasNumbers := slices.ContainsFunc(t.top.Children, holdsNumbers)
	switch {
	case document != nil && !hasNumbers:
		root.Name = "Product_Document"
	case !hasNumbers && (text != nil || t.label.Text != "" && len(t.dataPaths()) == 1):
		root.Name = "Product_File_Text"
	case indexTable(t.top, t.Name) != nil:
		root.Name = "Product_Ancillary"
	default:
		root.Name = "Product_Observational"
	}
	t.addFootprint(t.addContext(root, t.stated))
	if len(sets) > 1 {
		t.referTo(root, sets)
	}
}

func (t *translator) referTo(root *label.Node, dataSets []string) {
	list := t.add(root, "Reference_List")
	for _, id := range dataSets {
		t.set(t.add(list, "Internal_Reference"),
			"lid_reference", lidvid.PDS3(strings.ToUpper(label.Collapse(id))).LID, "reference_type", "product_to_data_set")
	}
}

// addContext adds the times, and the names of missions, hosts, instruments and targets, or else their IDs.
func (t *translator) addContext(root *label.Node, values func(names ...string) []string) *label.Node {
	area := t.add(root, "Observation_Area")
	start, stop := times(values("START_TIME")), times(values("STOP_TIME"))
	if start == nil && stop == nil {
		start = times(values("IMAGE_TIME"))
		stop = slices.Clone(start)
	}
	slices.Reverse(stop)
	if start != nil || stop != nil {
		t.set(t.add(area, "Time_Coordinates"), "start_date_time", first(start), "stop_date_time", first(stop))
	}
	for _, name := range values("MISSION_NAME") {
		t.set(t.add(area, "Investigation_Area"), "name", name)
	}
	system := t.add(area, "Observing_System")
	for _, name := range values("INSTRUMENT_HOST_NAME", "SPACECRAFT_NAME", "INSTRUMENT_HOST_ID", "SPACECRAFT_ID") {
		t.set(t.add(system, "Observing_System_Component"), "name", name, "type", "Host")
	}
	for _, name := range values("INSTRUMENT_NAME", "INSTRUMENT_ID") {
		t.set(t.add(system, "Observing_System_Component"), "name", name, "type", "Instrument")
	}
	targets, types := values("TARGET_NAME"), values("TARGET_TYPE")
	for i, name := range targets {
		target := t.add(area, "Target_Identification")
		t.set(target, "name", name)
		if len(types) == len(targets) {
			t.set(target, "type", types[i])
		}
	}
	return area
}

// times returns those of some texts that are times, earliest first.
func times(texts []string) (sound []string) {
	for _, text := range texts {
		if pdstime.ISO(text) != "" {
			sound = append(sound, text)
		}
	}
	slices.SortFunc(sound, func(a, b string) int { return strings.Compare(pdstime.ISO(a), pdstime.ISO(b)) })
	return sound
}

// checkTimes reports the times by which products are sought, where they are none.
func (t *translator) checkTimes() {
	for _, name := range [...]string{"START_TIME", "STOP_TIME", "PRODUCT_CREATION_TIME"} {
		if text := t.top.Get(name); text != "" && pdstime.ISO(text) == "" {
			t.fault(Value, t.top.Keyword(name).Line, `write it as 1995-12-07T22:04:00 or 1995-341T22:04:00, or as "UNK"`,
				"%s is %.60q, which is no time", name, text)
		}
	}
}
