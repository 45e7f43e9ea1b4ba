package schemas

import (
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/pdssite/pdssite/generator/internal/validate/schematron"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

var errMissing = errors.New("the file is in none of the sources")

// library parses each of a catalogue's files at most once.
type library struct {
	*catalogue
	schemas     memo[loaded[*xsd.File]]
	schematrons memo[loaded[*schematron.Schema]]
}

type loaded[T any] struct {
	value T
	err   error
}

func (l *library) schema(name string) (*xsd.File, error) {
	return load(l, &l.schemas, name, xsd.IsSchema, func(name string, root *label.Node) *xsd.File {
		return &xsd.File{Name: name, Root: root}
	})
}

func (l *library) schematron(name string) (*schematron.Schema, error) {
	return load(l, &l.schematrons, name, schematron.IsSchema, schematron.Compile)
}

func load[T any](
	l *library, done *memo[loaded[T]], name string, fits func(*label.Node) bool, compile func(string, *label.Node) T,
) (T, error) {
	file, found := l.find(name)
	if !found {
		var none T
		return none, errMissing
	}
	result := done.get(file.name, func() (result loaded[T]) {
		var root *label.Node
		if root, result.err = parse(file.read, fits); result.err == nil {
			result.value = compile(file.name, root)
		}
		return result
	})
	return result.value, result.err
}

func parse(read func() ([]byte, error), fits func(*label.Node) bool) (*label.Node, error) {
	data, err := read()
	if err != nil {
		return nil, err
	}
	doc, err := label.Parse(data)
	if err != nil {
		return nil, err
	}
	if !fits(doc.Root) {
		return nil, errors.New("it is another kind of document")
	}
	return doc.Root, nil
}

// memo computes the value for a key once, however many goroutines ask.
type memo[T any] struct {
	// limit, if set, is how many values are kept before all are forgotten.
	limit  int
	mu     sync.Mutex
	values map[string]func() T
}

func (m *memo[T]) get(key string, compute func() T) T {
	m.mu.Lock()
	value := m.values[key]
	if value == nil {
		if m.values == nil || len(m.values) == m.limit {
			m.values = map[string]func() T{}
		}
		value = sync.OnceValue(compute)
		m.values[key] = value
	}
	m.mu.Unlock()
	return value()
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
