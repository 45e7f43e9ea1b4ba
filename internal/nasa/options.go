// Package nasa lets calls of NASA's validate tool run on pdssite: it takes that
// tool's options and writes its reports. It reads no archive: package generator
// validates between the two. docs/migrating.md is its manual.
package nasa

import (
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// An option has its names on the command line, and its key in a configuration file.
type option struct {
	long, short, key string
	kind             kind
}

type kind uint8

const (
	single kind = iota
	list        // of values parted by commas
	toggle
)

var options = []option{
	{"target", "t", "target", list},
	{"target-manifest", "", "targetManifest", list},
	{"rule", "R", "rule", single},
	{"report-file", "r", "report", single},
	{"report-style", "s", "reportStyle", single},
	{"verbose", "v", "verbose", single},
	{"max-errors", "E", "maxErrors", single},
	// The long names of these two are pdssite's own as well.
	{"regexp", "e", "extension", list},
	{"configuration", "c", "", single},
	{"local", "L", "local", toggle},
	{"checksum-manifest", "M", "checksum", single},
	{"base-path", "B", "basePath", single},
	{"catalog", "C", "catalog", list},
	{"schema", "x", "schema", list},
	{"schematron", "S", "schematron", list},
	{"add-context-products", "", "addContextProducts", list},
	{"alternate_file_paths", "", "", list},
	{"allow-unlabeled-files", "", "allowUnlabeledFiles", toggle},
	{"strict-field-checks", "", "strictFieldChecks", toggle},
	{"complete-descriptions", "", "completeDescriptions", toggle},
	{"disable-context-mismatch-warnings", "", "disableContextMismatchWarnings", toggle},
	{"skip-strict-collection-membership", "", "skipStrictCollectionMembership", toggle},
	{"skip-content-validation", "D", "skipContentValidation", toggle},
	{"no-data-check", "", "noDataCheck", toggle},
	{"skip-context-validation", "", "skipContextValidation", toggle},
	{"skip-product-validation", "", "ignoreProductValidation", toggle},
	{"skip-context-reference-check", "", "skipContextReferenceCheck", toggle},
	{"spot-check-data", "", "spotCheckData", single},
	{"everyN", "", "everyN", single},
	{"progressN", "", "progressN", single},
	{"pdf-error-dir", "", "pdfErrorDir", single},
	{"update-context-products", "u", "updateContextProducts", toggle},
	{"force", "f", "force", toggle},
	{"model-version", "m", "model", single},
	{"debug-mode", "", "", toggle},
	{"version", "V", "", toggle},
}

// olderKeys gives the present name of a setting that has had another.
var olderKeys = map[string]string{"validate.regexp": "validate.extension", "validate.checkInbetweenFields": "validate.strictFieldChecks"}

// withoutEffect says why an option changes nothing here.
var withoutEffect = []struct{ long, why string }{
	{"skip-context-reference-check", "pdssite never asks that a parent repeat its members' context references"},
	{"progressN", "pdssite shows its progress by itself"},
	{"pdf-error-dir", "pdssite does not run veraPDF, and gives each PDF's fault in the report"},
	{"update-context-products", "pdssite has no list of its own: download registered_context_products.json and give it with --context"},
	{"force", "the schemas that a label names are always used, unless -x or -S gives others"},
	{"model-version", "each label is checked against the version that it names"},
	{"debug-mode", "a check that breaks down is reported as label.check_failed"},
}

// call is the values of that tool's options in one command line, by their long names.
type call struct {
	values map[string][]string
}

// AddFlags gives a command the options, out of sight of its help. It returns
// the map in which parsing puts their values.
func AddFlags(flags *pflag.FlagSet) map[string][]string {
	c := call{map[string][]string{}}
	for _, o := range options {
		if set := func(value string) error { return c.set(o, value) }; o.kind == toggle {
			flags.BoolFuncP(o.long, o.short, "", set)
		} else {
			flags.FuncP(o.long, o.short, "", set)
		}
		flags.Lookup(o.long).Hidden = true
	}
	return c.values
}

func (c *call) set(o option, value string) error {
	if c.values == nil {
		c.values = map[string][]string{}
	}
	switch o.kind {
	case list:
		c.values[o.long] = append(c.values[o.long], splitList(value)...)
	case toggle:
		on, err := strconv.ParseBool(value)
		c.values[o.long] = []string{strconv.FormatBool(on)}
		return err
	default:
		c.values[o.long] = []string{strings.Trim(value, `"`)}
	}
	return nil
}

// splitList leaves whole the name of a file that has a comma in it.
func splitList(value string) []string {
	if exists(value) {
		return []string{value}
	}
	items := strings.Split(value, ",")
	for i := range items {
		items[i] = strings.Trim(items[i], " \t\"")
	}
	return slices.DeleteFunc(items, func(item string) bool { return item == "" })
}

func (c *call) value(long string) string {
	if values := c.values[long]; len(values) > 0 {
		return values[0]
	}
	return ""
}

func (c *call) has(long string) bool { return c.value(long) != "" && c.value(long) != "false" }
