package e2e

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/table"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// viewerDriver works the page's controls as a reader would, and returns what they show.
const viewerDriver = `window.drive = {
	async idle(view) {
		do await new Promise((next) => setTimeout(next));
		while (view.querySelector(".invitation [role=status]:empty, [aria-busy=true]") || view.ariaBusy);
	},
	async open(index) {
		const view = document.querySelectorAll(".view")[index];
		view.closest("details").open = true;
		view.querySelector(".invitation button").click();
		await this.idle(view);
		return view;
	},
	async set(view, name, value) {
		const control = view.querySelector("[name=" + name + "]");
		control.value = value;
		control.dispatchEvent(new Event("change"));
		await this.idle(view);
	},
	// A star stands before each value in italics.
	text: (node) => node.data ?? (node.localName === "i" ? "*" : "") + [...node.childNodes].map(drive.text).join(""),
	rows: (view) => [...view.querySelectorAll(":scope > .scroll tbody tr")].map((row) => [...row.querySelectorAll("td")].map(drive.text)),
	async choose(view, list, name) {
		[...view.querySelectorAll("[aria-label='" + list + "'] label")].find((label) => label.textContent === name).click();
		await this.idle(view);
	},
	async table(index, count) {
		const view = await this.open(index), rows = [];
		for (const box of view.querySelectorAll("[aria-label='Columns to show'] input:not(:checked)")) box.click();
		for (await this.idle(view); rows.length < count && this.rows(view).length; await this.idle(view)) {
			const page = this.rows(view);
			view.querySelectorAll("tbody tr:first-child button").forEach((button) => {
				button.click();
				page[0][button.parentElement.cellIndex - 1] = [...view.querySelectorAll(".vector td")].slice(0, 50).map(drive.text).join(", ");
			});
			rows.push(...page);
			view.querySelector(".controls button:last-child").click();
		}
		return rows;
	},
	async pixels(index, places) {
		const view = await this.open(index), values = [];
		for (const [down, across] of places) {
			await this.set(view, "down", down);
			await this.set(view, "across", across);
			values.push(view.querySelector(".controls [role=status]").textContent);
		}
		return values;
	},
	// The mean difference between the static picture and the viewer's.
	difference(image, canvas) {
		const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
		context.drawImage(image, 0, 0);
		const [a, b] = [context, canvas.getContext("2d")].map((c) => c.getImageData(0, 0, canvas.width, canvas.height).data);
		return a.reduce((sum, level, i) => sum + Math.abs(level - b[i]), 0) / a.length;
	},
}, true`

func shownText(v value.Value) string {
	if v.Kind == value.Real && len(v.Bytes) > 0 {
		return string(v.Bytes)
	}
	return v.String()
}

func marked(v value.Value) string {
	if v.IsFlagged() {
		return "*" + shownText(v)
	}
	return shownText(v)
}

func flagOf(v value.Value) string {
	switch {
	case v.Special:
		return " (special constant)"
	case v.Outside:
		return " (outside the valid range)"
	}
	return ""
}

// readRows gives a field within groups at length in the first row of each page, and its start in the others.
func readRows(t *testing.T, node *label.Node, data []byte) (all [][]string) {
	layout, err := table.Parse(node)
	if err == nil {
		err = layout.AddImplied()
	}
	if err != nil {
		t.Fatal(err)
	}
	for rows := layout.Rows(object.NewStream(bytes.NewReader(data), 0), 0); rows.Next() && len(all) < 100; {
		values, row := make([][]string, len(layout.Fields)), []string{}
		for i, column := range layout.Columns {
			values[column.Field.Position] = append(values[column.Field.Position], marked(rows.Value(i)))
		}
		for _, list := range values[:min(len(values), 300)] {
			if len(list) > 3 && len(all)%20 > 0 {
				list = append(list[:3], "…")
			}
			if list != nil {
				row = append(row, strings.Join(list[:min(len(list), 50)], ", "))
			}
		}
		all = append(all, row)
	}
	return all
}

func compareRows(t *testing.T, tab *browser.Tab, index int, want [][]string) {
	got := browser.Eval[[][]string](tab, fmt.Sprintf("drive.table(%d, %d)", index, len(want)))
	if len(got) != len(want) {
		t.Errorf("the viewer shows %d rows, not %d", len(got), len(want))
		return
	}
	for i := range want {
		if !slices.Equal(got[i], want[i]) {
			t.Errorf("row %d:\n got %.100q\nwant %.100q", i+1, got[i], want[i])
			return
		}
	}
}

