package nasa

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/input"
)

// Options are those of pdssite's own that a call changes or must heed, as package generator names them.
type Options struct {
	Inputs, Previous, Schemas, Contexts, CommandLine []string
	Config, Scope, LabelExtension, Manifest, Format  string
	NoContent, ListProducts                          bool
	Report, Log                                      io.Writer
}

// Tuning holds the finer choices, for which pdssite has no options of its own.
type Tuning struct {
	Reading
	// Severities are laid over those of the settings, and written as there.
	Severities map[string]string
	// Least, "error" or "warning", leaves lesser findings out of what is reported.
	Least string
}

// Reading converts to the Tuning of the generator's package read, which explains it.
type Reading struct {
	OnlySchemas               []string
	AddedContexts             []string
	ManifestBase              string
	Local                     bool
	EveryProduct, EveryRecord int
}

// Translation is a call in pdssite's terms.
type Translation struct {
	Options
	Tuning Tuning
	call
	// style is empty for pdssite's own report.
	style     string
	maxErrors int
	started   time.Time
	// catalogued holds the places that catalogs lead to.
	catalogued []string
	// notices tell of what was not done as that tool would.
	notices []string
}

func (t *Translation) notice(format string, arguments ...any) {
	t.notices = append(t.notices, fmt.Sprintf(format, arguments...))
}

// Applies reports whether there is anything to translate: that tool's options, or its file of settings.
func Applies(values map[string][]string, config string) bool {
	return len(values) > 0 || config != "" && isConfiguration(config)
}

// AsksForVersion reports whether the options hold -V.
func AsksForVersion(values map[string][]string) bool { return (&call{values}).has("version") }

// Translate lays that tool's options over pdssite's own, and tells the Log what is not done as it would be there.
func Translate(values map[string][]string, own Options) (*Translation, error) {
	t := &Translation{Options: own, call: call{map[string][]string{}}, started: time.Now()}
	for _, long := range slices.Sorted(maps.Keys(values)) {
		if !slices.ContainsFunc(options, func(o option) bool { return o.long == long }) {
			return nil, fault.Usage("NASA's validate has no option %q: give its long name, without dashes", long)
		}
		t.values[long] = slices.Clone(values[long])
	}
	t.Tuning.Severities = map[string]string{}
	for _, step := range []func() error{t.configure, t.takeTargets, t.takeRule, t.takeNumbers, t.takeSchemas, t.takeChecks, t.takeReport} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, each := range withoutEffect {
		if t.has(each.long) {
			t.notice("--%s has no effect: %s", each.long, each.why)
		}
	}
	for _, notice := range t.notices {
		fmt.Fprintln(t.Log, "notice:", notice)
	}
	if t.NoContent && !own.NoContent { // the report's advice names only pdssite's own flag
		fmt.Fprintln(t.Log, "notice: -D and --skip-product-validation are called --no-content in what follows")
	}
	return t, nil
}

func (t *Translation) configure() error {
	file := t.value("configuration")
	if file == "" && isConfiguration(t.Config) {
		file, t.Config = t.Config, ""
	}
	if file == "" {
		return nil
	}
	if len(t.Inputs) > 0 && t.values["target"] == nil {
		t.values["target"] = []string{} // the command line's replace the file's
	}
	return t.readConfiguration(file)
}

// owner returns the option to which a bare word belongs. That tool lets an option
// take all the words that follow it, and here they are told apart by what they name.
func (t *Translation) owner(word string) string {
	switch extension := strings.ToLower(filepath.Ext(word)); {
	case extension == ".xsd" && t.has("schema"):
		return "schema"
	case extension == ".sch" && t.has("schematron"):
		return "schematron"
	case extension == ".json" && t.has("add-context-products"):
		return "add-context-products"
	case t.has("catalog"):
		if _, err := parseCatalog(word); err == nil {
			return "catalog"
		}
	}
	return ""
}

func (t *Translation) takeTargets() error {
	var targets []string
	for _, word := range t.Inputs {
		for _, item := range splitList(word) {
			if owner := t.owner(item); owner != "" {
				t.values[owner] = append(t.values[owner], item)
			} else {
				targets = append(targets, item)
			}
		}
	}
	targets = append(targets, t.values["target"]...)
	for _, file := range t.values["target-manifest"] {
		text, err := readText(file)
		if err != nil {
			return fault.Input("cannot read the list of targets: %w", err)
		}
		for line := range strings.Lines(text) {
			line = strings.TrimSpace(line)
			if line != "" {
				targets = append(targets, line)
			}
		}
	}
	if more := t.values["alternate_file_paths"]; more != nil {
		// That tool only looks members up there, and judges no release against them.
		if t.Previous == nil {
			t.Tuning.Severities["release.*"] = "off"
		}
		t.Previous = append(t.Previous, more...)
	}
	for i := range targets {
		targets[i] = localPath(targets[i])
	}
	t.Inputs = targets
	return nil
}

var scopes = map[string]string{"pds4.label": "product", "pds4.folder": "product", "pds4.collection": "collection", "pds4.bundle": "bundle"}

func (t *Translation) takeRule() error {
	switch rule := strings.ToLower(t.value("rule")); {
	case rule == "":
		t.Scope = cmp.Or(t.Scope, "product")
	case rule == "pds3.volume":
		return fault.Usage("the rule pds3.volume cannot be honoured: it needs the PDS3 dictionary; " +
			"for the other checks, run `pdssite validate VOLUME`")
	case scopes[rule] == "":
		return fault.Usage("the rule is %q: it must be pds4.label, pds4.folder, pds4.collection or pds4.bundle", rule)
	case t.Scope != "" && t.Scope != scopes[rule]:
		return fault.Usage("-R and --scope say different things: give one of them")
	default:
		t.Scope = scopes[rule]
	}
	t.Tuning.Local = t.has("local") && !t.relates()
	if t.has("local") && t.relates() {
		t.notice("-L has no effect: a bundle or collection is read whole")
	}
	if patterns := t.values["regexp"]; len(patterns) > 1 {
		return fault.Usage("-e takes one extension, xml or lblx")
	}
	t.LabelExtension = strings.TrimPrefix(cmp.Or(t.LabelExtension, t.value("regexp"), "xml"), "*")
	return nil
}

