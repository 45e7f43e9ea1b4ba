package render

import (
	"bufio"
	"strings"
)

// Page is what an HTML answer shows around its table.
type Page struct {
	Title string
	// Provisional says why the page is not to be cited, and keeps search engines away.
	Provisional []string
	Notes       []string // a paragraph each
	Links       []Link
}

// Link is a hyperlink.
type Link struct {
	Text, URL string
}

// HTML writes a page that needs no script and no style sheet. The table is
// left out if it has no columns.
func HTML(w *bufio.Writer, page Page, table Table) error {
	Raw(w, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n",
		`<meta name="viewport" content="width=device-width, initial-scale=1">`, "\n",
		`<meta name="color-scheme" content="light dark">`, "\n", `<link rel="icon" href="data:,">`, "\n")
	if len(page.Provisional) > 0 {
		Raw(w, `<meta name="robots" content="noindex">`, "\n")
	}
	Element(w, "title", page.Title)
	Raw(w, "\n</head>\n<body>\n<main>\n")
	Element(w, "h1", page.Title)
	for _, notice := range page.Provisional {
		Raw(w, "\n<p>")
		Element(w, "strong", notice)
		Raw(w, "</p>")
	}
	for _, note := range page.Notes {
		Raw(w, "\n")
		Element(w, "p", note)
	}
	if len(page.Links) > 0 {
		Raw(w, "\n<nav><p>")
		for i, link := range page.Links {
			if i > 0 {
				Raw(w, " · ")
			}
			writeLink(w, link)
		}
		Raw(w, "</p></nav>")
	}
	if len(table.Columns) > 0 {
		if err := writeHTMLTable(w, table); err != nil {
			return err
		}
	}
	Raw(w, "\n</main>\n</body>\n</html>\n")
	return nil
}

func writeHTMLTable(w *bufio.Writer, table Table) error {
	Raw(w, "\n<table border=\"1\" cellspacing=\"0\" cellpadding=\"4\">\n<thead><tr>")
	for _, column := range table.Columns {
		Element(w, "th", column.heading(), "scope", "col")
	}
	Raw(w, "</tr></thead>\n<tbody>\n")
	err := table.Rows(func(cells []string) error {
		Raw(w, "<tr>")
		for i, cell := range cells {
			if table.Columns[i].Link && cell != "" {
				Raw(w, "<td>")
				writeLink(w, Link{Text: fileName(cell), URL: cell})
				Raw(w, "</td>")
			} else {
				Element(w, "td", cell)
			}
		}
		Raw(w, "</tr>\n")
		return Err(w)
	})
	Raw(w, "</tbody>\n</table>")
	return err
}

func writeLink(w *bufio.Writer, link Link) {
	if isSafeURL(link.URL) {
		Element(w, "a", link.Text, "href", link.URL)
	} else {
		Text(w, link.Text)
	}
}

// isSafeURL rules out schemes that run code, such as javascript.
func isSafeURL(url string) bool {
	end := strings.IndexAny(url, ":/?#")
	if end < 0 || url[end] != ':' {
		return true
	}
	switch strings.ToLower(url[:end]) {
	case "http", "https", "file", "ftp":
		return true
	}
	return false
}

func fileName(url string) string {
	url, _, _ = strings.Cut(url, "#")
	return url[strings.LastIndexByte(url, '/')+1:]
}