func compareArray(t *testing.T, tab *browser.Tab, index int, node *label.Node, data []byte) {
	layout, err := array.Parse(node)
	if err != nil {
		t.Fatal(err)
	}
	at := func(element int64) value.Value { return layout.Decode(data[layout.ElementOffset(element):]) }
	if slices.ContainsFunc(layout.Axes, func(axis array.Axis) bool { return axis.Elements == layout.Count }) {
		var want [][]string
		for i := range min(layout.Count, 100) {
			want = append(want, []string{marked(at(i))})
		}
		compareRows(t, tab, index, want)
		return
	}
	view := transform.ViewOf(layout)
	var places, want []string
	for i := range int64(5) {
		down, across := (layout.Axes[view.Vertical].Elements-1)*i/4, (layout.Axes[view.Horizontal].Elements-1)*(4-i)/4
		var texts []string
		for _, band := range view.Bands {
			element := down*layout.Stride(view.Vertical) + across*layout.Stride(view.Horizontal)
			if view.BandAxis >= 0 {
				element += band * layout.Stride(view.BandAxis)
			}
			texts = append(texts, at(element).String()+flagOf(at(element)))
		}
		places, want = append(places, fmt.Sprintf("[%d,%d]", down+1, across+1)), append(want, "Value: "+strings.Join(texts, ", "))
	}
	views := fmt.Sprintf(`document.querySelectorAll(".view")[%d]`, index)
	browser.Eval[bool](tab, `(window.before = new Image(), before.src = `+views+`.querySelector("img").src, before.decode().then(() => true))`)
	for i, got := range browser.Eval[[]string](tab, fmt.Sprintf("drive.pixels(%d, [%s])", index, strings.Join(places, ","))) {
		if got != want[i] && !strings.HasPrefix(got, want[i]+" ") {
			t.Errorf("at %s: got %q, want %q", places[i], got, want[i])
		}
	}
	if difference := browser.Eval[float64](tab, `drive.difference(before, `+views+`.querySelector("canvas"))`); difference > 3 {
		t.Errorf("the viewer's picture differs from the page's by %.1f grey levels", difference)
	}
}

// pagesWithViews returns the paths of a site's pages that have a viewer.
func pagesWithViews(t *testing.T, site string) (pages []string) {
	all, _ := filepath.Glob(filepath.Join(site, "products", "*", "*.html"))
	for _, page := range all {
		if bytes.Contains(mustRead(t, page), []byte(`class="view"`)) {
			pages = append(pages, filepath.ToSlash(page[len(site)+1:]))
		}
	}
	return pages
}

func mustRead(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// compareViewers holds every viewer of a site to the Go readers, and returns how many there are.
func compareViewers(t *testing.T, tab *browser.Tab, site string) (count int) {
	host := browser.StaticHost(t, site, "Content-Security-Policy", browser.Policy)
	for _, page := range pagesWithViews(t, site) {
		tab.Go(host + page)
		browser.Eval[bool](tab, viewerDriver)
		type view struct {
			Label, File string
			Object      int
		}
		for index, v := range browser.Eval[[]view](tab, `[...document.querySelectorAll(".view")].map((view) => {
			const [, Label, number] = /transform '?(.*?)'? --object (\d+)/.exec(view.parentElement.querySelector(".convert pre").textContent);
			return {Label, Object: Number(number), File: decodeURIComponent(view.dataset.file).slice("../../".length)};
		})`) {
			file := filepath.Join(site, v.File)
			document, err := label.Parse(mustRead(t, filepath.Join(filepath.Dir(file), v.Label)))
			if err != nil {
				t.Fatal(err)
			}
			t.Run(fmt.Sprint(v.Label, " ", v.Object), func(t *testing.T) {
				if node := object.All(document.Root)[v.Object-1].Node; array.Is(node) {
					compareArray(t, tab, index, node, mustRead(t, file))
				} else {
					compareRows(t, tab, index, readRows(t, node, mustRead(t, file)))
				}
			})
			count++
		}
		tab.CheckClean(host)
	}
	return count
}

func buildPreviews(t *testing.T, input, dataURL string) string {
	t.Helper()
	site := filepath.Join(t.TempDir(), "site")
	options := generator.BuildOptions{Source: generator.Source{Inputs: []string{input}}, Output: site, DataURL: dataURL, NoOffline: true}
	if _, err := generator.Build(t.Context(), options); err != nil {
		t.Fatal(err)
	}
	return site
}

func TestTheViewerShowsWhatTheGoReadersReadFromRealProducts(t *testing.T) {
	t.Parallel()
	input, tab := testenv.Corpus(t, "products"), browser.New(t)
	if count := compareViewers(t, tab, buildPreviews(t, input, "")); count < 50 {
		t.Errorf("only %d objects have a viewer", count)
	}
}

func TestTheViewerReadsLargeArraysByRanges(t *testing.T) {
	t.Parallel()
	tab, input := browser.New(t), t.TempDir()
	data := make([]byte, 9_000_000)
	for i := range data {
		data[i] = byte(i/60_000 + i%3000/40)
	}
	interleaved := strings.NewReplacer(">Band<", ">Line<", ">Line<", ">Sample<", ">Sample<", ">Band<")
	writeObservation(t, input, "image", labels.Array("UnsignedByte", "", "", 3000, 3000), string(data))
	writeObservation(t, input, "cube",
		interleaved.Replace(labels.Array("UnsignedByte", "scaling_factor -0.5", "", 1000, 1000, 9)), string(data))
	if count := compareViewers(t, tab, buildPreviews(t, input, "")); count != 2 {
		t.Errorf("%d viewers", count)
	}
}
