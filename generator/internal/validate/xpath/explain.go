package xpath

// Refusal is a value that is not in a list of permitted ones.
type Refusal struct {
	Item      Item
	Permitted []string
}

// Explain evaluates a test again, and if the last comparison that it makes finds
// a node's value missing from a list of strings, returns the node and the list.
func (e *Env) Explain(test *Expr) (refusal Refusal, ok bool) {
	e.refusal = Refusal{}
	result, err := e.Test(test)
	return e.refusal, err == nil && !result && e.refusal.Permitted != nil
}
