package finding

// Kind is what a check says of a fault: a Code, or a *Case of one. Checks never
// choose a severity.
type Kind interface {
	// Of returns the finding as one of this kind.
	Of(Finding) Finding
}

// Of returns the finding with this code, and its rule's severity.
func (c Code) Of(f Finding) Finding {
	f.Code, f.Severity = c, ""
	return f
}

// Case is a circumstance in which a rule's findings have another severity.
type Case struct {
	Code      Code
	Severity  Severity
	When, Why string
}

// Of returns the finding with this case's code and severity.
func (c *Case) Of(f Finding) Finding {
	f.Code, f.Severity = c.Code, c.Severity
	return f
}

var withArticle = map[Severity]string{Error: "an error", Warning: "a warning", Note: "a note"}

// String returns a sentence to follow the rule's own.
func (c *Case) String() string {
	return "It is " + withArticle[c.Severity] + " " + c.When + ": " + c.Why + "."
}

// If returns the case where it applies, and else its plain rule.
func (c *Case) If(applies bool) Kind {
	if applies {
		return c
	}
	return c.Code
}

// Cases returns the cases of a rule.
func (c Code) Cases() []*Case { return cases[c] }

var cases = map[Code][]*Case{}

// Case declares a circumstance in which the rule has another severity.
func (c Code) Case(severity Severity, when, why string) *Case {
	declared := &Case{c, severity, when, why}
	cases[c] = append(cases[c], declared)
	return declared
}

// PeerAllows is the commonest reason: an archive that PDS has accepted must not fail here.
const PeerAllows = "NASA's validate lets it pass"
