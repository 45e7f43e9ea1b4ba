package shard

import (
	"maps"
	"slices"

	"github.com/pdssite/pdssite/internal/jsontext"
)

// DefinitionsPath is a JSON object that has the dictionaries' definitions, by names such as geom:incidence_angle.
// It is apart from the fields tree, which every search page loads whole.
const DefinitionsPath = "definitions.json"

// EncodeDefinitions returns the file at DefinitionsPath.
func EncodeDefinitions(definitions map[string]string) []byte {
	json := []byte{'{'}
	for _, name := range slices.Sorted(maps.Keys(definitions)) {
		json = appendText(json, name, definitions[name])
	}
	return append(json, "}\n"...)
}

// DecodeDefinitions is the inverse of EncodeDefinitions.
func DecodeDefinitions(data []byte) (map[string]string, error) {
	definitions, reader := map[string]string{}, jsontext.NewReader(string(data))
	reader.Object(func(name string) { definitions[name] = reader.String() })
	return definitions, reader.End()
}
