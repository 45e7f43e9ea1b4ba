package generator

import (
	"context"
	"fmt"
	"io"

	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/internal/fault"
)

// FetchSchemas downloads the XSD and Schematron files that the labels name, and
// those that these import, into the cache that validation reads. It skips files
// that are at hand, and writes a line to log for each of the others. If some
// cannot be had, it gets the rest and then fails.
func FetchSchemas(ctx context.Context, source Source, log io.Writer) error {
	reading, _, err := source.load()
	if err != nil {
		return err
	}
	var downloaded, present, failed int
	err = read.FetchSchemas(ctx, reading, func(outcome schemas.Outcome) {
		switch {
		case outcome.Err != nil:
			failed++
			fmt.Fprintf(log, "failed  %q: %v\n", outcome.Address, outcome.Err)
		case outcome.Downloaded:
			downloaded++
			fmt.Fprintf(log, "fetched %q\n", outcome.Address)
		default:
			present++
		}
	})
	if err != nil {
		return err
	}
	fmt.Fprintf(log, "%d fetched, %d at hand already; the cache is %s\n", downloaded, present, schemas.DefaultCache())
	if failed > 0 {
		return fault.Input("%d of the schemas could not be fetched: get them by other means, and give their folder with --schemas", failed)
	}
	return nil
}
