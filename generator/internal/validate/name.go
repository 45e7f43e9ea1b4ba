package validate

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
)

// The rules that this file checks.
var (
	NameCharacters = finding.Declare("name.characters", finding.Error,
		"A file or folder name has a forbidden character",
		"A name is an ASCII letter or digit, followed by letters, digits, dashes and underscores. A file's name may hold periods "+
			"too.", "6C.1.1")
	NameTooLong = finding.Declare("name.too_long", finding.Error,
		"A file or folder name is too long",
		"A name has at most 255 characters.", "6C.1.1")
	NameProhibited = finding.Declare("name.prohibited", finding.Error,
		"A file or folder has a prohibited name",
		"The names a.out, core, aux, con, nul, prn, com1 to com9 and lpt1 to lpt9 have a meaning of their own on some systems.",
		"6C.1.4")
	DeviceBaseName = NameProhibited.Case(finding.Warning,
		"for a device's name with an extension, such as aux.txt", finding.PeerAllows)
	NameReservedFolder = finding.Declare("name.reserved_folder", finding.Warning,
		"A folder has a name reserved for something else",
		"The names browse, calibration, context, data, document, geometry, miscellaneous, spice_kernels and xml_schema are for the "+
			"top folders of collections of those types.", "6C.2.2")
	NameConvention = finding.Declare("name.convention", finding.Warning,
		"A name departs from the standard's layout",
		"A bundle's label is named bundle*, a collection's label collection*, and its inventory ends in .csv. A file's name has an "+
			"extension, and no name ends in a dash, underscore or period.", "2B.2.2")
)

const maxNameLength = 255

var reservedFolders = []string{
	"browse", "calibration", "context", "data", "document", "geometry", "miscellaneous", "spice_kernels", "xml_schema",
}

// Name checks the name of a file or folder, and reports its gravest fault.
func Name(name string, isFolder bool, report Report) {
	lower := strings.ToLower(name)
	base, _, _ := strings.Cut(lower, ".")
	fault := finding.Finding{Fix: "rename it, here and in any label that names it"}
	switch at := forbiddenCharacter(name, isFolder); {
	case utf8.RuneCountInString(name) > maxNameLength:
		fault.Code, fault.Message = NameTooLong, fmt.Sprintf("the name has more than %d characters", maxNameLength)
	case at >= 0:
		r, size := utf8.DecodeRuneInString(name[at:])
		fault.Code, fault.Evidence, fault.Mark = NameCharacters, name, name[at:at+size]
		fault.Message = fmt.Sprintf("the name has the forbidden character %q", r)
		if at == 0 {
			fault.Message = fmt.Sprintf("the name begins with %q, not with a letter or digit", r)
		}
	case lower == "core" || lower == "a.out" || isDevice(lower):
		fault.Code, fault.Message = NameProhibited, fmt.Sprintf("the name %q is prohibited", name)
	case isDevice(base):
		fault = DeviceBaseName.Of(fault)
		fault.Message = fmt.Sprintf("the base name %q is that of a device on Windows", base)
	case strings.ContainsAny(name[len(name)-1:], "-_."):
		fault.Code, fault.Message = NameConvention, fmt.Sprintf("the name ends in %q", name[len(name)-1:])
	case !isFolder && base == lower:
		fault.Code, fault.Message = NameConvention, "the file's name has no extension"
	default:
		return
	}
	report(fault)
}

func forbiddenCharacter(name string, isFolder bool) int {
	for at, r := range name {
		alphanumeric := r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z' || r >= '0' && r <= '9'
		if !alphanumeric && (at == 0 || r != '_' && r != '-' && (r != '.' || isFolder)) {
			return at
		}
	}
	return -1
}

func isDevice(name string) bool {
	switch name {
	case "aux", "con", "nul", "prn":
		return true
	}
	return len(name) == 4 && (name[:3] == "com" || name[:3] == "lpt") && name[3] >= '1' && name[3] <= '9'
}

// IsLabelName reports whether a file's name has one of the extensions of labels.
func IsLabelName(name string) bool {
	extension := path.Ext(name)
	return strings.EqualFold(extension, ".xml") || strings.EqualFold(extension, ".lblx")
}

// reservedNames gives the start and the extensions of each reserved name, and the class that may use it.
var reservedNames = []struct {
	start, owner string
	extensions   []string
}{
	{"bundle", archive.BundleClass, []string{".xml", ".lblx"}},
	{"collection", archive.CollectionClass, []string{".xml", ".lblx", ".csv"}},
	{"readme", archive.BundleClass, []string{".txt"}},
	{"catalog", "Product_XML_Schema", []string{".xml", ".lblx"}},
	{"pds4_pds", "Product_XML_Schema", []string{".sch", ".xsd", ".xml"}},
}

// reservedFor returns the class whose files alone may have a name, or "".
func reservedFor(name string) string {
	for _, r := range reservedNames {
		if len(name) > len(r.start) && strings.EqualFold(name[:len(r.start)], r.start) &&
			slices.Contains(r.extensions, strings.ToLower(path.Ext(name))) {
			return r.owner
		}
	}
	return ""
}

// LabelName checks that a label's name is not reserved for another class.
func LabelName(name, class string, report Report) {
	if owner := reservedFor(name); owner != "" && owner != class {
		report(finding.Finding{
			Code:    NameReservedFile,
			Message: fmt.Sprintf("the name is reserved for a %s, but this is a %s", owner, class),
			Fix:     "rename the label",
		})
	}
}

// AggregateName checks that the label of a bundle or collection is named as one.
func AggregateName(name, class string, report Report) {
	if word := aggregateWord(class); !strings.HasPrefix(strings.ToLower(name), word) {
		report(finding.Finding{
			Code:    NameConvention,
			Message: fmt.Sprintf("the name of a %s's label should begin with %q", word, word),
			Fix:     fmt.Sprintf("rename it to %s_*%s, where other tools look for it", word, strings.ToLower(path.Ext(name))),
		})
	}
}

func aggregateWord(class string) string {
	return strings.ToLower(strings.TrimPrefix(class, "Product_"))
}

// FolderInCollection checks the name of a folder below a collection's label.
func FolderInCollection(name string, report Report) {
	if slices.Contains(reservedFolders, strings.ToLower(name)) {
		report(finding.Finding{
			Code:    NameReservedFolder,
			Message: fmt.Sprintf("the name %q is reserved for the top folder of a collection", name),
			Fix:     "rename the folder",
		})
	}
}
