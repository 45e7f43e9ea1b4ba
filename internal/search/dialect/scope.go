package dialect

import (
	"context"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
	"github.com/pdssite/pdssite/internal/search/index"
	"github.com/pdssite/pdssite/internal/search/query"
)

const (
	labelLID   = "pds:Identification_Area.pds:logical_identifier"
	labelVID   = "pds:Identification_Area.pds:version_id"
	labelClass = "pds:Identification_Area.pds:product_class"
)

// Versions says which earlier versions a search sees.
type Versions uint8

const (
	// ByLIDVID sees those that the request names by LIDVID.
	ByLIDVID Versions = iota
	// ByIdentifier also sees every version of a LID given as field.Identifier.
	ByIdentifier
	// AllVersions sees them all.
	AllVersions
)

// Search matches a condition among the records that a search sees.
func (c *Call) Search(ctx context.Context, condition query.Node) (*index.Matches, error) {
	return c.Index.Match(ctx, Visible(condition, ByIdentifier))
}

// Visible narrows a condition to the latest version of each product of the
// input. An earlier version, or a context product from elsewhere, is seen only
// through a clause that names it: `target eq "Mars" or lidvid eq "x::1.0"` has
// one old version, and not every old version that shows Mars. It applies ForMembers.
func Visible(condition query.Node, versions Versions) query.Node {
	named := naming{byIdentifier: versions == ByIdentifier}
	named.collect(condition, false)
	visible := query.And{ForMembers(condition)}
	if !named.external {
		visible = append(visible, unscored(query.Not{Node: query.Exists{Field: field.External}}, named.context))
	}
	if versions != AllVersions && !named.latest {
		if named.lid {
			named.versions = append(named.versions, named.vids...)
		}
		visible = append(visible, unscored(query.Exists{Field: field.Latest}, named.versions))
	}
	return visible
}

func unscored(usual query.Node, named []query.Node) query.Node {
	if len(named) == 0 {
		return usual
	}
	return query.Boost{Node: append(query.Or{usual}, named...), Factor: 0}
}

// naming gathers the clauses that reach beyond what a search usually sees.
type naming struct {
	versions, vids, context []query.Node
	lid, byIdentifier       bool
	// A request that tests these two fields itself is left to decide.
	latest, external bool
}

func (n *naming) collect(node query.Node, negated bool) {
	switch node := node.(type) {
	case query.And:
		for _, part := range node {
			n.collect(part, negated)
		}
	case query.Or:
		for _, part := range node {
			n.collect(part, negated)
		}
	case query.Not:
		n.collect(node.Node, !negated)
	case query.Boost:
		n.collect(node.Node, negated)
	case query.Exists:
		n.mention(node.Field)
	case query.Equal:
		n.mention(node.Field)
		if !negated && !node.Negate {
			n.name(node)
		}
	}
}

func (n *naming) mention(name string) {
	n.latest = n.latest || name == field.Latest
	n.external = n.external || name == field.External
}

func (n *naming) name(equal query.Equal) {
	pattern := strings.ToLower(equal.Pattern)
	exact := !strings.ContainsAny(pattern, "*?")
	versioned := strings.Contains(pattern, "::")
	switch equal.Field {
	case field.LID, labelLID:
		n.lid = true
	case field.VID, labelVID:
		n.vids = append(n.vids, equal)
	case field.LIDVID, field.DataSet, field.ParentCollection, field.ParentBundle, field.Ancestors:
		if versioned {
			n.versions = append(n.versions, equal)
		}
	case field.Identifier:
		if versioned || n.byIdentifier && exact && IsURN(pattern) {
			n.versions = append(n.versions, equal)
		}
	}
	identifying := []string{field.LID, labelLID, field.LIDVID, field.Identifier, field.ProductClass, labelClass}
	if slices.Contains(identifying, equal.Field) && (exact || strings.Contains(pattern, "context")) {
		n.context = append(n.context, equal)
	}
}

// IsURN reports whether text starts as a LID does.
func IsURN(text string) bool {
	return len(text) > 4 && strings.EqualFold(text[:4], "urn:")
}

// Is matches the records whose field has exactly this value.
func Is(name, value string) query.Node {
	return query.Equal{Field: name, Pattern: query.Literal(value)}
}
