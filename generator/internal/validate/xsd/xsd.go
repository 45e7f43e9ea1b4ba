// Package xsd validates documents against XML Schema 1.0.
//
// Schema files are compiled into a Set, which any number of goroutines may
// use. Its content models and patterns become automata as documents need them.
// A part of a document whose schema is missing, faulty or beyond this package
// is reported as unchecked, and the rest is still validated.
package xsd

import (
	"slices"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/memo"
	"github.com/pdssite/pdssite/generator/internal/validate/datatype"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Reference names the schema of a namespace.
type Reference struct{ Space, Location string }

// File is a schema document.
type File struct {
	Name string // for messages
	Root *label.Node
}

// Loader returns the file that a reference names, and the same *File each
// time, or nil if there is none to be had.
type Loader func(Reference) *File

// Compiler compiles sets, which share their patterns. The zero Compiler is
// ready, and is safe for concurrent use.
type Compiler struct {
	patterns sync.Map // joined sources to *pattern
}

// Set is the schemas that a document names, and all that those import.
type Set struct {
	elements   map[name]*element
	attributes map[name]*attribute
	types      map[name]*schemaType
	anyType    *schemaType
	loaded     map[string]bool // namespaces
	incomplete map[string]bool // namespaces that lack a file

	problems []string
	patterns []*pattern
	// unchecked holds the problems that bear on every document.
	unchecked []string
	sound     memo.Table[declaredTwin, soundTwin]
}

type name struct{ space, local string }

// IsSchema reports whether the element is the root of an XML schema.
func IsSchema(root *label.Node) bool {
	return root.Space == datatype.Namespace && root.Name == "schema"
}

// References lists the files that a schema imports and includes.
func References(root *label.Node) (references []Reference) {
	for _, child := range root.Children {
		if location := label.Collapse(child.Attr("schemaLocation")); location != "" {
			references = append(references, Reference{child.Attr("namespace"), location})
		}
	}
	return references
}

// Compile compiles the named schemas. A namespace has one schema, the first
// named, so a label's version of the core wins over one that a dictionary
// imports.
func (c *Compiler) Compile(named []Reference, load Loader) *Set {
	b := newBuilder(c, load)
	for _, reference := range named {
		b.importSchema(reference)
	}
	for i := 0; i < len(b.imports); i++ {
		b.importSchema(b.imports[i])
	}
	b.build()
	return b.Set
}

// Problems lists what is faulty or unsupported anywhere in the set's files,
// whether or not a document would meet it.
func (s *Set) Problems() []string {
	problems := slices.Clone(s.problems)
	for _, p := range s.patterns {
		if _, err := p.matcher(); err != nil {
			problems = append(problems, err.Error())
		}
	}
	return problems
}

// A doubt says why a component cannot be checked. It is empty for a sound
// component, and lacking where a missing file is to blame, which the Loader
// knows already.
type doubt string

const lacking doubt = "its schema is missing"

type element struct {
	name
	typ                *schemaType
	nillable, abstract bool
	fixed, fallback    *string
	substitutes        []*element
	blocked            string // the derivations that may not stand in for it
	doubt              doubt
}

type attribute struct {
	name
	typ      *simpleType
	required bool
	fixed    *string
}

// schemaType is a complex type, or the wrapping that makes a simple type one.
type schemaType struct {
	base       *schemaType
	derivation string // "extension" or "restriction"
	blocked    string

	simple   *simpleType // the content, unless it is elements
	particle *particle   // nil if no elements are allowed
	model    func() *model
	mixed    bool
	abstract bool

	attributes   []*attribute
	anyAttribute []*wildcard
	doubt        doubt
}

type wildcard struct {
	spaces  []string
	negated bool   // any namespace but those
	process string // "lax", "skip", or else strict
}

func (w *wildcard) allows(space string) bool { return slices.Contains(w.spaces, space) != w.negated }
