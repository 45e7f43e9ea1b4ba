// Package xpath evaluates XPath 2.0 expressions and XSLT match patterns over
// label trees, as Schematron needs them.
//
// An expression is compiled once into closures that any number of goroutines
// may run, each with its own Env. Sequences live on the Env's stack, so most
// evaluations allocate nothing. What the package cannot do it refuses with
// ErrUnsupported; it never guesses.
package xpath

import (
	"errors"
	"fmt"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// ErrUnsupported marks an expression that may be sound XPath but is beyond
// this package.
var ErrUnsupported = errors.New("not supported")

// maxItems bounds a sequence, so that "1 to $n" cannot use up the memory.
const maxItems = 2 * label.MaxElements

// Expr is a compiled expression.
type Expr struct {
	push func(*Env)      // leaves the result on the stack
	test func(*Env) bool // set only if the result is always one boolean

	isConstant bool
	constant   []Item
	isNodes    bool      // the result is always nodes, in document order
	isContext  bool      // the expression is "."
	path       *path     // set if it is a path
	child      *nodeTest // set if it is one step to child elements, as most operands are
	branches   []*Expr   // set if it is a union
}

// Env holds the state of evaluations in one document at a time. The zero Env
// is ready for Reset.
type Env struct {
	// Strayed is set by an evaluation that may have looked at anything but the current
	// node, its content and the names of its ancestors. Only the caller clears it.
	Strayed bool

	stack []Item
	focus
	root, current Item
	refusal       Refusal

	// A variable's slot is valid while its stamp is that of the document, or of
	// the current node. Stamps only rise, so slots need no clearing.
	slots                       []slot
	arena                       []Item
	documentStamp, currentStamp uint64
	absolute                    map[*path][]Item
}

type focus struct {
	item           Item
	position, size int
}

type slot struct {
	items []Item
	stamp uint64
}

// Reset starts on a document. An Env must be reset before it is used with
// expressions that descend from another NewScope.
func (e *Env) Reset(root *label.Node) {
	e.root = Document(root)
	e.MoveTo(e.root)
	e.documentStamp = e.currentStamp
	e.currentStamp++
	e.arena = e.arena[:0]
	clear(e.absolute)
}

// MoveTo sets the context item of the evaluations that follow.
func (e *Env) MoveTo(item Item) {
	e.current = item
	e.currentStamp++
}

func (e *Env) begin() {
	e.stack, e.focus = e.stack[:0], focus{e.current, 1, 1}
}

// Test returns the expression's effective boolean value.
func (e *Env) Test(x *Expr) (result bool, err error) {
	defer catch(&err)
	e.begin()
	return e.truth(x), nil
}

// Evaluate returns the expression's items, which last until e is next used.
func (e *Env) Evaluate(x *Expr) (items []Item, err error) {
	defer catch(&err)
	e.begin()
	return e.eval(x), nil
}

// Join returns the string values of the items with a separator between them.
func Join(items []Item, separator string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = item.String()
	}
	return strings.Join(parts, separator)
}

// eval returns a result that the caller must not change. It may lie on the
// stack, which the caller cuts back afterwards.
func (e *Env) eval(x *Expr) []Item {
	if x.isConstant {
		return x.constant
	}
	mark := len(e.stack)
	x.push(e)
	return e.stack[mark:]
}

func (e *Env) truth(x *Expr) bool {
	if x.test != nil {
		return x.test(e)
	}
	if x.child != nil && e.item.kind == elementNode {
		return nthChild(e.item.node, x.child, 1) != nil
	}
	mark := len(e.stack)
	result := truth(e.eval(x))
	e.stack = e.stack[:mark]
	return result
}

// optional evaluates an expression that may give one item at most.
func (e *Env) optional(x *Expr) (item Item, ok bool) {
	if x.isContext {
		return e.item, true
	}
	if x.child != nil && e.item.kind == elementNode {
		if only, count := onlyChild(e.item.node, x.child); count < 2 {
			return Element(only), count == 1
		}
	}
	mark := len(e.stack)
	items := e.eval(x)
	if len(items) > 1 {
		fail("found %s where one value is expected", describe(items))
	}
	ok = len(items) == 1
	if ok {
		item = items[0]
	}
	e.stack = e.stack[:mark]
	return item, ok
}

func (e *Env) add(item Item) { e.stack = append(e.stack, item) }

// keep drops the stack's items between two marks, and keeps those above.
func (e *Env) keep(from, to int) {
	e.stack = append(e.stack[:from], e.stack[to:]...)
	if len(e.stack) > maxItems {
		unsupported("a sequence of more than %d items", maxItems)
	}
}

// save copies items to where they last until the next Reset.
func (e *Env) save(items []Item) []Item {
	if len(e.arena)+len(items) > cap(e.arena) {
		e.arena = make([]Item, 0, max(len(items), 512))
	}
	e.arena = append(e.arena, items...)
	return e.arena[len(e.arena)-len(items):]
}

func (e *Env) slot(index int) *slot {
	if index >= len(e.slots) {
		e.slots = append(e.slots, make([]slot, index+1-len(e.slots))...)
	}
	return &e.slots[index]
}

func constant(items ...Item) *Expr {
	return &Expr{isConstant: true, constant: items, push: func(e *Env) { e.stack = append(e.stack, items...) }}
}

func boolean(test func(*Env) bool) *Expr {
	return &Expr{test: test, push: func(e *Env) { e.add(booleanItem(test(e))) }}
}

func single(compute func(*Env) Item) *Expr {
	return &Expr{push: func(e *Env) { e.add(compute(e)) }}
}

// failure carries an error up through the closures, or through the parser, to
// the exported function that catches it.
type failure struct{ error }

func fail(format string, args ...any) {
	panic(failure{fmt.Errorf(format, args...)})
}

func unsupported(format string, args ...any) {
	fail("%s is %w", fmt.Sprintf(format, args...), ErrUnsupported)
}

func catch(err *error) {
	switch caught := recover().(type) {
	case nil:
	case failure:
		*err = caught.error
	default:
		panic(caught)
	}
}
