package nasa

import (
	"bufio"
	"cmp"
	"fmt"
	"iter"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/version"
)

// A style writes a report's parts as they come. Its writer keeps any error.
type style interface {
	head(configuration, parameters []setting)
	section(title string)
	entry(entry)
	foot(summary)
}

var styles = map[string]func(*bufio.Writer) style{
	"full": func(w *bufio.Writer) style { return &fullStyle{w: w} },
	"json": func(w *bufio.Writer) style { return &jsonStyle{w: w} },
	"xml":  func(w *bufio.Writer) style { return &xmlStyle{w: w} },
}

// setting has a name for programs and a title for people.
type setting struct{ name, title, value string }

// entry is one file's result in one section.
type entry struct {
	status, target string
	messages       []message
	contents       []content
	// progress counts the section's entries so far, in words.
	progress string
}

// content holds the messages about one of a label's data files.
type content struct {
	DataFile string    `json:"dataFile"`
	Messages []message `json:"messages"`
}

type message struct {
	Level   string `json:"severity" xml:"severity,attr"`
	Type    string `json:"type" xml:"type,attr"`
	Record  int64  `json:"record,omitempty" xml:"record,attr,omitempty"`
	Line    int    `json:"line,omitempty" xml:"line,attr,omitempty"`
	Message string `json:"message" xml:"content"`
}

// outcomes counts entries by their status.
type outcomes map[string]int

// each gives the counts in the order and the words of every style.
func (o outcomes) each(write func(word string, count int)) {
	write("passed", o["PASS"])
	write("failed", o["FAIL"])
	write("skipped", o["SKIP"])
	write("total", o.total())
}

func (o outcomes) total() int { return o["PASS"] + o["FAIL"] + o["SKIP"] }

type summary struct {
	errors, warnings int64
	products, checks outcomes
	types            map[string]int64
}

func (s summary) sortedTypes() []string { return slices.Sorted(maps.Keys(s.types)) }

func (t *Translation) report(out style, result Outcome, products iter.Seq2[Product, error]) error {
	now := time.Now().UTC().Format(time.RFC3339)
	out.head([]setting{{"version", "Version", "pdssite " + version.String()}, {"date", "Date", now}}, t.parameters(result))
	r := reporter{Translation: t, out: out, summary: summary{products: outcomes{}, checks: outcomes{}, types: map[string]int64{}}}
	out.section("Product Level Validation Results")
	if err := r.list(products, false); err != nil {
		return err
	}
	if t.relates() {
		out.section("PDS4 " + strings.ToUpper(t.Scope[:1]) + t.Scope[1:] + " Level Validation Results")
		if err := r.list(products, true); err != nil {
			return err
		}
	}
	if r.unlisted > 0 {
		fmt.Fprintf(t.Log, "notice: past the %d errors of -E, %d more are counted in the report but not listed\n", t.maxErrors, r.unlisted)
	}
	out.foot(r.summary)
	return nil
}

func (t *Translation) parameters(result Outcome) []setting {
	onOff := map[bool]string{true: "on", false: "off"}
	var targets []string
	for _, target := range t.Inputs {
		targets = append(targets, fileURL(target))
	}
	settings := []setting{{"targets", "Targets", "[" + strings.Join(targets, ", ") + "]"}}
	if t.has("rule") {
		settings = append(settings, setting{"ruleType", "Rule Type", t.value("rule")})
	}
	settings = append(settings, []setting{
		{"severityLevel", "Severity Level", strings.Replace(strings.ToUpper(t.Tuning.Least), "NOTE", "INFO", 1)},
		{"recurseDirectories", "Recurse Directories", strconv.FormatBool(!t.Tuning.Local)},
		{"fileFiltersUsed", "File Filters Used", "[*." + strings.TrimPrefix(t.LabelExtension, ".") + "]"},
		{"dataContentValidation", "Data Content Validation", onOff[!t.NoContent]},
		{"productLevelValidation", "Product Level Validation", onOff[!t.has("skip-product-validation")]},
		{"maxErrors", "Max Errors", strconv.Itoa(t.maxErrors)},
		{"options", "Options", strings.Join(result.Options, ", ")},
		{"checked", "Checked", strings.Join(result.Checked, "; ")},
	}...)
	for i, schema := range result.Schemas {
		settings = append(settings, setting{fmt.Sprint("schema", i+1), "Schema", schema})
	}
	if result.Unchecked != nil {
		settings = append(settings, setting{"unchecked", "Unchecked", strings.Join(result.Unchecked, " ")})
	}
	if t.notices != nil {
		settings = append(settings, setting{"notices", "Notices", strings.Join(t.notices, "; ")})
	}
	return settings
}

type reporter struct {
	*Translation
	out style
	summary
	listed, unlisted int64 // errors
}

// list writes the section on single products, or that on their integrity. A file
// that is no label belongs to the second, if there is one, and counts as no product.
func (r *reporter) list(products iter.Seq2[Product, error], integrity bool) error {
	for product, err := range products {
		if err != nil {
			return err
		}
		if !product.IsLabel && integrity != r.relates() {
			continue
		}
		e := entry{status: "PASS", target: fileURL(product.Path)}
		for _, f := range product.Findings {
			if !product.IsLabel || integrity == (isIntegrity(f) && r.relates()) {
				r.add(&e, product, f)
			}
		}
		switch {
		case integrity:
			r.checks[e.status]++
			e.progress = fmt.Sprintf("%d integrity check(s) completed", r.checks.total())
		case product.IsLabel:
			if e.status == "PASS" && r.has("skip-product-validation") {
				e.status = "SKIP"
			}
			r.products[e.status]++
			e.progress = fmt.Sprintf("%d product validation(s) completed", r.products.total())
		case e.status == "PASS":
			e.status = "SKIP"
		}
		r.out.entry(e)
	}
	return nil
}

func (r *reporter) add(e *entry, product Product, f Finding) {
	m := message{Level: severityOf(f), Type: typeOf(f), Record: f.Record, Line: f.Line, Message: wording(f)}
	r.types[m.Type] += f.Count
	switch m.Level {
	case "WARNING":
		r.warnings += f.Count
	case "ERROR":
		e.status, r.errors = "FAIL", r.errors+f.Count
		r.listed++
		if r.listed > int64(r.maxErrors) {
			r.unlisted += f.Count
			return
		}
	}
	if cmp.Or(f.File, product.File) == product.File {
		e.messages = append(e.messages, m)
		return
	}
	// Both paths start at the same folder, which the label's whole path ends below.
	file := fileURL(strings.TrimSuffix(strings.ReplaceAll(product.Path, `\`, "/"), product.File) + path.Clean(f.File))
	if last := len(e.contents) - 1; last < 0 || e.contents[last].DataFile != file {
		e.contents = append(e.contents, content{DataFile: file})
	}
	last := &e.contents[len(e.contents)-1]
	last.Messages = append(last.Messages, m)
}

func wording(f Finding) string {
	text := f.Message
	if f.Field != "" {
		text = fmt.Sprintf("in %q, %s", f.Field, text)
	}
	if f.Evidence != "" && f.Record == 0 {
		text += " (" + f.Evidence + ")"
	}
	if f.Fix != "" {
		text += ": " + f.Fix
	}
	if f.Count > 1 {
		text += fmt.Sprintf(" (and %d more like it)", f.Count-1)
	}
	return fault.Printable(text)
}
