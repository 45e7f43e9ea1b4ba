// Package schemas checks labels against the XML schemas and Schematron files
// that they name. It finds those files by name in local sources; only Fetch
// touches the network.
package schemas

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/xsd"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

const (
	maxPlans = 128  // kept at once; each holds about half a megabyte
	maxGaps  = 1000 // kept for the summary
	maxNamed = 200  // schemas in one label
	maxShown = 20   // gaps of one kind in the summary
)

// Checker checks labels. It is safe for concurrent use, and reads and compiles
// a file when a label first needs it.
type Checker struct {
	library  *library
	compiler xsd.Compiler
	plans    memo[*plan]

	mu       sync.Mutex
	gaps     map[gap]int // how many labels each affects
	used     map[string]bool
	lastUsed string
}

// gap is a reason why some labels were not fully checked.
type gap struct {
	missing bool // the subject is a file that no source has
	subject string
}

func (g gap) String() string {
	if g.missing {
		return "?" + g.subject
	}
	return "!" + g.subject
}

// Fingerprint changes whenever any of the files in the sources does.
func (c *Checker) Fingerprint() string {
	catalogue := c.library.catalogue
	hash := xxhash.New()
	fmt.Fprintln(hash, catalogue.single)
	for _, name := range sortedKeys(catalogue.files) {
		file := catalogue.files[name]
		data, err := file.read()
		fmt.Fprintln(hash, file.name, file.cached, xxhash.Sum64(data), err)
	}
	return string(hash.Sum(nil))
}

// NewChecker lists the files in the sources. It fails if a given one is absent.
func NewChecker(sources Sources) (*Checker, error) {
	found, err := newCatalogue(sources)
	if err != nil {
		return nil, err
	}
	return &Checker{
		library: &library{catalogue: found}, plans: memo[*plan]{limit: maxPlans}, gaps: map[gap]int{}, used: map[string]bool{},
	}, nil
}

// Check returns a label's faults in the order of their lines, without File and
// LIDVID. The findings do not keep the document in memory.
func (c *Checker) Check(doc *label.Document) []finding.Finding {
	findings, _, _ := c.CheckWithGaps(doc)
	return findings
}

// CheckWithGaps also returns, for Recount, which files were used and what went unchecked,
// and the types that the schemas give the label's values, as xsd.Result has them.
func (c *Checker) CheckWithGaps(doc *label.Document) (_ []finding.Finding, gaps []string, types string) {
	n := namedBy(doc)
	n.schemas = distinct(n.schemas)
	if len(n.schemas)+len(n.rules) > maxNamed {
		n.report(xsd.XSDSchemaLocation, doc.Root.Line, fmt.Sprintf("the label names more than %d schemas", maxNamed), "",
			"name only the dictionaries that it uses")
		return n.findings, nil, ""
	}
	p := c.plans.get(n.key(), func() *plan { return c.makePlan(n) })
	findings := n.findings
	for _, f := range p.findings {
		f.Line = doc.Root.Line
		findings = append(findings, f)
	}
	for _, m := range p.mispaired {
		findings = append(findings, m.in(doc.Root))
	}
	result := p.set.Validate(doc.Root)
	findings = append(findings, result.Findings...)
	if doc.Root.Child("File_Area_Metadata") != nil {
		findings = append(findings, p.checkSupplement(doc.Root)...)
	}
	problems := result.Unchecked
	for _, rules := range p.rules {
		faults, more := rules.Validate(result.Normalized)
		findings, problems = append(findings, faults...), append(problems, more...)
	}
	gaps = []string{p.used}
	for _, g := range p.gaps {
		gaps = append(gaps, g.String())
	}
	for _, problem := range problems {
		gaps = append(gaps, gap{subject: problem}.String())
	}
	c.Recount(gaps)
	slices.SortStableFunc(findings, func(a, b finding.Finding) int { return a.Line - b.Line })
	return findings, gaps, result.Types
}

// HasGaps reports whether anything went unchecked, given what CheckWithGaps returned.
func HasGaps(gaps []string) bool { return len(gaps) > 1 }

// distinct drops repeats, and stops once there are more than a label may name.
func distinct(references []xsd.Reference) []xsd.Reference {
	kept := references[:0]
	for _, reference := range references {
		if len(kept) <= maxNamed && !slices.Contains(kept, reference) {
			kept = append(kept, reference)
		}
	}
	return kept
}

// Recount adds a label's gaps to the summary, as checking it again would.
func (c *Checker) Recount(gaps []string) {
	if len(gaps) == 0 {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.noteUsed(gaps[0])
	for _, g := range gaps[1:] {
		c.gaps[gap{missing: g[0] == '?', subject: g[1:]}]++
	}
	// Keeping the first in order, not the first met, gives the same summary
	// whatever order the labels come in.
	if len(c.gaps) > 2*maxGaps {
		for _, g := range c.sortedGaps()[maxGaps:] {
			delete(c.gaps, g)
		}
	}
}

func (c *Checker) sortedGaps() []gap {
	return slices.SortedFunc(maps.Keys(c.gaps), func(a, b gap) int { return cmp.Compare(a.subject, b.subject) })
}

// Unchecked says, a sentence each, what kept the labels so far from being fully
// checked. If files are missing, the last gives the command that gets them.
func (c *Checker) Unchecked() []string {
	c.mu.Lock()
	defer c.mu.Unlock()
	var problems, missing []string
	for _, g := range c.sortedGaps() {
		if g.missing {
			missing = append(missing, fmt.Sprintf("%s (%s)", g.subject, labels(c.gaps[g])))
		} else {
			problems = append(problems, fmt.Sprintf("A part of %s went unchecked: %s.", labels(c.gaps[g]), g.subject))
		}
	}
	if len(problems) > maxShown {
		problems = append(problems[:maxShown], "More schema rules than these could not be applied.")
	}
	if len(missing) > maxShown {
		missing = append(missing[:maxShown], "and more")
	}
	if missing == nil {
		return problems
	}
	return append(problems,
		"These schemas were not found: "+strings.Join(missing, ", ")+".",
		"Labels were not checked against the missing schemas; to get them, run the same command with --fetch.")
}

func labels(count int) string {
	if count == 1 {
		return "1 label"
	}
	return fmt.Sprintf("%d labels", count)
}
