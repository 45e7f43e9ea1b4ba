package generator

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/schemas"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/userinfo"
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
		logOutcome(log, outcome)
		switch {
		case outcome.Err != nil:
			failed++
		case outcome.Downloaded:
			downloaded++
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

func logOutcome(log io.Writer, outcome schemas.Outcome) {
	if outcome.Err != nil {
		fmt.Fprintf(log, "failed  %q: %v\n", userinfo.Strip(outcome.Address), outcome.Err)
	} else if outcome.Downloaded {
		fmt.Fprintf(log, "fetched %q\n", userinfo.Strip(outcome.Address))
	}
}

// fetcher returns nil unless the network may be used.
func (s Source) fetcher() func(schemas.Outcome) {
	if !s.Fetch {
		return nil
	}
	return func(outcome schemas.Outcome) { logOutcome(cmp.Or(s.Log, io.Discard), outcome) }
}
