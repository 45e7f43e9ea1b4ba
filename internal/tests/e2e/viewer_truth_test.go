package e2e

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// viewing is a site of a test's own products, with one page's first view in the variable "view".
type viewing struct {
	*browser.Tab
	t          *testing.T
	site, host string
}

// newViewing takes a name, objects and data for each product.
func newViewing(t *testing.T, products ...[3]string) *viewing {
	tab, input := browser.New(t), t.TempDir()
	for _, product := range products {
		writeObservation(t, input, product[0], product[1], product[2])
	}
	site := buildPreviews(t, input, "")
	return &viewing{tab, t, site, browser.StaticHost(t, site, "Content-Security-Policy", browser.Policy)}
}

func (v *viewing) visit(product string) {
	v.Go(v.host + pageNamed(v.t, v.site, product))
	browser.Eval[bool](v.Tab, viewerDriver+`, window.view = document.querySelector(".view"),
		window.points = (within) => within.querySelector("path").getAttribute("d").match(/[ML]/g).length, true`)
}

// shows runs statements, and looks for texts in the value of the last.
func (v *viewing) shows(script string, wanted ...string) {
	v.t.Helper()
	statements := strings.Split(script, "; ")
	last := len(statements) - 1
	got := browser.Eval[string](v.Tab, `(async () => {`+strings.Join(statements[:last], ";")+`; return "<" + `+statements[last]+` + ">"})()`)
	for _, want := range wanted {
		if !strings.Contains(got, want) {
			v.t.Errorf("%s\nlacks %q: %.1500s", script, want, got)
		}
	}
}

func TestATableThatIsCutShortIsPlottedAndPagedAsFarAsItGoes(t *testing.T) {
	t.Parallel()
	var data string
	for row := range 10 {
		data += fmt.Sprintf("%2d\r\n", row*row%7)
	}
	cell := labels.Cell("n", "ASCII_Integer")
	v := newViewing(t,
		[3]string{"fixed", labels.Character(45840, 4, labels.Field("Character", "n", "ASCII_Integer", 1, 2)), data + "1"},
		[3]string{"delimited", labels.Delimited(45840, cell), data},
		[3]string{"torn", labels.Delimited(45840, cell+cell), strings.ReplaceAll(data, "\r", ",1\r") + "1"})
	for _, product := range []string{"fixed", "delimited"} {
		v.visit(product)
		v.shows(`data.textContent`, "the file ends after 10 of 45840 records")
		v.shows(`await drive.open(0); points(view) + view.textContent`, "<10", "Rows 1 to 10.",
			"Rows 1 to 10 of 10. The file ends after 10 of the label's 45,840 rows.")
		const spent = `[...view.querySelectorAll("[aria-disabled=true]")].map(each => each.textContent)`
		v.shows(spent, "<Previous,Next>")
		v.shows(`await drive.set(view, "row", 4000); view.textContent`, "Rows 10 to 10 of 10.")
		v.shows(spent, "<Next>")
	}
	v.visit("torn")
	v.shows(`await drive.open(0); points(view) + view.textContent`, "<10", "Rows 1 to 10.Row 11 has 1 fields")
}

func TestOnlyMeasurementsArePlottedAndScalingAddsNoNoise(t *testing.T) {
	t.Parallel()
	about := labels.Leaves("scaling_factor 0.1") + labels.Special("missing_constant 255 valid_minimum 2 valid_maximum 100")
	pair := labels.Group("Binary", 2, 1, 2, labels.Field("Binary", "pair", "UnsignedByte", 1, 1, about))
	v := newViewing(t, [3]string{"flags", labels.Binary(5, 2, pair), "\x03\xff\xff\x06\xc8\x07\x01\x01\x07\x03"})
	v.visit("flags")
	const rows, note = "<0.3, *255|*255, 0.6|*20, 0.7|*0.1, *0.1|0.7, 0.3>", "outside the valid range"
	ticks := `[...view.querySelectorAll(".plot > svg > text")].map((tick) => tick.textContent)`
	for _, step := range []string{"0", "await drive.open(0)"} {
		v.shows(step+`; drive.rows(view).join("|")`, rows)
		v.shows(ticks, "<0.3,0.4,0.5,0.6,0.7>")
		v.shows(`view.textContent`, note, "pair [2]")
	}
}

