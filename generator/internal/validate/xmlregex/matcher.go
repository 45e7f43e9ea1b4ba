package xmlregex

import (
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"
)

// maxStates bounds a Matcher's memory at a few megabytes.
const maxStates = 4000

// Matcher tests whole values against a type's pattern facets. It is safe for
// concurrent use.
//
// A PDS4 date has some forty patterns, which package regexp takes microseconds
// to try. So ASCII text runs through a deterministic automaton that is built as
// values need it, and only other text goes to package regexp.
type Matcher struct {
	start    *state
	fallback func() *regexp.Regexp

	mu      sync.Mutex
	program *syntax.Prog
	states  map[string]*state
}

type state struct {
	next    [utf8.RuneSelf]atomic.Pointer[state]
	threads []uint32 // instructions that wait for a character
	accepts bool
}

// Schema compiles XML Schema patterns, of which a value must match one.
func Schema(patterns ...string) (*Matcher, error) {
	alternatives := make([]string, len(patterns))
	for i, pattern := range patterns {
		t := translator{rest: []rune(pattern)}
		if err := t.translate(); err != nil {
			return nil, err
		}
		alternatives[i] = t.out.String()
	}
	source := strings.Join(alternatives, "|")
	anchored := `^(?:` + source + `)$`
	if _, err := syntax.Parse(anchored, syntax.Perl); err != nil {
		return nil, err
	}
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil, err
	}
	m := &Matcher{states: map[string]*state{}}
	if m.program, err = syntax.Compile(tree.Simplify()); err != nil {
		return nil, err
	}
	m.fallback = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(anchored) })
	m.start = m.stateFrom([]uint32{uint32(m.program.Start)})
	return m, nil
}

// Match reports whether the whole text matches.
func (m *Matcher) Match(text string) bool {
	current := m.start
	for i := range len(text) {
		c := text[i]
		if c >= utf8.RuneSelf {
			return m.fallback().MatchString(text)
		}
		next := current.next[c].Load()
		if next == nil {
			next = m.advance(current, c)
			if next == nil {
				return m.fallback().MatchString(text)
			}
		}
		current = next
	}
	return current.accepts
}

// advance returns nil once the automaton is full.
func (m *Matcher) advance(from *state, c byte) *state {
	m.mu.Lock()
	defer m.mu.Unlock()
	if len(m.states) >= maxStates {
		return nil
	}
	next := m.stateFrom(m.step(from.threads, rune(c)))
	from.next[c].Store(next)
	return next
}

func (m *Matcher) step(threads []uint32, r rune) (reached []uint32) {
	for _, at := range threads {
		if instruction := &m.program.Inst[at]; instruction.MatchRune(r) {
			reached = append(reached, instruction.Out)
		}
	}
	return reached
}

// closure follows the instructions that consume nothing.
func (m *Matcher) closure(pending []uint32) (threads []uint32, accepts bool) {
	seen := make([]bool, len(m.program.Inst))
	for len(pending) > 0 {
		at := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if seen[at] {
			continue
		}
		seen[at] = true
		switch instruction := &m.program.Inst[at]; instruction.Op {
		case syntax.InstAlt, syntax.InstAltMatch:
			pending = append(pending, instruction.Out, instruction.Arg)
		case syntax.InstCapture, syntax.InstNop:
			pending = append(pending, instruction.Out)
		case syntax.InstMatch:
			accepts = true
		case syntax.InstRune, syntax.InstRune1, syntax.InstRuneAny, syntax.InstRuneAnyNotNL:
			threads = append(threads, at)
		}
	}
	return threads, accepts
}

func (m *Matcher) stateFrom(pending []uint32) *state {
	threads, accepts := m.closure(pending)
	slices.Sort(threads)
	key := fmt.Sprint(accepts, threads)
	if m.states[key] == nil {
		m.states[key] = &state{threads: threads, accepts: accepts}
	}
	return m.states[key]
}

// Mismatch returns the offset of the first character that no matching text
// could have in its place. It is len(text) if the text only ends too soon.
func (m *Matcher) Mismatch(text string) int {
	threads := m.start.threads
	for i, r := range text {
		reached := m.step(threads, r)
		if len(reached) == 0 {
			return i
		}
		threads, _ = m.closure(reached)
	}
	return len(text)
}
