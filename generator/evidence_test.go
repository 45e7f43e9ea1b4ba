package generator_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
)

func TestAReportDoesNotClaimChecksThatAreSwitchedOff(t *testing.T) {
	files := firstRelease()
	schemas := tree{"absent.xsd": `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="http://pds.nasa.gov/pds4/pds/v1"/>`}.Write(t)
	dirs := place(t, files)
	checked := func(off ...string) string {
		options := generator.ValidateOptions{Source: generator.Source{Inputs: dirs, Previous: dirs, Schemas: []string{schemas}}}
		settings := "[severity]\n"
		for _, family := range off {
			settings += "'" + family + "' = 'off'\n"
		}
		options.Config = filepath.Join(tree{"pdssite.toml": settings}.Write(t), "pdssite.toml")
		return strings.Join(must(generator.Validate(t.Context(), options)).Evidence.Checked, "; ")
	}
	expectParts(t, "all checks", checked(), "XSD and Schematron", "data objects", "last release")
	expectParts(t, "some checks", checked("schematron.*", "table.*"), "XSD, from 1 file", "data objects")
	expectParts(t, "few checks", checked("xsd.*", "schematron.*", "object.*", "table.*", "array.*", "release.*"), "!XSD", "!Schematron",
		"!data objects", "!last release", "membership")
}

func TestAnOptionThatNASAsValidateLacksIsRefused(t *testing.T) {
	options := generator.ValidateOptions{NASA: map[string][]string{"-R": {"pds4.bundle"}}}
	_, err := generator.Validate(t.Context(), options)
	expectParts(t, "the error", fmt.Sprint(err), `no option "-R"`)
}
