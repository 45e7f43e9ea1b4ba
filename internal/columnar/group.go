// Package columnar holds what the writers of Parquet files share.
package columnar

import "github.com/parquet-go/parquet-go"

// Group keeps its fields in the order in which they are added, and not in that of their names.
type Group struct {
	parquet.Group
	fields []parquet.Field
}

// NewGroup returns one without fields.
func NewGroup() *Group { return &Group{Group: parquet.Group{}} }

// Fields returns them in their order.
func (g *Group) Fields() []parquet.Field { return g.fields }

// Add appends a field.
func (g *Group) Add(name string, node parquet.Node) {
	g.Group[name], g.fields = node, append(g.fields, parquet.Group{name: node}.Fields()[0])
}
