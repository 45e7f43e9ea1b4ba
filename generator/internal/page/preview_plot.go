package page

import (
	"strconv"

	"github.com/pdssite/pdssite/generator/internal/preview"
)

// plot writes what assets/viewer/plot.ts also does. Ticks are placed in percent and
// lines in a square that is stretched, so text keeps its size at any width.
func (m *markup) plot(plot *preview.Plot) {
	m.tag(`<figure class="plot">`)
	for i, panel := range plot.Panels {
		m.legend(panel)
		m.add(`<svg role="img" aria-label="Plot against `, plot.X.Title, `">`)
		for _, tick := range panel.Y.Ticks {
			at := percent(preview.Size - tick.Place)
			m.add(`<line x2="100%" y1="`, at, `" y2="`)
			m.add("", at, `"/><text x="-8" y="`)
			m.add("", at, `">`)
			m.add("", tick.Label, "</text>")
		}
		m.xTicks(&plot.X, i == len(plot.Panels)-1)
		m.tag(`<svg viewBox="0 0 1000 1000" preserveAspectRatio="none">`)
		for _, line := range panel.Lines {
			m.add(`<path d="`, line.Path, `"/>`)
		}
		m.tag("</svg></svg>")
	}
	m.add(`<p class="abscissa">`, plot.X.Title, "")
	m.axisNote(&plot.X)
	m.add("</p><figcaption>", plot.Caption, "</figcaption></figure>")
}

func (m *markup) legend(panel preview.Panel) {
	if m.tag(`<p class="legend">`); panel.Title != "" {
		m.add("<b>", panel.Title, "</b>")
	}
	for _, line := range panel.Lines {
		m.add("<span>", line.Name, "</span>")
	}
	m.axisNote(&panel.Y)
	m.tag("</p>")
}

func (m *markup) axisNote(axis *preview.Axis) {
	if axis.Note != "" {
		m.add(" <small>", axis.Note, "</small>")
	}
}

func (m *markup) xTicks(x *preview.Axis, labelled bool) {
	if len(x.Ticks) > 3 && len(x.Ticks)*len(x.Ticks[len(x.Ticks)-1].Label) > 26 {
		m.tag(`<g class="crowded">`)
	} else {
		m.tag("<g>")
	}
	for _, tick := range x.Ticks {
		at := percent(tick.Place)
		m.add(`<line y2="100%" x1="`, at, `" x2="`)
		if m.add("", at, `"/>`); labelled {
			m.add(`<text y="100%" dy="14" x="`, at, `">`)
			m.add("", tick.Label, "</text>")
		}
	}
	m.tag("</g>")
}

func percent(place int) string {
	place = min(max(place, 0), preview.Size)
	return strconv.Itoa(place/10) + "." + strconv.Itoa(place%10) + "%"
}
