package nasa

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
)

// translation is a call in pdssite's terms.
type translation struct {
	generator.ValidateOptions
	*Call
	// style is empty for pdssite's own report.
	style     string
	maxErrors int
	// catalogued holds the places that catalogs lead to.
	catalogued []string
	// notices tell of what was not done as that tool would.
	notices []string
}

func (t *translation) notice(format string, arguments ...any) {
	t.notices = append(t.notices, fmt.Sprintf(format, arguments...))
}

func (c *Call) translate(own generator.ValidateOptions) (*translation, error) {
	t := &translation{ValidateOptions: own, Call: c}
	t.Tuning.Severities = map[string]string{}
	for _, step := range []func() error{t.configure, t.takeTargets, t.takeRule, t.takeNumbers, t.takeSchemas, t.takeChecks, t.takeReport} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	for _, each := range withoutEffect {
		if c.has(each.long) {
			t.notice("--%s has no effect: %s", each.long, each.why)
		}
	}
	return t, nil
}

func (t *translation) configure() error {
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
func (t *translation) owner(word string) string {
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

func (t *translation) takeTargets() error {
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
			if line = strings.TrimSpace(line); line != "" {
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

func (t *translation) takeRule() error {
	switch rule := strings.ToLower(t.value("rule")); {
	case rule == "":
		t.Scope = cmp.Or(t.Scope, "product")
	case rule == "pds3.volume":
		return fault.Usage("the rule pds3.volume cannot be honoured: pdssite checks only PDS4")
	case scopes[rule] == "":
		return fault.Usage("the rule is %q: it must be pds4.label, pds4.folder, pds4.collection or pds4.bundle", rule)
	case t.Scope != "" && t.Scope != scopes[rule]:
		return fault.Usage("-R and --scope say different things: give one of them")
	default:
		t.Scope = scopes[rule]
	}
	if t.Tuning.Local = t.has("local") && !t.relates(); t.has("local") && t.relates() {
		t.notice("-L has no effect: a bundle or collection is read whole")
	}
	if patterns := t.values["regexp"]; len(patterns) > 1 {
		return fault.Usage("-e takes one extension, xml or lblx")
	}
	t.LabelExtension = strings.TrimPrefix(cmp.Or(t.LabelExtension, t.value("regexp"), "xml"), "*")
	return nil
}

func (t *translation) relates() bool { return t.Scope == "collection" || t.Scope == "bundle" }

func (t *translation) takeNumbers() error {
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

func (t *translation) takeSchemas() error {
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

func (t *translation) takeChecks() error {
	severities := t.Tuning.Severities
	for long, setting := range map[string][2]string{
		"allow-unlabeled-files":             {"file.unlabelled", "off"},
		"strict-field-checks":               {"table.between_fields", "warning"},
		"complete-descriptions":             {"object.undescribed_bytes", "warning"},
		"disable-context-mismatch-warnings": {"context.mismatch", "note"},
	} {
		if t.has(long) {
			severities[setting[0]] = setting[1]
		}
	}
	t.NoContent = t.NoContent || t.has("skip-content-validation") || t.has("no-data-check") || t.has("skip-product-validation")
	if t.has("skip-product-validation") {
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

func (t *translation) takeReport() error {
	if t.style = strings.ToLower(t.value("report-style")); t.has("report-file") {
		t.style = cmp.Or(t.style, "full")
	}
	t.Tuning.Least = levels[t.value("verbose")]
	switch {
	case t.has("verbose") && t.Tuning.Least == "":
		return fault.Usage("-v is %q: it must be 1, 2 or 3", t.value("verbose"))
	case t.style == "" && t.maxErrors > 0:
		t.notice("-E has no effect without -r or -s: pdssite's own report counts every error, and shows a few of each kind")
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
	return nil
}
