package dialect

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/search/exchange"
	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
	"github.com/pdssite/pdssite/internal/search/small"
	"github.com/pdssite/pdssite/internal/search/text"
)

// derived lists the fields that are known on every site, whether or not any of
// its records has them.
var derived = []string{
	field.LID, field.VID, field.LIDVID, field.Title, field.ProductClass, field.Identifier,
	field.Latest, field.External, field.ResourceClass,
	field.Target, field.TargetType, field.Instrument, field.InstrumentType, field.InstrumentID,
	field.Host, field.HostType, field.Investigation, field.ObservingSystem,
	field.StartTime, field.StopTime, field.Period, field.Person, field.ArchiveStatus, field.ProcessingLevel,
	field.Description, field.PublicationDate,
	field.TitleAlias, field.TargetAlias, field.InstrumentAlias, field.HostAlias, field.InvestigationAlias,
	field.DataSet, field.DataSetName, field.Collection, field.CollectionTitle, field.RefersTo, field.SupplementedBy,
	field.West, field.East, field.South, field.North, field.CoordinateSystem,
	field.MinWavelength, field.MaxWavelength, field.MinAltitude, field.MaxAltitude,
	field.PageURL, field.ThumbnailURL, field.AccessURL, field.AccessFormat,
}

// respellings are names from the API's documents that follow no rule.
var respellings = map[string]string{
	"system.archive_status":              field.ArchiveStatus,
	"Product_Collection.collection_type": "pds:Collection.pds:collection_type",
	"ops:ancestor_refs":                  field.Ancestors,
}

// coreClasses need no look-up when a name gives them no prefix.
var coreClasses = []string{
	"Identification_Area", "Citation_Information", "Time_Coordinates", "Primary_Result_Summary", "Science_Facets",
	"Investigation_Area", "Observing_System", "Observing_System_Component", "Target_Identification",
}

// Field returns the canonical name of a field to show, sort or count. Where the
// name fits several, it is the one that most records have.
func (c *Call) Field(ctx context.Context, name string, aliases map[string]string) (string, error) {
	fields, err := c.namesakes(ctx, name, aliases)
	if err != nil {
		return "", err
	}
	if fields[0] == field.Period {
		return "", &query.Error{Message: "time can only be searched", Fix: "show, sort or count start_time or stop_time"}
	}
	return fields[0], nil
}

// namesakes returns the canonical names of the fields that a name fits, the
// commonest first. It reads the site's list of fields only for a name whose
// spelling does not settle it.
//
// An unknown name is a *query.Error, unless it is a well-formed Class.attribute:
// another archive may well have that, so here it simply matches nothing.
func (c *Call) namesakes(ctx context.Context, name string, aliases map[string]string) ([]string, error) {
	for _, known := range []map[string]string{aliases, respellings} {
		if canonical, ok := known[name]; ok {
			return []string{canonical}, nil
		}
	}
	attribute, wellFormed := parseAttribute(name)
	switch {
	case c.resolved[name] != nil:
		return c.resolved[name], nil
	case slices.Contains(derived, name):
		return []string{name}, nil
	case wellFormed && strings.HasPrefix(name, "Product_Context.") && summed(attribute.String()) != "":
		// The API's conventions ask so for the products that refer to a context product.
		return []string{attribute.String(), summed(attribute.String())}, nil
	case wellFormed && (attribute.classPrefix != "" || slices.Contains(coreClasses, attribute.class)):
		return []string{attribute.String()}, nil
	case !wellFormed && (strings.HasPrefix(name, field.RefLID) || strings.HasPrefix(name, field.RefLIDVID)):
		return []string{name}, nil
	}
	fields, err := c.Index.Fields(ctx)
	if err != nil {
		return nil, err
	}
	canonical := fitting(fields, name, attribute)
	if canonical == nil && !wellFormed {
		return nil, unknownField(name, fields, aliases)
	}
	if canonical == nil {
		canonical = []string{attribute.String()}
	}
	if c.resolved == nil {
		c.resolved = map[string][]string{}
	}
	c.resolved[name] = canonical
	return canonical, nil
}

