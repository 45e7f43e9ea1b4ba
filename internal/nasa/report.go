package nasa

import (
	"bufio"
	"fmt"
	"iter"
	"maps"
	"path"
	"slices"
	"strings"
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

// nameOf turns a title into its name in JSON and XML. Only the first letter is lowered, even in "pDS4Bundle…".
func nameOf(title string) string {
	return strings.ToLower(title[:1]) + strings.ReplaceAll(title[1:], " ", "")
}

// entry is one file's result in one section.
type entry struct {
	status, target, lidvid string
	messages               []message
	contents               []content
	// progress counts the section's entries so far, in words.
	progress string
}

// content holds the messages about the tables and arrays of one data file.
type content struct {
	DataFile string    `json:"dataFile"`
	Messages []message `json:"messages"`
}

func (e *entry) addContent(file string, m message) {
	at := slices.IndexFunc(e.contents, func(c content) bool { return c.DataFile == file })
	if at < 0 {
		at, e.contents = len(e.contents), append(e.contents, content{DataFile: file})
	}
	e.contents[at].Messages = append(e.contents[at].Messages, m)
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
	out.head(t.configuration(), t.parameters(result))
	r := reporter{Translation: t, out: out, summary: summary{products: outcomes{}, checks: outcomes{}, types: map[string]int64{}}}
	out.section("Product Level Validation Results")
	r.cautions()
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

type reporter struct {
	*Translation
	out style
	summary
	listed, unlisted int64 // errors
}

// cautions writes the warnings that the tool gives for options meant only for unfinished archives.
func (r *reporter) cautions() {
	if r.Tuning.Least == "error" {
		return
	}
	warn := func(places []string, code, text string) {
		for _, place := range places {
			e := entry{status: "PASS", target: fileURL(place)}
			r.add(&e, Product{}, Finding{Severity: "warning", Code: code, Message: text, Count: 1})
			r.out.entry(e)
		}
	}
	if added := r.Tuning.AddedContexts; added != nil {
		warn(added[:1], addedContexts, "context products were added by hand: have them registered before the archive is released")
	}
	warn(r.values["alternate_file_paths"], alternatePath, "members were looked for here: they belong with the rest of the bundle")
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
		if product.IsLabel && r.relates() {
			product.Findings = slices.DeleteFunc(slices.Clone(product.Findings), func(f Finding) bool { return isIntegrity(f) != integrity })
		}
		if integrity && product.PassedOver && len(product.Findings) == 0 {
			continue
		}
		e := entry{status: "PASS", target: fileURL(product.Path), lidvid: product.LIDVID}
		for _, f := range product.Findings {
			r.add(&e, product, f)
		}
		r.count(&e, product, integrity)
		r.out.entry(e)
	}
	return nil
}

func (r *reporter) count(e *entry, product Product, integrity bool) {
	switch {
	case e.isFolder():
	case integrity:
		r.checks[e.status]++
		e.progress = fmt.Sprintf("%d integrity check(s) completed", r.checks.total())
	case product.IsLabel:
		if e.status == "PASS" && product.PassedOver {
			e.status = "SKIP"
		}
		counted := e.status
		if counted == "PASS" && r.SkipsProducts() {
			counted = "SKIP" // that tool says so only in its summary
		}
		r.products[counted]++
		e.progress = fmt.Sprintf("%d product validation(s) completed", r.products.total())
	}
}

func (e *entry) isFolder() bool { return strings.HasSuffix(e.target, "/") }

func (r *reporter) add(e *entry, product Product, f Finding) {
	m := messageOf(f, product)
	m.Type = typeOf(f, e.isFolder())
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
	if m.Table == "" && m.Array == "" {
		e.messages = append(e.messages, m)
		return
	}
	// Both paths start at the same folder, which the label's whole path ends below.
	folder := strings.TrimSuffix(strings.ReplaceAll(product.Path, `\`, "/"), product.File)
	e.addContent(fileURL(folder+path.Clean(f.File)), m)
}
