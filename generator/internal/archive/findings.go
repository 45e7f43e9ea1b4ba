package archive

import (
	"iter"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/codec"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/spill"
)

// Located is a finding with the product on whose page it stands. Product is nil
// for one about a folder, the manifest, or a file that belongs to no product.
type Located struct {
	finding.Finding
	Product *Product
	// Withheld says that it is about something which no site holds.
	Withheld bool
}

// looseFindings is a record of findings that belong to no label.
type looseFindings struct {
	place    spill.Span
	withheld bool
}

// Findings visits all findings: each label's, in the order of their paths, and
// then the others. An error ends the sequence.
func (a *Archive) Findings() iter.Seq2[Located, error] {
	return func(yield func(Located, error) bool) {
		for _, product := range a.Labels {
			at := Located{Product: product}
			if product.Is(Foreign) {
				at = Located{Withheld: !IsPublished(product.File)}
			}
			if !a.visit(product.findings, at, yield) {
				return
			}
		}
		for _, loose := range a.loose {
			if !a.visit(loose.place, Located{Withheld: loose.withheld}, yield) {
				return
			}
		}
	}
}

func (a *Archive) visit(place spill.Span, at Located, yield func(Located, error) bool) bool {
	findings, err := a.findingsAt(place)
	if err != nil {
		yield(Located{}, err)
		return false
	}
	return !slices.ContainsFunc(findings, func(f finding.Finding) bool { return !yield(Located{f, at.Product, at.Withheld}, nil) })
}

func (a *Archive) countAndSpill(e *codec.Encoder, findings []finding.Finding) (spill.Span, error) {
	for _, f := range findings {
		a.Summary.Add(f)
	}
	return a.spill.Add(encodeFindings(e, findings))
}

// StoreLooseFindings counts and keeps some that belong to no label, and whose severities are settled.
func (a *Archive) StoreLooseFindings(e *codec.Encoder, findings []finding.Finding, withheld bool) error {
	place, err := a.countAndSpill(e, findings)
	a.loose = append(a.loose, looseFindings{place, withheld})
	return err
}

// StoreFindings does the same for all of a label's.
func (a *Archive) StoreFindings(e *codec.Encoder, product *Product, findings []finding.Finding) error {
	place, err := a.countAndSpill(e, findings)
	product.findings = place
	if !product.Is(Foreign) {
		a.Summary.CountProduct(findings)
	}
	for _, f := range findings {
		switch f.Severity {
		case finding.Error:
			product.Errors += int(f.Count())
		case finding.Warning:
			product.Warnings += int(f.Count())
		}
	}
	return err
}

// FindingsOf returns the findings of a label.
func (a *Archive) FindingsOf(product *Product) ([]finding.Finding, error) {
	return a.findingsAt(product.findings)
}

// FileFindings is a label with all its findings, or else some of another file's.
type FileFindings struct {
	Shown    string
	Label    *Product
	Findings []finding.Finding
}

// FindingsByFile visits every label, and then the other files that have findings.
func (a *Archive) FindingsByFile() iter.Seq2[FileFindings, error] {
	return func(yield func(FileFindings, error) bool) {
		for _, product := range a.Labels {
			if findings, err := a.FindingsOf(product); !product.Is(Repeat) && !yield(FileFindings{product.File.Shown(), product, findings}, err) {
				return
			}
		}
		for _, loose := range a.loose {
			findings, err := a.findingsAt(loose.place)
			for len(findings) > 0 && err == nil {
				n := 1
				for n < len(findings) && findings[n].File == findings[0].File {
					n++
				}
				if !yield(FileFindings{Shown: findings[0].File, Findings: findings[:n]}, nil) {
					return
				}
				findings = findings[n:]
			}
			if err != nil && !yield(FileFindings{}, err) {
				return
			}
		}
	}
}

func (a *Archive) findingsAt(place spill.Span) (findings []finding.Finding, err error) {
	err = a.readBack(place, func(d *codec.Decoder) { findings = decodeFindings(d) })
	return findings, err
}

func encodeFindings(e *codec.Encoder, findings []finding.Finding) []byte {
	e.Reset()
	appendFindings(e, findings)
	return e.Record
}

func appendFindings(e *codec.Encoder, findings []finding.Finding) {
	e.Number(len(findings))
	for _, f := range findings {
		e.Word(string(f.Severity), string(f.Code), f.File, f.Field, f.LIDVID, f.Message, f.Fix)
		e.Text(f.Evidence, f.Mark, f.Mend.Value)
		e.Number(f.Mend.Element)
		e.Number(f.Line)
		e.Number64(f.Record)
		e.Number64(f.Repeats)
		e.Number(f.Spot.Object)
		e.Number(f.Spot.Column)
		e.Text(f.Spot.Name, f.Spot.Element)
	}
}

func decodeFindings(d *codec.Decoder) []finding.Finding {
	return codec.List(d, func() finding.Finding {
		return finding.Finding{
			Severity: finding.Severity(d.Word()), Code: finding.Code(d.Word()),
			File: d.Word(), Field: d.Word(), LIDVID: d.Word(), Message: d.Word(), Fix: d.Word(),
			Evidence: d.Text(), Mark: d.Text(), Mend: finding.Mend{Value: d.Text(), Element: d.Number()},
			Line: d.Number(), Record: d.Number64(), Repeats: d.Number64(),
			Spot: finding.Spot{Object: d.Number(), Column: d.Number(), Name: d.Text(), Element: d.Text()},
		}
	})
}