func TestTheViewerKnowsImpliedColumnsComponentsAndStrips(t *testing.T) {
	t.Parallel()
	sampled := labels.E("Uniformly_Sampled", labels.Leaves("sampling_parameter_name wave sampling_parameter_scale Logarithmic "+
		"sampling_parameter_interval 10 first_sampling_parameter_value 0.1 last_sampling_parameter_value 10"))
	table := strings.Replace(labels.Delimited(3, labels.Cell("n", "ASCII_Integer")), "<Record_", sampled+"<Record_", 1)
	v := newViewing(t,
		[3]string{"implied", table, "5\r\n7\r\n6\r\n"},
		[3]string{"narrow", labels.Array("UnsignedByte", "", "", 40, 2), strings.Repeat("\x01\x02\x03\x04", 20)},
		[3]string{"strip", labels.Array("UnsignedByte", "", "", 9000, 12), strings.Repeat("\x01\x02\x03\x04", 27000)})
	for product, rows := range map[string]string{"implied": "<5,0.1|7,1|6,10>", "narrow": "<1,2|3,4|1,2"} {
		v.visit(product)
		v.shows(`drive.rows(view).join("|")`, rows)
		v.shows(`await drive.open(0); drive.rows(view).join("|")`, rows)
	}
	v.visit("strip")
	v.shows(`await drive.open(0); view.querySelector("canvas").width + view.textContent`, "<12", "across, and one in 3 down")
}

func TestAnImageFollowsTheCoreDisplayClassAndKeepsTypedLimits(t *testing.T) {
	t.Parallel()
	up := labels.E("Display_2D_Image", labels.Leaves("line_display_direction Up sample_display_direction Right"))
	v := newViewing(t,
		[3]string{"up", labels.Array("UnsignedByte", "", up, 2, 2), "\x00\x00\x09\x09"},
		[3]string{"cube", labels.Array("UnsignedByte", "", "", 2, 2, 2), "\x01\x02\x03\x04\x0a\x14\x1e\x28"})
	const topLeft = `await picture.decode?.(); const context = new OffscreenCanvas(2, 2).getContext("2d"); context.drawImage(picture, 0, ` +
		`0); context.getImageData(0, 0, 1, 1).data[0] + view.textContent`
	v.visit("up")
	v.shows(`const picture = view.querySelector("img"); `+topLeft, "<255", "Line upwards")
	v.shows(`await drive.open(0); const picture = view.querySelector("canvas"); `+topLeft, "<255", "Line upwards")
	v.visit("cube")
	const limits = `["black", "white"].map((name) => view.querySelector("[name=" + name + "]").value)`
	v.shows(`await drive.open(0); await drive.set(view, "white", 35); await drive.set(view, "band0", 1); `+limits, "<10,35>")
	v.shows(`await drive.set(view, "clip", 0); `+limits, "<1,4>")
	v.shows(`await drive.set(view, "band0", 2); `+limits, "<10,40>")
	// The band that was seen alone does not become red.
	const red = `view.querySelector("[name=band0]").value`
	v.shows(`await drive.set(view, "mode", 3); await drive.set(view, "band0", 2); await drive.set(view, "mode", 1); `+
		`await drive.set(view, "band0", 1); await drive.set(view, "mode", 3); `+red, "<2>")
}

func TestNestedGroupsHaveIndicesAndBitFieldsTheirParent(t *testing.T) {
	t.Parallel()
	cube := labels.Group("Binary", 3, 1, 150,
		labels.Group("Binary", 10, 1, 50, labels.Group("Binary", 5, 1, 5, labels.Field("Binary", "cube", "UnsignedByte", 1, 1))))
	bit := labels.E("Field_Bit", labels.Leaves("name MODE start_bit_location 2 stop_bit_location 4 data_type UnsignedBitString"))
	data := make([]byte, 2*151)
	for i := range data {
		data[i] = byte(i%151 + 100*(i/151))
	}
	v := newViewing(t, [3]string{
		"nested", labels.Binary(2, 151, cube+labels.Field("Binary", "STATUS", "UnsignedBitString", 151, 1, labels.E("Packed_Data_Fields", bit))),
		string(data),
	},
		[3]string{"lone", labels.Binary(1, 150, cube+cube), string(data[:150])})
	v.visit("nested")
	v.shows(`data.textContent`, "STATUS.MODE UnsignedBitString, bits 2 to 4", "They are 3 × 10 × 5")
	v.shows(`await drive.open(0); await drive.choose(view, "Columns to plot", "cube"); await drive.set(view, "index1", 7); view.textContent`,
		"cube [1, 7, 1]", "STATUS.MODE")
	v.shows(`view.querySelector("tbody button").click(); [...view.querySelectorAll(".vector tr")].map((row) => `+
		`[...row.cells].map(drive.text).join(" "))`,
		"<Index 1 2 3 4 5,[1, 1, …] 0 1 2 3 4,", "[2, 3, …] 60 61 62 63 64,", "[3, 10, …] 145 146 147 148 149>")
	v.shows(`const detail = view.querySelector(".vector"); await drive.set(detail, "along", 0); await drive.set(detail, "index2", 4); `+
		`points(detail) + detail.textContent`, "<3", "cube […, 1, 4]")
	v.CheckAccessible("a group's values")
	v.CheckNarrow("a group's values")
	v.CheckClean(v.host)
	v.visit("lone")
	v.shows(`await drive.open(0); await drive.set(view, "group", 1); points(view.querySelector(".vector")) + view.textContent`, "<10",
		"Column to plot", "[3, 10, …]145")
}

