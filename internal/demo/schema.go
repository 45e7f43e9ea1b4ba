package demo

import (
	"fmt"
	"net/url"
	"path/filepath"
)

// Schema returns an XSD that imports, from a folder of the official schemas, all
// that the observations' labels use. xmllint takes only one schema.
func Schema(folder string) []byte {
	schema := []byte(`<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">` + "\n")
	// Each comes before any that imports it, so that nothing is fetched.
	for _, prefix := range []string{"pds", "geom", "cart", "disp", "img", "sp"} {
		address := url.URL{Path: filepath.ToSlash(filepath.Join(folder, dictionaries[prefix]+".xsd"))}
		schema = fmt.Appendf(schema, `<xs:import namespace="http://pds.nasa.gov/pds4/%s/v1" schemaLocation="%s"/>`+"\n", prefix,
			address.EscapedPath())
	}
	return append(schema, "</xs:schema>\n"...)
}
