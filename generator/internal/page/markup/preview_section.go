package markup

import (
	"path"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/preview"
	"github.com/pdssite/pdssite/generator/internal/wording"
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

// Place is where a page lies, and where the archive's files do.
type Place struct {
	// Root leads from the page to the site's root.
	Root  string
	Hosts layout.Hosts
	// BaseURL is the site's public address, if it has one.
	BaseURL string
}

func (f Place) file(archivePath string) string { return f.Hosts.URL(f.Root, archivePath) }

// Sections renders the previews on a product's page, of which one may be another's.
func Sections(f Place, product *archive.Name, previews []preview.Shown) []Section {
	all := make([]Section, len(previews))
	for i, p := range previews {
		render := func() string {
			var m Builder
			m.html.Grow(4 << 10)
			if p.Product != product {
				m.browsePreview(f, p)
			} else {
				m.preview(f, p, i < openPreviews && !p.Minor)
			}
			return m.html.String()
		}
		all[i] = Section{wording.Shorten(p.Name, 100), render()}
		if t := p.Table; t != nil && outgrowsPage(all[i].HTML) {
			// Only very long text, or text that hardly compresses, gets here, and the table gives up its bulk.
			t.Columns, t.Rows, p.Viewer = t.Columns[:t.Shown], t.Rows[:min(len(t.Rows), 3)], ""
			all[i].HTML = render()
		}
	}
	return all
}

func outgrowsPage(html string) bool {
	return len(html) > PlainRoom || len(html) > PreviewRoom && CompressedSize(html) > PreviewRoom
}

func (m *Builder) previewHead(name, summary string, open bool) {
	m.Tag(`<details class="preview"`)
	if open {
		m.Tag(" open")
	}
	m.Add("><summary><h3>", name, "</h3>")
	m.Add(" <small>", summary, "</small></summary>")
}

func (m *Builder) browsePreview(f Place, p preview.Shown) {
	m.previewHead("Browse image", p.Summary, true)
	m.picture(f, p)
	m.Add(`<p class="source">From <a href="`, f.Root+p.Product.Page(), `">`)
	m.Add("", p.Product.Heading(), "</a></p></details>")
}

func (m *Builder) preview(f Place, p preview.Shown, open bool) {
	m.previewHead(wording.Shorten(p.Name, 200), wording.Shorten(p.Summary, 200), open)
	m.description(p.Description)
	if p.Problem != "" {
		start := "No preview: "
		if p.Picture != nil || p.Table != nil && len(p.Table.Rows) > 0 {
			start = "This preview is incomplete: "
		}
		m.Add(`<p class="notice">`, start+p.Problem, ".</p>")
	}
	if p.Viewer != "" {
		m.Add(`<div class="view" data-file="`, f.file(p.File.Path), `"`)
		m.Add(` data-size="`, strconv.FormatInt(p.File.Size, 10), `"`)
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
		m.Tag("</div>")
	}
	if p.Table != nil && p.Table.Fields > 0 {
		m.columns(p.Table)
	}
	m.textAndLink(f, p)
	if len(p.Formats) > 0 {
		m.command(f, p)
	}
	m.Tag("</details>")
}

var jsonEscaper = strings.NewReplacer("'", "&#39;", "&", "&amp;", "<", "&lt;")

func (m *Builder) description(text string) {
	text = strings.TrimSpace(text)
	if text == "" {
		return
	}
	for _, each := range wording.Prose(wording.Shorten(text, maxObjectDescription)) {
		if each.LaidOut {
			m.Add(`<pre class="about">`, each.Text, "</pre>")
		} else {
			m.Add(`<p class="about">`, each.Text, "</p>")
		}
	}
}

func (m *Builder) textAndLink(f Place, p preview.Shown) {
	if p.Excerpt != nil {
		m.Add(`<pre class="excerpt scroll" tabindex="0" role="group" aria-label="Text of `, wording.Shorten(p.Name, 100), `">`)
		m.Add("", p.Excerpt.Text, "</pre>")
	}
	note := "This kind of file is not shown within a page."
	if p.Excerpt != nil && p.Excerpt.Cut {
		note = "Only its start is shown here."
	} else if !p.Linked {
		return
	}
	m.Add(`<p class="source"><a class="button" href="`, f.file(p.File.Path), `">`)
	m.Add("Open ", p.File.Name, "</a> ")
	m.Add("", wording.ByteSize(p.File.Size)+". "+note, "</p>")
}

func (m *Builder) command(f Place, p preview.Shown) {
	name := path.Base(p.Label)
	object, format := strconv.Itoa(p.Number), p.Formats[0]
	// The number keeps the output from taking the name of the data file itself.
	output := strings.TrimLeft(layout.Slug(strings.TrimSuffix(name, path.Ext(name))), "-") + "-object" + object + transform.Extension(format)
	m.Add(`<details class="convert"><summary>Convert to `, formatList(p.Formats), "</summary>")
	input, where := fileArgument(name), "Run it beside the label and its file."
	if p.Product.ID.IsPDS3() {
		where = "Run it in a folder that has all the files listed below."
	}
	if f.BaseURL != "" && p.Product.Searchable() {
		input, where = fileArgument(f.BaseURL)+" --query "+fileArgument(p.Product.ID.String()), "It fetches the label and its file."
	} else if f.Hosts.Elsewhere(p.Label) {
		input, where = fileArgument(f.file(p.Label)), "It fetches the label and its file."
	}
	m.Add(`<pre data-copy="command">pdssite transform `, input+" --object "+object+" --to "+format+" -o "+output, "</pre>")
	m.Add(`<p class="source">`, where, " It applies the label’s scaling, and ")
	m.Add("<code>--to</code> also takes ", strings.Join(p.Formats[1:], " or "), ".</p></details>")
}

func formatList(formats []string) string {
	last := len(formats) - 1
	list := strings.ToUpper(strings.Join(formats[:last], ", ")) + " or " + strings.ToUpper(formats[last])
	return strings.NewReplacer("VOTABLE", "VOTable", "PARQUET", "Parquet").Replace(list)
}

// fileArgument quotes a file's name where a shell needs that, and keeps it from looking like a flag.
func fileArgument(name string) string {
	if strings.HasPrefix(name, "-") {
		name = "./" + name
	}
	if strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789_-./:") == "" {
		return name
	}
	return render.ShellWord(name)
}

