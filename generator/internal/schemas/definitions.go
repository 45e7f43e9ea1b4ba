package schemas

import (
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Definitions returns what the schemas that labels were checked against say of each
// attribute, by names such as geom:incidence_angle. The latest version of a dictionary wins.
func (c *Checker) Definitions() map[string]string {
	c.mu.Lock()
	defer c.mu.Unlock()
	definitions := map[string]string{}
	for _, name := range sortedKeys(c.used) {
		if strings.HasSuffix(name, ".sch") {
			continue
		}
		if file, err := c.library.schema(name); err == nil {
			addDefinitions(definitions, file.Root)
		}
	}
	return definitions
}

// addDefinitions follows PDS4's schemas, which document an attribute in a type of its own name.
func addDefinitions(definitions map[string]string, schema *label.Node) {
	documented := map[string]string{}
	for _, each := range schema.Children {
		documented[each.Attr("name")] = label.Collapse(each.Get("annotation", "documentation"))
	}
	schema.Walk(func(node *label.Node) bool {
		typeName := node.Attr("type")
		_, name, _ := strings.Cut(typeName, ":")
		if text := documented[name]; node.Name == "element" && name == node.Attr("name") && text != "" {
			definitions[strings.Clone(typeName)] = strings.Clone(text)
		}
		return true
	})
}
