// Package compiled runs an html/template several times faster, with the same output.
//
// html/template looks up every field and calls every escaper by name, which took
// an eighth of a build. This package lets it parse a template and choose the
// escapers, and then turns the result into closures for one type of data. It knows
// only the common constructs and values: a page that reaches any other is made
// again by html/template, as is one that fails.
package compiled

import (
	"bytes"
	"html/template"
	"reflect"
	"sync"
)

// Template is safe for concurrent use.
type Template struct {
	set       *template.Template
	name      string
	functions template.FuncMap
	byType    sync.Map // of reflect.Type to step
}

// New prepares one template of a set that was parsed with the functions.
func New(set *template.Template, name string, functions template.FuncMap) *Template {
	return &Template{set: set, name: name, functions: functions}
}

// Execute replaces what a buffer holds with the template's output.
func (t *Template) Execute(out *bytes.Buffer, data any) error {
	kind := reflect.TypeOf(data)
	page, known := t.byType.Load(kind)
	if out.Reset(); known && attempt(page.(step), out, data) {
		return nil
	}
	out.Reset()
	err := t.set.ExecuteTemplate(out, t.name, data)
	if err == nil && !known && kind != nil {
		// Only now has html/template put its escapers into the parse trees.
		t.byType.Store(kind, (&compiler{Template: t}).template(t.name, kind))
	}
	return err
}

func attempt(page step, out *bytes.Buffer, data any) (done bool) {
	defer func() { done = recover() == nil }()
	page(&run{out: out}, reflect.ValueOf(data))
	return true
}

// giveUp leaves the page to html/template.
func giveUp() {
	panic("not compiled")
}

// run is one execution.
type run struct {
	out       *bytes.Buffer
	variables [maxVariables]reflect.Value
}

// maxVariables counts those of a template and of all that lead to it.
const maxVariables = 16

// step writes a part of a page.
type step func(r *run, dot reflect.Value)