func (t *Translation) relates() bool { return t.Scope == "collection" || t.Scope == "bundle" }

func (t *Translation) takeNumbers() error {
	for _, each := range []struct {
		long   string
		number *int
	}{{"max-errors", &t.maxErrors}, {"everyN", &t.Tuning.EveryProduct}, {"spot-check-data", &t.Tuning.EveryRecord}} {
		if t.values[each.long] == nil {
			continue
		}
		var err error
		if *each.number, err = strconv.Atoi(t.value(each.long)); err != nil || *each.number < 1 {
			return fault.Usage("--%s is %q: it must be a whole number, 1 or more", each.long, t.value(each.long))
		}
	}
	return nil
}

func (t *Translation) takeSchemas() error {
	for _, file := range slices.Concat(t.values["schema"], t.values["schematron"]) {
		if info, err := os.Stat(localPath(file)); err != nil || info.IsDir() {
			return fault.Usage("-x and -S take files on this machine, and %s is none", file)
		}
		t.Tuning.OnlySchemas = append(t.Tuning.OnlySchemas, localPath(file))
	}
	seen := map[string]bool{}
	for _, file := range t.values["catalog"] {
		if err := t.readCatalog(localPath(file), seen); err != nil {
			return err
		}
	}
	t.Schemas = append(t.catalogued, t.Schemas...)
	return nil
}

// productChecks is switched off when only a bundle's integrity is wanted. The
// findings that explain why a member or an inventory is lacking stay.
var productChecks = []string{
	"xsd.*", "schematron.*", "object.*", "table.*", "array.*", "supplement.*", "document.*", "identifier.*", "context.*",
	"label.namespace", "label.namespace_form", "label.encoding", "label.local_reference", "label.time_order", "label.time_form",
	"label.hex_case", "label.unit", "label.citation", "file.extension", "file.path", "file.shared", "file.outside_input", "file.case_mismatch",
}

// SkipsProducts reports whether the checks of single products are switched off.
func (t *Translation) SkipsProducts() bool { return t.has("skip-product-validation") }

func (t *Translation) takeChecks() error {
	severities := t.Tuning.Severities
	for long, setting := range map[string][2]string{
		"allow-unlabeled-files":             {"file.unlabelled", "off"},
		"strict-field-checks":               {"table.between_fields", "warning"},
		"complete-descriptions":             {"object.undescribed_bytes", "warning"},
		"disable-context-mismatch-warnings": {"context.mismatch", "note"},
		"skip-strict-collection-membership": {"integrity.member_not_found", "warning"},
	} {
		if t.has(long) {
			severities[setting[0]] = setting[1]
		}
	}
	t.NoContent = t.NoContent || t.has("skip-content-validation") || t.has("no-data-check") || t.SkipsProducts()
	if t.SkipsProducts() {
		for _, code := range productChecks {
			severities[code] = "off"
		}
	}
	t.Manifest, t.Tuning.ManifestBase = cmp.Or(t.Manifest, t.value("checksum-manifest")), localPath(t.value("base-path"))
	if t.has("base-path") && t.Manifest == "" {
		t.notice("-B has no effect without -M")
	}
	if t.has("skip-context-validation") {
		t.Contexts = nil
		if t.has("add-context-products") {
			t.notice("--add-context-products has no effect with --skip-context-validation")
		}
		return nil
	}
	for _, place := range t.values["add-context-products"] {
		lists, _ := filepath.Glob(filepath.Join(place, "*.json"))
		if lists == nil {
			lists = []string{place}
		}
		t.Tuning.AddedContexts = append(t.Tuning.AddedContexts, lists...)
	}
	return nil
}

var levels = map[string]string{"1": "note", "2": "warning", "3": "error"}

func (t *Translation) takeReport() error {
	t.style = strings.ToLower(t.value("report-style"))
	if t.has("report-file") || t.Format == "" && !t.ListProducts {
		t.style = cmp.Or(t.style, "full")
	}
	t.Tuning.Least = levels[t.value("verbose")]
	switch {
	case t.has("verbose") && t.Tuning.Least == "":
		return fault.Usage("-v is %q: it must be 1, 2 or 3", t.value("verbose"))
	case t.style == "" && t.maxErrors > 0:
		t.notice("-E has no effect with --format: pdssite's own report counts every error, and shows a few of each kind")
	case t.style == "":
	case styles[t.style] == nil:
		return fault.Usage("the report's style is %q: it must be full, json or xml", t.style)
	case t.Format != "" && t.Format != "text" || t.ListProducts:
		return fault.Usage("-r and -s ask for the report of NASA's validate, and --format for pdssite's own: give one or the other")
	case t.has("report-file") && !exists(filepath.Dir(t.value("report-file"))):
		return fault.Usage("the report cannot be written, as there is no folder %s", filepath.Dir(t.value("report-file")))
	default:
		t.Tuning.Least, t.maxErrors = cmp.Or(t.Tuning.Least, "warning"), cmp.Or(t.maxErrors, 100_000)
	}
	if t.has("report-file") {
		return input.Spare(t.value("report-file"), "-r, the file that the report is written to,")
	}
	return nil
}
