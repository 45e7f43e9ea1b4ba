package pds3

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Space is the namespace of a label's own keywords, and of an index's columns.
const Space = "pds3"

// The elements that hold them. Their names are those of fields, as in pds3:LABEL.TARGET_NAME.
const (
	labelElement = "LABEL"
	indexElement = "INDEX"
)

// IsTranslation reports whether a tree is the translation of a PDS3 label or of an index's row.
func IsTranslation(root *label.Node) bool {
	return root != nil && len(root.Children) > 0 && root.Children[len(root.Children)-1].Space == Space
}

// Written returns the label of which a tree is the translation, or "" for that of an index's row.
func Written(root *label.Node) string {
	if own := root.Child(labelElement); own != nil {
		return own.Text
	}
	return ""
}

// IndexRows returns an element for each row of an index that names a product, with a child for each value.
func IndexRows(root *label.Node) []*label.Node { return root.All(indexElement) }

func (t *translator) node(name string, line int) *label.Node {
	if len(t.spare) == 0 {
		t.spare = make([]label.Node, 32)
	}
	node := &t.spare[0]
	t.spare, t.made = t.spare[1:], t.made+1
	node.Space, node.Name, node.Line = label.PDS, name, line
	return node
}

func adopt(parent, child *label.Node) *label.Node {
	child.Parent, parent.Children = parent, append(parent.Children, child)
	return child
}

func (t *translator) add(parent *label.Node, name string) *label.Node {
	return adopt(parent, t.node(name, parent.Line))
}

// set adds a leaf for each pair of a name and a value, unless that is empty.
func (t *translator) set(parent *label.Node, pairs ...string) {
	for i := 0; i < len(pairs); i += 2 {
		if pairs[i+1] != "" {
			t.add(parent, pairs[i]).Text = pairs[i+1]
		}
	}
}

func itoa(number int64) string { return strconv.FormatInt(number, 10) }

// symbol gives a value the form in which the standard lists it, as labels write "ASCII REAL" too.
func symbol(text string) string {
	return strings.ToUpper(strings.ReplaceAll(label.Collapse(text), " ", "_"))
}

func (t *translator) addKeywords(root *label.Node) {
	for _, row := range t.rows {
		t.addBlock(root, indexElement, row.Statement)
	}
	if t.label.Text != "" {
		t.addBlock(root, labelElement, t.top).Text = t.label.Text
	}
}

// nameSafe keeps the marks that divide a field's name out of its parts.
var nameSafe = strings.NewReplacer(":", "_", ".", "_", "/", "_", "+", "_", "^", "")

func (t *translator) addOwn(parent *label.Node, name string, line int) *label.Node {
	if strings.HasPrefix(name, "^") {
		name += "_POINTER"
	}
	node := adopt(parent, t.node(nameSafe.Replace(name), line))
	node.Space, node.Prefix = Space, Space
	return node
}

func (t *translator) addBlock(parent *label.Node, name string, block *odl.Statement) *label.Node {
	node := t.addOwn(parent, name, block.Line)
	for _, s := range block.Children {
		if s.IsBlock {
			t.addBlock(node, s.Name, s)
		}
		for _, value := range s.Values {
			leaf := t.addOwn(node, s.Name, s.Line)
			if odl.IsNone(value.Text) {
				continue
			}
			leaf.Text = value.Text
			if !value.Quoted && strings.HasSuffix(value.Text, "#") {
				if number, ok := odl.Integer(value.Text); ok {
					leaf.Text = itoa(number)
				}
			}
			if !odl.IsNone(value.Unit) {
				leaf.Attrs = []label.Attr{{Name: "unit", Value: unitOf(value.Unit)}}
			}
		}
	}
	if len(node.Children) == 0 { // it would be taken for a keyword
		t.addOwn(node, name, block.Line)
	}
	return node
}

// units gives PDS4's spelling of the usual units, by which searches compare quantities across both standards.
var units = func() map[string]string {
	all := map[string]string{}
	for unit, spellings := range map[string]string{
		"m": "M METER METERS", "km": "KM KILOMETER KILOMETERS", "cm": "CM", "mm": "MM MILLIMETER MILLIMETERS", "AU": "AU",
		"micrometer": "UM MICRON MICRONS MICROMETER MICROMETERS", "nm": "NM NANOMETER NANOMETERS", "Angstrom": "ANGSTROM ANGSTROMS",
		"s": "S SEC SECS SECOND SECONDS", "ms": "MS MSEC MILLISECOND MILLISECONDS", "microseconds": "MICROSECOND MICROSECONDS",
		"min": "MINUTE MINUTES", "hr": "HOUR HOURS", "day": "DAY DAYS", "deg": "DEG DEGREE DEGREES", "rad": "RAD RADIAN RADIANS",
		"K": "K KELVIN DEGK", "degC": "DEGC", "byte": "BYTE BYTES", "Hz": "HZ", "km/s": "KM/S KM/SEC", "m/s": "M/S M/SEC",
		"km/pixel": "KM/PIXEL KM/PIX", "m/pixel": "M/PIXEL M/PIX METERS/PIXEL", "pixel/deg": "PIXEL/DEG PIX/DEG PIXEL/DEGREE",
	} {
		for _, spelling := range strings.Fields(spellings) {
			all[spelling] = unit
		}
	}
	return all
}()

func unitOf(written string) string {
	if unit, known := units[strings.ToUpper(written)]; known {
		return unit
	}
	return written
}
