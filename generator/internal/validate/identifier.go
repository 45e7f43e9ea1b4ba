package validate

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// The rules that this file checks.
var (
	LabelNoIdentifier = finding.Declare("label.no_identifier", finding.Error,
		"A label has no logical identifier",
		"Every product is known by the logical_identifier in its Identification_Area. Without one it cannot be listed, cited or "+
			"found.", "2A.3")
	IdentifierLID = finding.Declare("identifier.lid_syntax", finding.Error,
		"A logical identifier is not well formed",
		"A LID is \"urn\" and three to five more fields, joined by single colons, of up to 255 characters in all. Fields hold "+
			"lower-case letters, digits, dashes, periods and underscores.", "6D.2")
	IdentifierVID = finding.Declare("identifier.vid_syntax", finding.Error,
		"A version identifier is not well formed",
		"A product's version is two integers joined by a period, such as 1.0 or 2.13.", "6D.3.1")
	IdentifierForm = finding.Declare("identifier.form", finding.Warning,
		"An identifier departs from the standard's form",
		"A bundle's LID has four fields, a collection's five and any other product's six. Each field begins with a letter or "+
			"digit. The parts of a version have no leading zeros. Supplemental metadata are named metadata_*, and an external product "+
			"has no archive's prefix.", "6D.2")
	IdentifierReference = finding.Declare("identifier.reference_syntax", finding.Warning,
		"A reference is not a well-formed identifier",
		"A lid_reference holds a LID, and a lidvid_reference a LID, two colons and a version. Where the label's schema forbids the "+
			"value too, that is an error of its own.", "6D.3.1")
	IdentifierLineBreak = finding.Declare("identifier.line_break", finding.Error,
		"An identifier is broken across lines",
		"Many tools compare references as they stand, so one with a line break matches nothing.", "6D")
	BreakBesideValue = IdentifierLineBreak.Case(finding.Warning,
		"for a break between the value and its tags, outside a bundle or collection",
		"the value is whole, and NASA's validate refuses it only within one")
)

func checkIdentity(root *label.Node, report Report) {
	area := root.Child("Identification_Area")
	lid := area.Child("logical_identifier")
	if lid.Value() == "" {
		report(finding.Finding{
			Code: LabelNoIdentifier, Line: firstLine(lid, area, root),
			Message: "the label has no logical_identifier",
			Fix:     "give the product's LID in Identification_Area",
		})
		return
	}
	checkLID(root.Name, lid, report)

	vid := area.Child("version_id")
	fault := finding.Finding{Code: IdentifierVID, Line: firstLine(vid, area), Mark: vid.Value()}
	switch {
	case vid == nil:
		fault.Message, fault.Fix = "the label has no version_id", "add one after logical_identifier; the first version is 1.0"
	case !lidvid.IsVID(vid.Value()):
		fault.Message, fault.Fix = "the version is not two integers joined by a period", "write it like 1.0"
		fault.Evidence = Quote(vid)
	case VersionFlaw(vid.Value()) != "":
		fault.Code, fault.Evidence = IdentifierForm, Quote(vid)
		fault.Message, fault.Fix = "the version has a leading zero", "remove it: a version is two integers, not a decimal"
	default:
		return
	}
	report(fault)
}

func checkLID(class string, node *label.Node, report Report) {
	lid := node.Value()
	fault := finding.Finding{Code: IdentifierForm, Line: node.Line, Mark: lid}
	want, kind := 6, "product"
	switch class {
	case archive.BundleClass:
		want, kind = 4, "bundle"
	case archive.CollectionClass:
		want, kind = 5, "collection"
	}
	switch problem, fields := lidProblem(lid), strings.Count(lid, ":")+1; {
	case problem != "":
		fault.Code, fault.Message = IdentifierLID, "the logical identifier "+problem
		fault.Fix = "write it in lower case, like " + exampleLID(want)
	case fields != want:
		fault.Message = fmt.Sprintf("the LID has %d fields, where a %s's has %d", fields, kind, want)
		fault.Fix = "write it like " + exampleLID(want)
	case strings.Contains(lid, ":-") || strings.Contains(lid, ":_") || strings.Contains(lid, ":."):
		fault.Message, fault.Fix = "a field of the LID begins with punctuation", "begin each field with a letter or digit"
	case len(lid)+len("::")+len(node.Parent.Get("version_id")) > lidvid.MaxLength:
		fault.Message, fault.Fix = fmt.Sprintf("with its version the identifier has more than %d characters", lidvid.MaxLength), "shorten the LID"
	case class == "Product_Metadata_Supplemental" && !strings.HasPrefix(lidvid.ID{LID: lid}.Name(), "metadata_"):
		fault.Message = `the LID of supplemental metadata does not end in a field that begins with "metadata_"`
		fault.Fix = "begin its last field so"
	case class == "Product_External" && slices.ContainsFunc(registeredPrefixes, func(prefix string) bool {
		return strings.HasPrefix(lid, prefix)
	}):
		fault.Message = "the LID of an external product has the prefix of an archive"
		fault.Fix = "use a prefix of its own, such as urn:nasa:atm-ama:"
	default:
		return
	}
	fault.Evidence = Quote(node)
	report(fault)
}

