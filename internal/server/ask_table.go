package server

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/search/exchange"
)

const (
	tableRows  = 20
	titleWidth = 60
)

// printTable shows people the best matches for what they would type into the search page.
func printTable(ctx context.Context, engine *search.Engine, base, words string, stdout printer) error {
	var answer struct {
		Response struct {
			NumFound int
			Docs     []struct {
				LIDVID, Title string
				Class         string `json:"product_class"`
				Start         string `json:"start_time"`
			}
		}
	}
	q := "q=" + exchange.Escape(words)
	if err := post(ctx, engine, base, fmt.Sprintf("search?return-type=json&facet=false&rows=%d", tableRows), q, &answer,
		stdout.warn); err != nil {
		return err
	}
	found := answer.Response
	if found.NumFound == 0 {
		if stdout.warn != nil { // a portal's site may have gained a match
			for _, warning := range engine.MemberWarnings(ctx, nil) {
				stdout.warn(warning)
			}
		}
		return printSummary(ctx, engine, base, q, "No product matches.", stdout)
	}
	var rows [][]string
	for _, doc := range found.Docs {
		day, _, _ := strings.Cut(doc.Start, "T")
		rows = append(rows, []string{shorten(doc.Title), strings.TrimPrefix(doc.Class, "Product_"), day, lidvid.ID{LID: doc.LIDVID}.Shown()})
	}
	w := bufio.NewWriter(stdout)
	if err := render.ASCII(w, render.TableOf([]string{"TITLE", "CLASS", "START", "LIDVID"}, rows)); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	count := fmt.Sprintf("\n%d products.", found.NumFound)
	if found.NumFound == 1 {
		count = "\n1 product."
	} else if found.NumFound > len(rows) {
		const advice = "\nThe best %d of %d products. For them all, ask 'search?%s&rows=%[2]d&return-type=csv'"
		count = fmt.Sprintf(advice, len(rows), found.NumFound, q)
	}
	return printSummary(ctx, engine, base, q, count, stdout)
}

// printSummary follows the count with a better spelling, if there is one.
func printSummary(ctx context.Context, engine *search.Engine, base, q, count string, stdout io.Writer) error {
	var answer struct{ DidYouMean string }
	if err := post(ctx, engine, base, "search/suggest?rows=0", q, &answer, nil); err != nil {
		return err
	}
	if answer.DidYouMean != "" {
		separator := " "
		if !strings.HasSuffix(count, ".") { // what ends in a request is there to be copied
			separator = "\n"
		}
		count += separator + "Did you mean: " + fault.Printable(answer.DidYouMean)
	}
	_, err := fmt.Fprintln(stdout, count)
	return err
}

func post(ctx context.Context, engine *search.Engine, base, url, form string, answer any, warn func(string)) error {
	var text bytes.Buffer
	if err := engine.Answer(ctx, exchange.Request{Method: "POST", URL: url, Body: []byte(form), BaseURL: base},
		printer{&text, warn}); err != nil {
		return blameRequest(err)
	}
	return json.Unmarshal(text.Bytes(), answer)
}

func shorten(title string) string {
	if runes := []rune(title); len(runes) > titleWidth {
		return string(runes[:titleWidth-3]) + "..."
	}
	return title
}
