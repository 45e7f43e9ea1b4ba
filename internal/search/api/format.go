package api

import (
	"bufio"
	"cmp"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/render"
	"github.com/pdssite/pdssite/internal/search/exchange"
)

// shape is how a product appears in a tree.
type shape uint8

const (
	summarised shape = iota // a few named members, and the properties
	flat                    // one text for each field
	labelled                // the label itself
)

type format struct {
	mediaType string
	tabular   bool
	syntax    render.Syntax
	shape     shape
}

const typeHTML = "text/html"

// formats is in order of preference.
var formats = []format{
	{mediaType: "application/json"},
	{mediaType: "application/kvp+json", shape: flat},
	{mediaType: "text/csv", tabular: true},
	{mediaType: "application/csv", tabular: true},
	{mediaType: "application/xml", syntax: render.PlainXML},
	{mediaType: "text/xml", syntax: render.PlainXML},
	{mediaType: typeHTML, tabular: true},
	{mediaType: "application/vnd.nasa.pds.pds4+json", shape: labelled},
	{mediaType: "application/vnd.nasa.pds.pds4+xml", syntax: render.PlainXML, shape: labelled},
}

// negotiate picks the format that an Accept header rates highest. Of two that
// are rated alike, one that is named wins over a wildcard, and then the earlier.
func negotiate(accept string) (format, error) {
	var best format
	bestQuality, bestNamed := 0.0, false
	for item := range strings.SplitSeq(cmp.Or(strings.TrimSpace(strings.ToLower(accept)), "*"), ",") {
		wanted, options, _ := strings.Cut(item, ";")
		prefix, wildcard := strings.CutSuffix(strings.TrimPrefix(strings.TrimSpace(wanted), "*/"), "*")
		quality := qualityOf(options)
		if quality <= 0 || quality < bestQuality || quality == bestQuality && (wildcard || bestNamed) {
			continue
		}
		for _, each := range formats {
			if each.mediaType == prefix || wildcard && strings.HasPrefix(each.mediaType, prefix) {
				best, bestQuality, bestNamed = each, quality, !wildcard
				break
			}
		}
	}
	if bestQuality == 0 {
		names := make([]string, len(formats))
		for i, each := range formats {
			names[i] = each.mediaType
		}
		return best, &exchange.Error{
			Status: exchange.StatusNotAcceptable, Message: "no answer has the type " + exchange.Quote(accept),
			Fix: "accept one of " + strings.Join(names, ", "),
		}
	}
	return best, nil
}

func qualityOf(options string) float64 {
	for option := range strings.SplitSeq(options, ";") {
		if text, ok := strings.CutPrefix(strings.TrimSpace(option), "q="); ok {
			if quality, err := strconv.ParseFloat(text, 64); err == nil && quality <= 1 {
				return quality
			}
		}
	}
	return 1
}

func (r *request) begin() *bufio.Writer {
	contentType := r.format.mediaType
	if !strings.HasSuffix(contentType, "json") {
		contentType += "; charset=utf-8"
	}
	return r.Response.Begin(exchange.StatusOK, contentType, exchange.Header{Name: "Vary", Value: "Accept"})
}

func (r *request) beginTree() *render.Tree {
	w := r.begin()
	if r.format.syntax != render.JSON {
		render.Raw(w, render.XMLDeclaration)
	}
	return render.NewTree(w, r.format.syntax)
}

func (r *request) writeTable(page render.Page, table render.Table) error {
	if r.format.mediaType == typeHTML {
		page.Title = strings.TrimSpace(r.Index.Site.Title + " PDS API")
		return render.HTML(r.begin(), r.WithReview(page), table)
	}
	return render.CSV(r.begin(), table)
}
