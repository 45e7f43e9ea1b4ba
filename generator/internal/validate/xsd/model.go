package xsd

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

const unbounded = math.MaxInt32

// particle is an element, a wildcard or a group, with how often it may occur.
type particle struct {
	least, most int
	element     *element
	wildcard    *wildcard
	compositor  string // "sequence", "choice" or "all"
	children    []*particle
}

// emptiable reports whether one occurrence can consist of no elements.
func (p *particle) emptiable() bool {
	switch p.compositor {
	case "":
		return false
	case "choice":
		return slices.ContainsFunc(p.children, (*particle).skippable)
	}
	return !slices.ContainsFunc(p.children, func(child *particle) bool { return !child.skippable() })
}

func (p *particle) skippable() bool { return p.least == 0 || p.emptiable() }

// model is a content model as a deterministic automaton. States are made when a
// document first reaches them, so large counts and xs:all cost nothing up front.
type model struct {
	start    *state
	declared map[name]*element

	mu     sync.Mutex
	agenda map[agenda]*agenda
	states map[string]*state
}

// agenda is what remains to be matched: more of a particle, then the rest. Equal
// agendas are one pointer, and nil is the end.
type agenda struct {
	particle *particle
	done     int    // occurrences, no longer counted once they stop mattering
	seen     string // for xs:all, "x" for each child that has occurred
	rest     *agenda
}

type state struct {
	edges []*edge
	final bool
}

type edge struct {
	name     // unless it is a wildcard
	element  *element
	wildcard *wildcard
	agendas  []*agenda
	target   atomic.Pointer[state]
}

func newModel(root *particle) *model {
	m := &model{declared: map[name]*element{}, agenda: map[agenda]*agenda{}, states: map[string]*state{}}
	var whole *agenda
	if root != nil {
		whole = m.intern(agenda{particle: root})
		m.declare(root)
	}
	m.start = m.stateOf([]*agenda{whole})
	return m
}

func (m *model) declare(p *particle) {
	if p.element != nil && p.most > 0 {
		m.declared[p.element.name] = p.element
	}
	for _, child := range p.children {
		m.declare(child)
	}
}

// find returns the edge that the element takes, or nil.
func (s *state) find(node *label.Node) (found *edge) {
	for _, e := range s.edges {
		if e.local == node.Name && e.space == node.Space {
			return e
		}
		if e.wildcard != nil && found == nil && e.wildcard.allows(node.Space) {
			found = e
		}
	}
	return found
}

func (m *model) follow(e *edge) *state {
	if target := e.target.Load(); target != nil {
		return target
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	e.target.Store(m.stateOf(e.agendas))
	return e.target.Load()
}

func (m *model) intern(a agenda) *agenda {
	if m.agenda[a] == nil {
		m.agenda[a] = &a
	}
	return m.agenda[a]
}

func (m *model) stateOf(agendas []*agenda) *state {
	addresses := make([]string, len(agendas))
	for i, a := range agendas {
		addresses[i] = fmt.Sprintf("%p", a)
	}
	slices.Sort(addresses)
	id := strings.Join(addresses, "")
	if m.states[id] == nil {
		s := &state{}
		for _, a := range agendas {
			s.final = m.expand(s, a) || s.final
		}
		m.states[id] = s
	}
	return m.states[id]
}

// expand adds the edges that an agenda allows next, and reports whether it may
// also end here.
func (m *model) expand(s *state, a *agenda) bool {
	for ; a != nil; a = a.rest {
		m.begin(s, *a)
		if !a.satisfied() {
			return false
		}
	}
	return true
}

func (a *agenda) satisfied() bool {
	for i := range len(a.seen) {
		if a.seen[i] != 'x' && !a.particle.children[i].skippable() {
			return false
		}
	}
	return a.seen != "" || a.done >= a.particle.least || a.particle.emptiable()
}

// begin adds the edges that start one more occurrence of the agenda's particle.
func (m *model) begin(s *state, a agenda) {
	p := a.particle
	if a.done >= p.most {
		return
	}
	after := a.rest
	if p.most == unbounded {
		after = m.intern(agenda{particle: p, done: min(a.done+1, p.least), rest: a.rest})
	} else if a.done+1 < p.most {
		after = m.intern(agenda{particle: p, done: a.done + 1, rest: a.rest})
	}
	switch p.compositor {
	case "":
		s.connect(p.element, p.wildcard, after)
	case "choice":
		for _, child := range p.children {
			m.begin(s, agenda{particle: child, rest: after})
		}
	case "sequence":
		m.beginSequence(s, p.children, after)
	case "all":
		m.beginAll(s, a)
	}
}

func (m *model) beginSequence(s *state, children []*particle, after *agenda) {
	next := after
	for _, child := range slices.Backward(children) {
		next = m.intern(agenda{particle: child, rest: next})
	}
	for _, child := range children {
		m.begin(s, *next)
		if !child.skippable() {
			return
		}
		next = next.rest
	}
}

func (m *model) beginAll(s *state, a agenda) {
	if a.seen == "" {
		a.seen = strings.Repeat("-", len(a.particle.children))
	}
	for i, child := range a.particle.children {
		if a.seen[i] != 'x' {
			after := m.intern(agenda{particle: a.particle, seen: a.seen[:i] + "x" + a.seen[i+1:], rest: a.rest})
			m.begin(s, agenda{particle: child, rest: after})
		}
	}
}

func (s *state) connect(to *element, w *wildcard, after *agenda) {
	var n name
	if to != nil {
		n = to.name
	}
	at := slices.IndexFunc(s.edges, func(e *edge) bool { return e.name == n && e.wildcard == w })
	if at < 0 {
		at, s.edges = len(s.edges), append(s.edges, &edge{name: n, element: to, wildcard: w})
	}
	if e := s.edges[at]; !slices.Contains(e.agendas, after) {
		e.agendas = append(e.agendas, after)
	}
	if to != nil && !blocks(to.blocked, "substitution") {
		for _, substitute := range to.substitutes {
			s.connect(substitute, nil, after)
		}
	}
}

func blocks(blocked, derivation string) bool {
	return blocked == "#all" || strings.Contains(blocked, derivation)
}