func (m *Builder) picture(f Place, p preview.Shown) {
	picture, url := p.Picture, f.Root+p.PictureURL(nil)
	if picture.Data == nil {
		url = f.file(p.File.Path)
	}
	m.Add(`<figure class="picture"><a href="`, url, `">`)
	m.image(url, "Picture of "+wording.Shorten(p.Name, 100), picture.Width, picture.Height)
	m.Tag("</a><figcaption>")
	if picture.Low != "" {
		m.Add(`<span class="ramp"><span class="hidden">Black is </span>`, picture.Low, `<i></i><span class="hidden"> and white is </span>`)
		m.Add("", strings.TrimSpace(picture.High+" "+picture.Unit), "</span> Linear stretch, clipping 0.5% at each end. ")
	}
	m.Add("", picture.Caption, "")
	if isSliver(picture.Width, picture.Height) {
		m.Tag(" The short side is not to scale.")
	}
	m.Tag("</figcaption></figure>")
}

func isSliver(width, height int) bool { return max(width, height) > 12*min(width, height) }

// image enlarges a small picture, and widens one that would be too thin to see.
func (m *Builder) image(url, alt string, width, height int) {
	const sliverSide = 160
	zoom := max(pictureSide/max(width, height), 1)
	m.Add(`<img loading="lazy" src="`, url, `"`)
	switch {
	case isSliver(width, height):
		m.Tag(` class="sliver"`)
		if width > height {
			width, height = 2*pictureSide, sliverSide
		} else {
			width, height = sliverSide, pictureSide
		}
	case zoom > 1:
		m.Tag(` class="enlarged"`)
		width, height = zoom*width, zoom*height
	}
	m.Add(` alt="`, alt, `"`)
	m.Add(` width="`, strconv.Itoa(width), `"`)
	m.Add(` height="`, strconv.Itoa(height), `">`)
}

func (m *Builder) bands(f Place, p preview.Shown) {
	m.Add(`<figure class="bands"><div><img loading="lazy" src="`, f.Root+p.BandsURL(), `"`)
	m.Add(` alt="`, strings.Join(p.Bands.Labels, ", "), `, side by side"><p aria-hidden="true">`)
	for _, label := range p.Bands.Labels {
		m.Add("<span>", label, "</span>")
	}
	m.Tag("</p></div><figcaption>Each has a stretch of its own.</figcaption></figure>")
}