func TestWideTablesSayWhatIsHiddenAndKeepPagesSmall(t *testing.T) {
	t.Parallel()
	table := func(fields int) string {
		return labels.Delimited(30,
			strings.Repeat(labels.Cell(strings.Repeat("n", 60), "ASCII_Integer", labels.E("description", strings.Repeat("d", 99))), fields))
	}
	rows := func(fields int) string { return strings.Repeat(strings.Repeat("1,", fields-1)+"2\r\n", 30) }
	v := newViewing(t, [3]string{"wide", table(20_000), rows(20_000)}, [3]string{
		"many", strings.Repeat(table(300), 12) + strings.Repeat(table(1), 3000), rows(300),
	},
		[3]string{
			"long", labels.Binary(1, 1e6, labels.Group("Binary", 1e6, 1, 1e6, labels.Field("Binary", "n", "UnsignedByte", 1, 1))),
			strings.Repeat("ab", 5e5),
		})
	pages, _ := filepath.Glob(filepath.Join(v.site, "products", "*", "*.html"))
	for _, page := range pages {
		if text := string(mustRead(t, page)); len(text) > 500_000 && strings.Contains(text, `class="preview"`) {
			t.Errorf("%s has %d bytes", filepath.Base(page), len(text))
		}
	}
	const hinted, small = `!document.querySelector(".sideways").hidden`, `(data.querySelectorAll("*").length < 12000)`
	v.visit("wide")
	v.WaitFor(hinted)
	v.shows(`await drive.open(0); view.textContent`, "Showing 40 of 20,000 columns.", "Columns to show (40 of 300)", "past the first 300")
	v.WaitFor(hinted)
	const press = `[...view.querySelectorAll("button")].findLast((button) => button.textContent === %q).click(); await drive.idle(view); `
	v.shows(fmt.Sprintf(press, "All")+`[drive.rows(view)[0].length, `+small+`]`, "<300,true>")
	v.shows(fmt.Sprintf(press, "None")+`view.textContent`, "Showing 0 of")
	v.WaitFor("!" + hinted)
	v.visit("long")
	v.shows(`await drive.open(0); view.querySelector("tbody button").click(); `+fmt.Sprintf(press, "Later values")+small+
		` + view.querySelector(".vector").textContent`,
		"<true", "[501]", "Values 501 to 1,000 of 1,000,000")
}

func TestAViewerWhoseHostStallsSaysSoAndTriesAgain(t *testing.T) {
	t.Parallel()
	const records = 1_000_000
	v := newViewing(t, [3]string{
		"long", labels.Binary(records, 20, labels.Field("Binary", "n", "ASCII_String", 1, 1)), strings.Repeat("7", 20*records),
	})
	var stalled atomic.Value
	stalled.Store("viewer.js")
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		if !strings.HasSuffix(r.URL.Path, stalled.Load().(string)) {
			http.FileServer(http.Dir(v.site)).ServeHTTP(w, r)
			return
		}
		if strings.HasPrefix(r.Header.Get("Range"), "bytes=1") {
			w.WriteHeader(http.StatusPartialContent)
			_, _ = w.Write([]byte("7"))
			w.(http.Flusher).Flush()
		}
		<-r.Context().Done()
	}))
	defer host.Close()
	defer host.CloseClientConnections()
	v.host = host.URL + "/"
	v.visit("long")
	// Waits of up to 20 s pass at once. A longer one would fail the test.
	const hurried = `window.wait ??= setTimeout; window.setTimeout = (act, delay) => wait(act, delay > 1000 && delay <= 20000 ? 300 : delay); `
	const again = `window.setTimeout = wait; [...view.querySelectorAll("button")].find((button) => button.textContent === "Try ` +
		`again").click(); await drive.idle(view); `
	v.shows(hurried+`await drive.open(0); view.textContent`, "The viewer could not be loaded", "Try again")
	stalled.Store("nothing")
	v.shows(again+`view.textContent`, "Rows 1 to 20 of")
	stalled.Store("long.dat")
	v.shows(hurried+`await drive.set(view, "row", 501); view.textContent`, "has sent nothing for 15 seconds. Try again")
	stalled.Store("nothing")
	v.shows(again+`view.textContent`, "Rows 501 to 520 of")

	v.visit("long")
	stalled.Store("long.dat")
	v.shows(`document.addEventListener("pdssite-explore", () => {`+strings.ReplaceAll(hurried, "; ", ";")+
		`}, {once: true}); await drive.open(0); view.textContent`, "has sent nothing for 15 seconds.")
	stalled.Store("nothing")
	v.shows(again+`view.textContent`, "Rows 1 to 20 of")
}
