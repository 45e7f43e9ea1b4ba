package page

import (
	"path"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/preview"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/render"
)

const (
	// openPreviews is how many previews are unfolded at first.
	openPreviews         = 3
	maxObjectDescription = 1200
	// A smaller picture is enlarged, by a whole factor, to about this many pixels.
	pictureSide = 512
)

// sections renders the previews on a product's page, of which one may be another's.
func sections(f *Frame, product *archive.Name, previews []preview.Shown) []section {
	all := make([]section, len(previews))
	for i, p := range previews {
		render := func() string {
			var m markup
			m.html.Grow(4 << 10)
			if p.Product != product {
				m.browsePreview(f, p)
			} else {
				m.preview(f, p, i < openPreviews && !p.Minor)
			}
			return m.html.String()
		}
		all[i] = section{shorten(p.Name, 100), render()}
		if t := p.Table; t != nil && outgrowsPage(all[i].html) {
			// Only very long text, or text that hardly compresses, gets here, and the table gives up its bulk.
			t.Columns, t.Rows, p.Viewer = t.Columns[:t.Shown], t.Rows[:min(len(t.Rows), 3)], ""
			all[i].html = render()
		}
	}
	return all
}

func outgrowsPage(html string) bool {
	return len(html) > plainRoom || len(html) > previewRoom && compressedSize(html) > previewRoom
}

func (m *markup) previewHead(name, summary string, open bool) {
	if m.tag(`<details class="preview"`); open {
		m.tag(" open")
	}
	m.add("><summary><h3>", name, "</h3>")
	m.add(" <small>", summary, "</small></summary>")
}

func (m *markup) browsePreview(f *Frame, p preview.Shown) {
	m.previewHead("Browse image", p.Summary, true)
	m.picture(f, p)
	m.add(`<p class="source">From <a href="`, f.link("", p.Product).URL, `">`)
	m.add("", p.Product.Heading(), "</a></p></details>")
}

func (m *markup) preview(f *Frame, p preview.Shown, open bool) {
	m.previewHead(shorten(p.Name, 200), shorten(p.Summary, 200), open)
	m.description(p.Description)
	if p.Problem != "" {
		start := "No preview: "
		if p.Picture != nil || p.Table != nil && len(p.Table.Rows) > 0 {
			start = "This preview is incomplete: "
		}
		m.add(`<p class="notice">`, start+p.Problem, ".</p>")
	}
	if p.Viewer != "" {
		m.add(`<div class="view" data-file="`, f.file(p.File.Path), `"`)
		m.add(` data-size="`, strconv.FormatInt(p.File.Size, 10), `"`)
		// JSON is mostly double quotes, which single ones let stand.
		m.html.WriteString(` data-layout='` + jsonEscaper.Replace(p.Viewer) + `'>`)
	}
	if p.Picture != nil {
		m.picture(f, p)
	}
	if p.Bands != nil {
		m.bands(f, p)
	}
	for i := range p.Plots {
		m.plot(&p.Plots[i])
	}
	if p.Table != nil {
		m.rows(p.Table, p.Name)
	}
	if p.Viewer != "" {
		m.tag("</div>")
	}
	if p.Table != nil && p.Table.Fields > 0 {
		m.columns(p.Table)
	}
	m.textAndLink(f, p)
	if len(p.Formats) > 0 {
		m.command(p)
	}
	m.tag("</details>")
}

var jsonEscaper = strings.NewReplacer("'", "&#39;", "&", "&amp;", "<", "&lt;")

func (m *markup) description(text string) {
	if text = strings.TrimSpace(text); text == "" {
		return
	}
	for _, each := range prose(shorten(text, maxObjectDescription)) {
		if each.LaidOut {
			m.add(`<pre class="about">`, each.Text, "</pre>")
		} else {
			m.add(`<p class="about">`, each.Text, "</p>")
		}
	}
}