// Fields resolves the names that a parameter lists.
func (c *Call) Fields(ctx context.Context, parameter string, names []string, aliases map[string]string) ([]string, error) {
	const most = 2000
	if len(names) > most {
		return nil, exchange.BadParameter(parameter, "it has more than "+strconv.Itoa(most)+" fields", "name fewer, or ask for them all")
	}
	canonical := make([]string, len(names))
	for i, name := range names {
		var err error
		if canonical[i], err = c.Field(ctx, name, aliases); err != nil {
			return nil, exchange.Blame(parameter, err)
		}
	}
	return canonical, nil
}

// attribute is a label attribute's name, with only the prefixes that were written.
type attribute struct {
	classPrefix, class, leafPrefix, leaf string
}

// parseAttribute reads geom:Class.geom:leaf, geom.Class.geom.leaf and
// Class.leaf, with "/" for "." and with any outer classes before them.
func parseAttribute(name string) (parsed attribute, ok bool) {
	parts := strings.Split(small.Replace(name, "/", ".", ":", "."), ".")
	if len(parts) < 2 || !strings.ContainsAny(name, "./") || slices.ContainsFunc(parts, isNotName) {
		return attribute{}, false
	}
	pop := func() string {
		last := parts[len(parts)-1]
		parts = parts[:len(parts)-1]
		return last
	}
	parsed.leaf = pop()
	if len(parts) > 1 && isPrefix(parts[len(parts)-1]) && !strings.HasSuffix(name, ":"+parts[len(parts)-1]+"."+parsed.leaf) {
		parsed.leafPrefix = pop()
	}
	parsed.class = pop()
	if len(parts) > 0 && isPrefix(parts[len(parts)-1]) {
		parsed.classPrefix = pop()
	}
	return parsed, true
}

func isNotName(part string) bool {
	return part == "" || part[0] <= '9' || strings.ContainsFunc(part, func(r rune) bool {
		return r < 0x80 && r != '_' && r != '-' && (r < '0' || r > '9') && (r|0x20 < 'a' || r|0x20 > 'z')
	})
}

func isPrefix(part string) bool {
	return part[0] >= 'a' && part[0] <= 'z'
}

func (a attribute) String() string {
	if a.classPrefix == "" {
		a.classPrefix = "pds"
	}
	if a.leafPrefix == "" {
		a.leafPrefix = a.classPrefix
	}
	return a.classPrefix + ":" + a.class + "." + a.leafPrefix + ":" + a.leaf
}

// fits reports whether a canonical name has this leaf under this class, or
// under any class of the dictionary that stands in the class's place, as in
// cassini.spacecraft_clock_start_count.
func (a attribute) fits(canonical string) bool {
	class, leaf, _ := strings.Cut(canonical, ".")
	leafPrefix, leaf, _ := strings.Cut(leaf, ":")
	if a.leaf == "" || !strings.EqualFold(leaf, a.leaf) || a.leafPrefix != "" && a.leafPrefix != leafPrefix {
		return false
	}
	_, class, _ = strings.Cut(class, ":")
	return strings.EqualFold(class, a.class) || a.class == leafPrefix
}

// fitting returns the field that has the very name, or else all that fit it,
// starting with the one that most records have.
func fitting(fields []index.FieldInfo, name string, wanted attribute) (names []string) {
	var found []index.FieldInfo
	for _, info := range fields {
		if info.Name == name {
			return []string{name}
		}
		if strings.EqualFold(info.Name, name) || wanted.fits(info.Name) {
			found = append(found, info)
		}
	}
	small.Sort(found, func(a, b index.FieldInfo) int { return b.Count - a.Count })
	for _, info := range found {
		names = append(names, info.Name)
	}
	return names
}

func unknownField(name string, fields []index.FieldInfo, aliases map[string]string) error {
	candidates := append(small.Keys(aliases), derived...)
	for _, info := range fields {
		candidates = append(candidates, info.Name)
	}
	fix := Suggest(name, candidates)
	if fix == "" {
		fix = "api/search/1/properties lists this site's fields"
	}
	return &query.Error{Message: "there is no field " + exchange.Quote(name), Fix: fix}
}

// Suggest asks "did you mean …?", or returns "" where no candidate is near.
func Suggest(name string, candidates []string) string {
	if nearest := text.Nearest(name, candidates); len(nearest) > 0 {
		return "did you mean " + strings.Join(nearest, " or ") + "?"
	}
	return ""
}

// SuggestOrList suggests the nearest candidates, or else lists them all.
func SuggestOrList(name string, candidates []string) string {
	return cmp.Or(Suggest(name, candidates), "use one of "+strings.Join(candidates, ", "))
}
