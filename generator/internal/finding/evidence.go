package finding

import "slices"

// Evidence says how a verdict was reached, so that a report can stand on its own.
type Evidence struct {
	// Version is pdssite's.
	Version string `json:"version"`
	// Options holds every setting that bears on the verdict and is not at its default.
	Options []Option `json:"options"`
	// Schemas are the files that some label was checked against, by name.
	Schemas []Schema `json:"schemas"`
	// Checked says, a phrase each, which checks ran.
	Checked []string `json:"checked"`
}

// Option is a flag or setting, under the name that the manual gives it.
type Option struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// Schema is an XSD or Schematron file.
type Schema struct {
	Name   string `json:"name"`
	SHA256 string `json:"sha256"`
}

// UncheckedPDFProfile is the one gap that no option of pdssite closes.
const UncheckedPDFProfile = "PDF files were not checked against the full PDF/A profile: veraPDF does that."

// Complete reports whether every check that pdssite has was made.
func (s Summary) Complete() bool {
	return !slices.ContainsFunc(s.Unchecked, func(sentence string) bool { return sentence != UncheckedPDFProfile })
}

// Verdict words the outcome for an archive or a product. Unchecked is never valid.
func Verdict(hasErrors, unchecked bool) string {
	switch {
	case hasErrors:
		return "invalid"
	case unchecked:
		return "unchecked"
	}
	return "valid"
}

// Verdict returns that of the whole archive.
func (s Summary) Verdict() string { return Verdict(s.Errors > 0, len(s.Unchecked) > 0) }