func (m *markup) textAndLink(f *Frame, p preview.Shown) {
	if p.Excerpt != nil {
		m.add(`<pre class="excerpt scroll" tabindex="0" role="group" aria-label="Text of `, shorten(p.Name, 100), `">`)
		m.add("", p.Excerpt.Text, "</pre>")
	}
	note := "This kind of file is not shown within a page."
	if p.Excerpt != nil && p.Excerpt.Cut {
		note = "Only its start is shown here."
	} else if !p.Linked {
		return
	}
	m.add(`<p class="source"><a class="button" href="`, f.file(p.File.Path), `">`)
	m.add("Open ", p.File.Name, "</a> ")
	m.add("", byteSize(p.File.Size)+". "+note, "</p>")
}

func (m *markup) command(p preview.Shown) {
	name := path.Base(p.Label)
	object, format := strconv.Itoa(p.Number), p.Formats[0]
	// The number keeps the output from taking the name of the data file itself.
	output := strings.TrimLeft(layout.Slug(strings.TrimSuffix(name, path.Ext(name))), "-") + "-object" + object + transform.Extension(format)
	m.add(`<details class="convert"><summary>Convert to `, formatList(p.Formats), "</summary>")
	m.add(`<pre data-copy="command">pdssite transform `, fileArgument(name)+" --object "+object+" --to "+format+" -o "+output, "</pre>")
	m.add(`<p class="source">Run it beside the label and its file. It applies the label’s scaling, and <code>--to</code> also takes `,
		strings.Join(p.Formats[1:], " or "), ".</p></details>")
}

func formatList(formats []string) string {
	last := len(formats) - 1
	list := strings.ToUpper(strings.Join(formats[:last], ", ")) + " or " + strings.ToUpper(formats[last])
	return strings.Replace(list, "VOTABLE", "VOTable", 1)
}

// fileArgument quotes a file's name where a shell needs that, and keeps it from looking like a flag.
func fileArgument(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	if strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789_-./") == "" {
		return name
	}
	return render.ShellWord(name)
}

func (m *markup) picture(f *Frame, p preview.Shown) {
	picture, url := p.Picture, f.Root+p.PictureURL(nil)
	if picture.Data == nil {
		url = f.file(p.File.Path)
	}
	m.add(`<figure class="picture"><a href="`, url, `">`)
	m.image(url, "Picture of "+shorten(p.Name, 100), picture.Width, picture.Height)
	m.tag("</a><figcaption>")
	if picture.Low != "" {
		m.add(`<span class="ramp"><span class="hidden">Black is </span>`, picture.Low, `<i></i><span class="hidden"> and white is </span>`)
		m.add("", strings.TrimSpace(picture.High+" "+picture.Unit), "</span> Linear stretch, clipping 0.5% at each end. ")
	}
	if m.add("", picture.Caption, ""); isSliver(picture.Width, picture.Height) {
		m.tag(" The short side is not to scale.")
	}
	m.tag("</figcaption></figure>")
}

func isSliver(width, height int) bool { return max(width, height) > 12*min(width, height) }

// image enlarges a small picture, and widens one that would be too thin to see.
func (m *markup) image(url, alt string, width, height int) {
	const sliverSide = 160
	zoom := max(pictureSide/max(width, height), 1)
	switch m.add(`<img loading="lazy" src="`, url, `"`); {
	case isSliver(width, height):
		if m.tag(` class="sliver"`); width > height {
			width, height = 2*pictureSide, sliverSide
		} else {
			width, height = sliverSide, pictureSide
		}
	case zoom > 1:
		m.tag(` class="enlarged"`)
		width, height = zoom*width, zoom*height
	}
	m.add(` alt="`, alt, `"`)
	m.add(` width="`, strconv.Itoa(width), `"`)
	m.add(` height="`, strconv.Itoa(height), `">`)
}

func (m *markup) bands(f *Frame, p preview.Shown) {
	m.add(`<figure class="bands"><div><img loading="lazy" src="`, f.Root+p.BandsURL(), `"`)
	m.add(` alt="`, strings.Join(p.Bands.Labels, ", "), `, side by side"><p aria-hidden="true">`)
	for _, label := range p.Bands.Labels {
		m.add("<span>", label, "</span>")
	}
	m.tag("</p></div><figcaption>Each has a stretch of its own.</figcaption></figure>")
}
