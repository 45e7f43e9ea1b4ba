package generator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/nasa"
	"github.com/pdssite/pdssite/internal/version"
)

// validateAsNASA lays the options of NASA's validate over pdssite's own, and writes that tool's report unless a Format is chosen.
func (o ValidateOptions) validateAsNASA(ctx context.Context) (Validation, error) {
	out := cmp.Or(o.Report, io.Discard)
	if nasa.AsksForVersion(o.NASA) {
		_, err := fmt.Fprintln(out, "pdssite version", version.String())
		return Validation{Complete: true}, err
	}
	t, err := nasa.Translate(o.NASA, nasa.Options{
		Inputs: o.Inputs, Previous: o.Previous, Schemas: o.Schemas, Contexts: o.Contexts, Config: o.Config,
		Scope: o.Scope, LabelExtension: o.LabelExtension, Manifest: o.Manifest, NoContent: o.NoContent,
		Format: o.Format, ListProducts: o.ListProducts, Report: out, Log: o.Log, CommandLine: o.CommandLine,
	})
	if err != nil {
		return Validation{}, err
	}
	o.Inputs, o.Previous, o.Schemas, o.Contexts, o.Config = t.Inputs, t.Previous, t.Schemas, t.Contexts, t.Config
	o.Scope, o.LabelExtension, o.Manifest, o.NoContent = t.Scope, t.LabelExtension, t.Manifest, t.NoContent

	least := finding.Severity(t.Tuning.Least)
	checked := false
	result, err := o.validate(ctx, t.Tuning, func(a *archive.Archive) error {
		checked = true
		if t.SkipsProducts() {
			markSkipped(a)
		}
		if !t.HasReport() {
			return o.writeReport(ctx, a, least)
		}
		return t.WriteReport(outcomeForNASA(a.Summary), productsForNASA(ctx, a, least))
	})
	if !checked && t.HasReport() && fault.Status(err) != fault.StatusUsage && len(t.Inputs) > 0 && ctx.Err() == nil {
		err = errors.Join(err, t.WriteRefusal(err, errors.Is(err, read.ErrNoLabels)))
	}
	return result, err
}

// markSkipped keeps every report from calling a product valid whose own checks were switched off.
func markSkipped(a *archive.Archive) {
	const sentence = "Single products were not checked: leave out --skip-product-validation to check them."
	a.Summary.Unchecked = append([]string{sentence}, a.Summary.Unchecked...)
	for _, product := range a.Labels {
		product.Unchecked = true
	}
}

func outcomeForNASA(summary finding.Summary) nasa.Outcome {
	outcome := nasa.Outcome{Checked: summary.Evidence.Checked, Unchecked: summary.Unchecked}
	for _, option := range summary.Evidence.Options {
		outcome.Options = append(outcome.Options, option.Name+"="+option.Value)
	}
	for _, schema := range summary.Evidence.Schemas {
		outcome.Schemas = append(outcome.Schemas, schema.Name+" sha256:"+schema.SHA256)
	}
	return outcome
}

func productsForNASA(ctx context.Context, a *archive.Archive, least finding.Severity) iter.Seq2[nasa.Product, error] {
	return func(yield func(nasa.Product, error) bool) {
		for file, err := range a.FindingsByFile() {
			product := nasa.Product{File: file.Shown, Path: file.Shown, IsLabel: file.Label != nil}
			if product.IsLabel {
				product.LIDVID, product.PassedOver = file.Label.ID.String(), file.Label.Is(archive.Foreign|archive.SetAside)
			}
			for _, root := range a.Roots {
				if within, found := strings.CutPrefix(file.Shown, root.Input.Show("")); found {
					product.Path = root.Dir + "/" + within
				}
			}
			for _, f := range file.Findings {
				if f.Severity.AtLeast(least) {
					product.Findings = append(product.Findings, findingForNASA(f))
				}
			}
			if !yield(product, errors.Join(err, ctx.Err())) {
				return
			}
		}
	}
}

func findingForNASA(f Finding) nasa.Finding {
	return nasa.Finding{
		Severity: string(f.Severity), Code: string(f.Code), Family: string(f.Code.Family()),
		File: f.File, Line: f.Line, Record: f.Record, Field: f.Field, Spot: nasa.Spot(f.Spot),
		Message: f.Message, Evidence: f.Evidence, Fix: f.Fix, Count: f.Count(),
	}
}
