package finding

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

// MaxExamples is the most examples that a Group holds.
const MaxExamples = 10

// Severities holds an archivist's changes to the rules. A key is a code, or a
// family of codes such as "table.*".
type Severities map[Code]Severity

// Of returns the severity of a finding: the one set for its code, else for its
// family, else its own, else its rule's. A family's setting does not switch on
// a rule that is off by default.
func (s Severities) Of(f Finding) Severity {
	if severity, ok := s[f.Code]; ok {
		return severity
	}
	own := f.Severity
	if own == "" {
		rule, _ := Lookup(f.Code)
		own = rule.Severity
	}
	if len(s) > 0 && own != Off {
		return cmp.Or(s[f.Code.Family()], own)
	}
	return own
}

// Settle gives a finding its final severity, and reports whether it is to be kept.
// Errors of a label that is set aside count as warnings.
func (s Severities) Settle(f *Finding, setAside bool) bool {
	f.Severity = s.Of(*f)
	if f.Severity == Error && setAside {
		f.Severity = Warning
	}
	return f.Severity != Off
}

// With returns a copy with more settings laid over it.
func (s Severities) With(more map[string]string) (Severities, error) {
	all := Severities{}
	maps.Copy(all, s)
	for code, name := range more {
		if len(Matching(Code(code))) == 0 {
			return nil, fault.Usage("%s", NoSuchCode(Code(code)))
		}
		all[Code(code)] = Severity(name)
		if name != string(Off) && Severity(name).rank() < 0 {
			return nil, fault.Usage("the severity of %s is %q: it must be error, warning, note or off", code, name)
		}
	}
	return all, nil
}

// Family returns the pattern for all codes with the same first part.
func (c Code) Family() Code {
	first, _, _ := strings.Cut(string(c), ".")
	return Code(first + ".*")
}

// Count returns how many occurrences the finding stands for.
func (f Finding) Count() int64 {
	return 1 + f.Repeats
}

// Add counts a finding whose severity is settled, and keeps Groups in order.
func (s *Summary) Add(f Finding) {
	switch f.Severity {
	case Error:
		s.Errors += f.Count()
	case Warning:
		s.Warnings += f.Count()
	default:
		s.Notes += f.Count()
	}
	at, found := s.groupOf(f)
	if !found {
		rule, _ := Lookup(f.Code)
		s.Groups = slices.Insert(s.Groups, at, Group{Rule: rule, Severity: f.Severity})
	}
	group := &s.Groups[at]
	group.Count += f.Count()
	if len(group.Examples) < MaxExamples {
		group.Examples = append(group.Examples, f)
	}
}

func (s *Summary) groupOf(f Finding) (at int, found bool) {
	return slices.BinarySearchFunc(s.Groups, f, func(g Group, f Finding) int {
		return cmp.Or(cmp.Compare(g.Severity.rank(), f.Severity.rank()), cmp.Compare(g.Rule.Code, f.Code))
	})
}

// CountProduct counts a label among those that have findings like its own, which were added.
func (s *Summary) CountProduct(findings []Finding) {
	var counted []int
	for _, f := range findings {
		if at, found := s.groupOf(f); found && !slices.Contains(counted, at) {
			counted = append(counted, at)
			s.Groups[at].Products++
		}
	}
	if slices.ContainsFunc(findings, func(f Finding) bool { return f.Severity == Error }) {
		s.Failed++
	}
}

// Showing returns the summary without the groups below a severity. Its totals stay.
func (s Summary) Showing(least Severity) Summary {
	s.Groups = slices.DeleteFunc(slices.Clone(s.Groups), func(g Group) bool { return !g.Severity.AtLeast(least) })
	return s
}

// AtLeast reports whether a severity is as grave as another, which may be "" for any.
func (s Severity) AtLeast(least Severity) bool { return least == "" || s.rank() <= least.rank() }

func (s Severity) rank() int {
	return slices.Index([]Severity{Error, Warning, Note}, s)
}
