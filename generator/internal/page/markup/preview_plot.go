package markup

import (
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/preview"
)

// plot writes what assets/viewer/plot.ts also does. Ticks are placed in percent and
// lines in a square that is stretched, so text keeps its size at any width.
func (m *Builder) plot(plot *preview.Plot) {
	m.Tag(`<figure class="plot">`)
	for i, panel := range plot.Panels {
		m.legend(panel)
		m.Add(`<svg role="img" aria-label="Plot against `, plot.X.Title, `">`)
		for _, tick := range panel.Y.Ticks {
			at := percent(preview.Size - tick.Place)
			m.Add(`<line x2="100%" y1="`, at, `" y2="`)
			m.Add("", at, `"/><text x="-8" y="`)
			m.Add("", at, `">`)
			m.Add("", tick.Label, "</text>")
		}
		m.xTicks(&plot.X, i == len(plot.Panels)-1)
		m.Tag(`<svg viewBox="0 0 1000 1000" preserveAspectRatio="none">`)
		for _, line := range panel.Lines {
			m.Add(`<path d="`, line.Path, `"/>`)
		}
		m.Tag("</svg></svg>")
	}
	m.Add(`<p class="abscissa">`, plot.X.Title, "")
	m.axisNote(&plot.X)
	m.Add("</p><figcaption>", plot.Caption, "</figcaption></figure>")
}

func (m *Builder) legend(panel preview.Panel) {
	m.Tag(`<p class="legend">`)
	if panel.Title != "" {
		m.Add("<b>", panel.Title, "</b>")
	}
	for _, line := range panel.Lines {
		m.Add("<span>", line.Name, "</span>")
	}
	m.axisNote(&panel.Y)
	m.Tag("</p>")
}

func (m *Builder) axisNote(axis *preview.Axis) {
	if axis.Note != "" {
		m.Add(" <small>", axis.Note, "</small>")
	}
}

func (m *Builder) xTicks(x *preview.Axis, labelled bool) {
	if len(x.Ticks) > 3 && len(x.Ticks)*len(x.Ticks[len(x.Ticks)-1].Label) > 26 {
		m.Tag(`<g class="crowded">`)
	} else {
		m.Tag("<g>")
	}
	for _, tick := range x.Ticks {
		at := percent(tick.Place)
		m.Add(`<line y2="100%" x1="`, at, `" x2="`)
		m.Add("", at, `"/>`)
		if labelled {
			m.Add(`<text y="100%" dy="14" x="`, at, `">`)
			m.Add("", tick.Label, "</text>")
		}
	}
	m.Tag("</g>")
}

func percent(place int) string {
	place = min(max(place, 0), preview.Size)
	return strconv.Itoa(place/10) + "." + strconv.Itoa(place%10) + "%"
}