var registeredPrefixes = []string{"urn:nasa:pds:", "urn:esa:psa:", "urn:jaxa:darts:", "urn:ros:rssa:", "urn:isro:isda:", "urn:kari:kpds:"}

func exampleLID(fields int) string {
	return strings.Join([]string{"urn", "nasa", "pds", "bundle", "collection", "product"}[:fields], ":")
}

var showBreaks = strings.NewReplacer("\r", `\r`, "\n", `\n`)

func checkReference(node *label.Node, report Report) {
	text := node.Value()
	fault := finding.Finding{Code: IdentifierReference, Line: node.Line, Mark: text}
	switch problem, versioned := identifierProblem(text), strings.Contains(text, "::"); {
	case strings.ContainsAny(strings.TrimSpace(node.Text), "\r\n"):
		fault.Code = IdentifierLineBreak
		fault.Message, fault.Fix = "the identifier has a line break in it", "put it on one line"
	case problem != "":
		fault.Message, fault.Fix = "the identifier "+problem, "copy it from the label of the product that is meant"
	case versioned && node.Name == "lid_reference":
		fault.Message, fault.Fix = "lid_reference holds a version", "use lidvid_reference, or remove the version"
	case !versioned && node.Name == "lidvid_reference":
		fault.Message, fault.Fix = "lidvid_reference holds no version", `use lid_reference, or add one such as "::1.0"`
	case strings.ContainsAny(node.Text, "\r\n"):
		fault = BreakBesideValue.Of(fault)
		fault.Message, fault.Fix = node.Name+" has a line break beside its value", "put the value and both tags on one line"
	case IdentifierFlaw(text) != "":
		fault.Code = IdentifierForm
		fault.Message = "the identifier " + IdentifierFlaw(text)
		fault.Fix = "copy it from the label of the product that is meant"
	default:
		return
	}
	fault.Evidence = Quote(node)
	if fault.Code == IdentifierLineBreak {
		fault.Evidence, fault.Mark = "<"+node.Name+">"+showBreaks.Replace(node.Text)+"</"+node.Name+">", `\n`
	}
	report(fault)
}

// identifierProblem completes the sentence "the identifier …", or returns "".
func identifierProblem(text string) string {
	lid, vid, versioned := strings.Cut(text, "::")
	if problem := lidProblem(lid); problem != "" {
		return problem
	}
	if versioned && !lidvid.IsVID(vid) {
		return fmt.Sprintf("has the version %q, which is not two integers joined by a period", vid)
	}
	return ""
}

func lidProblem(lid string) string {
	switch fault, at := lidvid.CheckLID(lid); fault {
	case lidvid.BadCharacter:
		r, _ := utf8.DecodeRuneInString(lid[at:])
		if unicode.IsUpper(r) {
			return fmt.Sprintf("has the capital letter %q", r)
		}
		return fmt.Sprintf("has the forbidden character %q", r)
	case lidvid.NoURN:
		return `does not begin with "urn:"`
	case lidvid.EmptyField:
		if at == len(lid) {
			return "ends in a colon"
		}
		return "has two colons in a row"
	case lidvid.TooFewFields, lidvid.TooManyFields:
		return fmt.Sprintf("has %d fields, not four to six", strings.Count(lid, ":")+1)
	case lidvid.TooLong:
		return fmt.Sprintf("has %d characters, more than %d", len(lid), lidvid.MaxLength)
	}
	return ""
}

// VersionFlaw tells how a version departs from the standard's form, or returns "".
func VersionFlaw[T string | []byte](vid T) string {
	for i := 0; i+1 < len(vid); i++ {
		if vid[i] == '0' && vid[i+1]-'0' <= 9 && (i == 0 || vid[i-1] == '.') {
			return "has a leading zero in its version"
		}
	}
	return ""
}

// IdentifierFlaw does the same for a LID or LIDVID whose characters are sound.
func IdentifierFlaw[T string | []byte](id T) string {
	if len(id) > lidvid.MaxLength {
		return "has more than 255 characters"
	}
	for i, fields := 0, 1; i+1 < len(id); i++ {
		if id[i] != ':' {
			continue
		}
		switch next := id[i+1]; {
		case next == ':':
			return VersionFlaw(id[i+2:])
		case next == '-' || next == '_' || next == '.':
			return "has a field that begins with punctuation"
		case fields == 6:
			return "has more than six fields"
		}
		fields++
	}
	return ""
}

// firstLine returns the line of the first node that exists.
func firstLine(nodes ...*label.Node) int {
	for _, node := range nodes {
		if node != nil {
			return node.Line
		}
	}
	return 0
}
