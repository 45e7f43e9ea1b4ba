package credit

import (
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

// credits returns the names that lead a citation, with its year, and any editors beside them.
func (c *Citation) credits() (lead, editors string) {
	lead, editors = written(c.authors), written(c.editors)
	if lead == "" && editors != "" {
		lead, editors = editors+" (ed.)", ""
	} else if editors != "" {
		editors = "Edited by " + editors
	}
	if lead != "" && c.Year != "" {
		lead += " (" + c.Year + ")"
	}
	return lead, editors
}

// wholes says which data sets the product is a part of, and whose work they are.
func (c *Citation) wholes() string {
	var parts []string
	for _, whole := range c.within {
		lead, _ := whole.credits()
		if lead != "" {
			lead += ", "
		}
		parts = append(parts, "In "+lead+strings.TrimSuffix(whole.Title, "."))
	}
	return strings.Join(parts, ". ")
}

// Text returns the citation as a sentence.
func (c *Citation) Text() string {
	lead, editors := c.credits()
	parts := []string{lead, c.Title, editors, c.Identifier, c.wholes(), c.Publisher, c.Caveat}
	if lead == "" && c.Year != "" {
		parts[1] += " (" + c.Year + ")"
	}
	var text strings.Builder
	for _, part := range parts {
		if part != "" {
			text.WriteString(strings.TrimSuffix(part, ".") + ". ")
		}
	}
	return strings.TrimSpace(text.String() + c.URL)
}

func written(list List) string {
	if text := strings.Join(list.Texts(), "; "); text == "" || !list.Others {
		return text
	}
	return strings.Join(list.Texts(), "; ") + "; et al."
}

// own returns the product's own DOI and address, and a note of what else a reader needs.
// A data set's DOI is no identifier of its member, so it goes into the note.
func (c *Citation) own() (doi, url, note string) {
	notes := []string{c.Identifier, c.wholes(), c.Caveat}
	doi, url = c.DOI, c.URL
	if c.borrowsDOI {
		doi, url, notes[1] = "", c.page, notes[1]+", "+DOIURL(c.DOI)
	}
	return doi, url, strings.Join(slices.DeleteFunc(notes, func(text string) bool { return text == "" }), ". ")
}

var texEscaper = strings.NewReplacer(
	`\`, `\textbackslash{}`, "{", `\textbraceleft{}`, "}", `\textbraceright{}`, "~", `\textasciitilde{}`, "^", `\textasciicircum{}`,
	"&", `\&`, "%", `\%`, "$", `\$`, "#", `\#`, "_", `\_`,
)

var braceEscaper = strings.NewReplacer("{", "%7B", "}", "%7D", `\`, "%5C")

// bibNames has braces around any name that must not be taken apart.
func bibNames(list List) string {
	var names []string
	for _, name := range list.Names {
		parts := name.Family + " " + name.Given
		if name.Family == "" || name.Given == "" || strings.Contains(parts, ",") || strings.Contains(strings.ToLower(parts), " and ") {
			names = append(names, "{"+texEscaper.Replace(name.Text)+"}")
		} else {
			names = append(names, texEscaper.Replace(name.Family+", "+name.Given))
		}
	}
	if list.Others && names != nil {
		names = append(names, "others")
	}
	return strings.Join(names, " and ")
}

// BibTeX returns the citation as a BibTeX entry, whose key no other LIDVID has.
func (c *Citation) BibTeX() string {
	id := lidvid.Split(c.Identifier)
	doi, url, note := c.own()
	var orcids []string
	for _, name := range c.authors.Names {
		if name.ID != "" && !name.IsOrganisation {
			orcids = append(orcids, texEscaper.Replace(name.Text)+"/"+path.Base(name.ID))
		}
	}
	entry := "@misc{" + layout.Stem(id.Name()+"_v"+id.VID, c.Identifier)
	for _, item := range [][2]string{
		{"author", bibNames(c.authors)}, {"editor", bibNames(c.editors)}, {"title", "{" + texEscaper.Replace(c.Title) + "}"},
		{"year", texEscaper.Replace(c.Year)}, {"version", texEscaper.Replace(id.VID)}, {"publisher", texEscaper.Replace(c.Publisher)},
		{"note", texEscaper.Replace(note)}, {"doi", braceEscaper.Replace(doi)}, {"url", braceEscaper.Replace(url)},
		{"orcid-numbers", strings.Join(orcids, "; ")}, {"copyright", texEscaper.Replace(c.licenceText())},
	} {
		if item[1] != "" {
			entry += ",\n  " + item[0] + " = {" + item[1] + "}"
		}
	}
	return entry + "\n}"
}

func (c *Citation) licenceText() string {
	return strings.Trim(c.Licence.Text+", "+c.Licence.URL, ", ")
}

// RIS returns the citation as a RIS record. Label values have no line breaks.
func (c *Citation) RIS() string {
	items := [][2]string{{"TY", "DATA"}}
	for i, list := range []List{c.authors, c.editors} {
		for _, name := range list.Names {
			text := name.Text
			if name.Family != "" && name.Given != "" {
				text = name.Family + ", " + name.Given
			} else if name.IsOrganisation {
				text += "," // which tells reference managers not to look for a given name
			}
			items = append(items, [2]string{[]string{"AU", "ED"}[i], text})
		}
	}
	doi, url, note := c.own()
	whole := ""
	if c.within != nil {
		whole = c.within[0].Title
	}
	items = append(items, [][2]string{
		{"TI", c.Title}, {"T2", whole}, {"PY", c.Year}, {"ET", lidvid.Split(c.Identifier).VID}, {"PB", label.Collapse(c.Publisher)},
		{"AN", c.Identifier}, {"DO", doi}, {"UR", url}, {"N1", strings.TrimLeft(strings.TrimPrefix(note, c.Identifier), ". ")},
		{"N1", c.licenceText()},
	}...)
	var text strings.Builder
	for _, item := range items {
		if item[1] != "" {
			text.WriteString(item[0] + "  - " + item[1] + "\n")
		}
	}
	return text.String() + "ER  - "
}

// Identified returns the authors, editors and affiliations that have an ORCID or ROR, each once.
func (c *Citation) Identified() (links []wording.Link) {
	for _, name := range slices.Concat(c.authors.Names, c.editors.Names) {
		for _, each := range append([]Name{name}, name.Affiliations...) {
			link := wording.Link{Text: each.Text, URL: each.ID, Note: "ORCID"}
			if each.IsOrganisation {
				link.Note = "ROR"
			}
			if link.URL != "" && !slices.Contains(links, link) {
				links = append(links, link)
			}
		}
	}
	return links
}
