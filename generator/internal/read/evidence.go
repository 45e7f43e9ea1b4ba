package read

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/userinfo"
	"github.com/pdssite/pdssite/internal/version"
)

func (r *reading) evidence(against integrity.Standards) finding.Evidence {
	used := r.schemas.Used()
	return finding.Evidence{Version: version.String(), Options: r.stated(), Schemas: used, Checked: r.checked(against, len(used))}
}

// stated returns the options that bear on the verdict. A site's report names no
// path: those are private, and would change its bytes with the machine.
func (r *reading) stated() (options []finding.Option) {
	add := func(name string, values ...string) {
		for _, value := range values {
			if value != "" && value != "0" && value != "false" {
				options = append(options, finding.Option{Name: name, Value: userinfo.Shown(value)})
			}
		}
	}
	if r.ChecksOnly {
		add("schemas", r.Schemas...)
		add("only-schema", r.OnlySchemas...)
		add("context", r.Contexts...)
		add("added-context", r.AddedContexts...)
		add("manifest", filepath.ToSlash(r.Manifest))
		add("manifest-base", r.ManifestBase)
		add("previous", r.Previous...)
	} else {
		add("context", fmt.Sprint(len(r.Contexts) > 0))
		add("previous", fmt.Sprint(len(r.Previous) > 0))
	}
	add("scope", string(r.Scope))
	add("label-extension", strings.TrimPrefix(r.LabelExtension, "."))
	add("no-content", fmt.Sprint(r.NoContent))
	add("local", fmt.Sprint(r.Local))
	add("every-product", fmt.Sprint(r.EveryProduct))
	add("every-record", fmt.Sprint(r.EveryRecord))
	for _, code := range slices.Sorted(maps.Keys(r.Severities)) {
		add("severity."+string(code), string(r.Severities[code]))
	}
	return options
}

func (r *reading) checked(against integrity.Standards, schemas int) []string {
	phrases := []string{"labels and identifiers" + r.subject()}
	add := func(made bool, phrase string) {
		if made {
			phrases = append(phrases, phrase)
		}
	}
	add(r.pds3.found > 0, "the syntax, pointers and indexes of PDS3 labels")
	sampled := r.EveryProduct > 1 || r.EveryRecord > 1
	related := false
	for _, root := range r.archive.Roots {
		related = related || root.Related() && r.pds3.found < len(r.archive.Labels)
	}
	// A check whose findings are all switched off has decided nothing.
	on := func(families ...finding.Code) bool {
		return slices.ContainsFunc(families, func(family finding.Code) bool { return r.Severities[family] != finding.Off })
	}
	files := ", from " + wording.Counted(schemas, "file")
	add(schemas > 0 && on("xsd.*") && on("schematron.*"), "XSD and Schematron"+files)
	add(schemas > 0 && on("xsd.*") && !on("schematron.*"), "XSD"+files)
	add(schemas > 0 && !on("xsd.*") && on("schematron.*"), "Schematron"+files)
	add(on("object.*", "table.*", "array.*"), "descriptions of data objects")
	add(!r.NoContent && !sampled, "sizes, checksums and content of data files")
	add(!r.NoContent && sampled, "sizes of data files, and a sample of their content")
	add(related && on("name.*", "integrity.*"), "names, membership and references within bundles and collections")
	add(against.Registry != nil && on("context.*"),
		"references to context products, against "+wording.Counted(len(against.Registry), "known one"))
	add(against.Manifest != nil && on("manifest.*"), "a checksum manifest")
	add(len(r.Previous) > 0 && on("release.*"), "versions and contents, against the last release")
	return phrases
}

// subject names the input by what it holds, which is the same wherever it lies: its
// bundles, or else its collections, or else its products.
func (r *reading) subject() string {
	const named = 10
	for _, class := range []string{archive.BundleClass, archive.CollectionClass, pds3.VolumeClass, ""} {
		var first []string
		more := false
		for _, product := range r.archive.Labels {
			if product.Origin != archive.Labelled || class != "" && product.Class != class {
				continue
			}
			if at, found := slices.BinarySearch(first, product.ID.Shown()); !found {
				first = slices.Insert(first, at, product.ID.Shown())
				first, more = first[:min(len(first), named)], more || len(first) > named
			}
		}
		if more {
			first = append(first, "and others")
		}
		if first != nil {
			return " of " + strings.Join(first, ", ")
		}
	}
	return ""
}
