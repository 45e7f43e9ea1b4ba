// Package finding describes what is wrong with an archive. One Finding type
// feeds the terminal, the JSON report and the pages.
package finding

// Severity says how much a finding matters. Only errors fail a run.
type Severity string

// The severities, gravest first.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
	// Off drops a finding. A rule that is Off by default is one to opt into.
	Off Severity = "off"
)

// Code is the stable dotted name of a rule, such as "file.size_mismatch".
type Code string

// Finding is one fault at one place. A check leaves Severity to its Kind, and may
// leave File and LIDVID empty, to get those of the label at hand.
type Finding struct {
	Severity Severity `json:"severity"`
	Code     Code     `json:"code"`
	// File has forward slashes and is relative to the input's folder.
	File string `json:"file"`
	// Line counts from 1, and is 0 for a fault of the whole file.
	Line int `json:"line"`
	// Record and Field locate a fault in a table. Records count from 1.
	Record int64  `json:"record,omitempty"`
	Field  string `json:"field,omitempty"`
	LIDVID string `json:"lidvid,omitempty"`
	// Message states the fault, Evidence quotes the offending text, and Fix
	// says what to do next.
	Message  string `json:"message"`
	Evidence string `json:"evidence,omitempty"`
	Fix      string `json:"fix,omitempty"`
	// Mark is the part of Evidence to underline, if any.
	Mark string `json:"-"`
	// Spot is set for a fault in the data of a table or array.
	Spot Spot `json:"-"`
	// Mend is set where a change of one value in the product's label ends the fault.
	Mend Mend `json:"-"`
	// Repeats counts further occurrences that this finding stands for.
	Repeats int64 `json:"repeats,omitempty"`
}

// Spot is a place in a table or array, in numbers that count from 1.
type Spot struct {
	// Object is the number within the file area, and Name what the label's name attribute says.
	Object int
	Name   string
	// Column counts a group's fields once for each repetition.
	Column int
	// Element lists an index for each axis of an array, as in "400, 246".
	Element string
}

// Mend is a new value for an element, which is known by its label.Node.Order.
type Mend struct {
	Element int
	Value   string
}

// Rule explains a code.
type Rule struct {
	Code     Code
	Severity Severity // unless the archivist's settings change it
	Summary  string   // one line
	Detail   string   // what is demanded, and why
	Section  string   // of the PDS4 Standards Reference, such as "6D.2"
}

// Group gathers the findings that share a code and a severity.
type Group struct {
	Rule     Rule
	Severity Severity
	Count    int64
	// Products counts the labels that have such a finding.
	Products int
	Examples []Finding
}

// Summary is the outcome of all checks.
type Summary struct {
	Errors, Warnings, Notes int64
	Groups                  []Group // gravest first
	// Unchecked says, a sentence each, which checks could not run and how to
	// mend that. While it has any, nothing may call the archive valid.
	Unchecked []string
	// Labels counts the labels that were read, broken ones too, and Failed those with errors.
	Labels, Failed int
	Evidence       Evidence
}
