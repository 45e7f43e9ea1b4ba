package nasa

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/version"
)

// Validate is generator.Validate with the call's options laid over pdssite's own.
// A call that has none changes nothing. Notices go to the options' Log.
func (c *Call) Validate(ctx context.Context, own generator.ValidateOptions) (generator.Validation, error) {
	if c.values == nil && (own.Config == "" || !isConfiguration(own.Config)) {
		return generator.Validate(ctx, own)
	} else if c.values == nil {
		c.values = map[string][]string{}
	}
	if c.has("version") {
		_, err := fmt.Fprintln(own.Report, "pdssite version", version.String())
		return generator.Validation{Complete: true}, err
	}
	t, err := c.translate(own)
	if err != nil {
		return generator.Validation{}, err
	}
	for _, notice := range t.notices {
		fmt.Fprintln(t.Log, "notice:", notice)
	}
	if t.NoContent && !own.NoContent { // the report's advice names only pdssite's own flag
		fmt.Fprintln(t.Log, "notice: -D and --skip-product-validation are called --no-content in what follows")
	}
	if t.style == "" {
		return generator.Validate(ctx, t.ValidateOptions)
	}
	return t.validateAndReport(ctx)
}

func (t *translation) validateAndReport(ctx context.Context) (generator.Validation, error) {
	options := t.ValidateOptions
	options.Report, options.Products = nil, t.save
	result, err := generator.Validate(ctx, options)
	if errors.Is(err, generator.ErrNoLabels) {
		// Scripts expect a report even so.
		cause := generator.Finding{Code: noProducts, Severity: "error", Message: err.Error()}
		result.Evidence.Version = version.String()
		return result, errors.Join(err, t.save(result, func(yield func(generator.Product, error) bool) {
			yield(generator.Product{Path: t.Inputs[0], Findings: []generator.Finding{cause}}, nil)
		}))
	}
	// PASS alone would claim too much, and few read a report's head.
	for _, sentence := range result.Unchecked {
		fmt.Fprintln(t.Log, "Unchecked:", fault.Printable(sentence))
	}
	return result, err
}

func (t *translation) save(result generator.Validation, products iter.Seq2[generator.Product, error]) error {
	write := func(out io.Writer) error {
		w := bufio.NewWriter(out)
		return errors.Join(t.report(styles[t.style](w), result, products), w.Flush())
	}
	if !t.has("report-file") {
		return write(t.Report)
	}
	file, err := os.Create(t.value("report-file"))
	if err == nil {
		err = errors.Join(write(file), file.Close())
	}
	if err != nil && !errors.Is(err, context.Canceled) {
		return fault.Machine("cannot write the report: %w", err)
	}
	return err
}
