package e2e

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp/kb"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

const chart = "#map .chart"

func (p *searchPage) parameter(name string) string {
	return browser.Eval[string](p.Tab, `new URLSearchParams(location.search).get(`+literal(name)+`) ?? ""`)
}

func (p *searchPage) choose(selector, value string) {
	browser.Eval[bool](p.Tab,
		`(menu => (menu.value = `+literal(value)+`, menu.dispatchEvent(new Event("change"))))(document.querySelector(`+literal(selector)+`))`)
	p.WaitFor(settled)
}

// expectOutlines wants one for each result shown that has a footprint on a target.
func (p *searchPage) expectOutlines(target string) {
	p.t.Helper()
	shown := strings.Join(p.texts("#results code"), "&lidvid=")
	want, _ := p.find("q=footprint_west:*&target=" + target + "&lidvid=" + shown)
	if got := len(p.texts("#map .outlines a")); got != want || want == 0 {
		p.t.Errorf("the map has %d outlines of %d on %s", got, want, target)
	}
}

func TestTheMapShowsOneTargetAndChoosesARegion(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir), "show=map&centre=0&q=image")
	p.expectOutlines("Mars")
	p.click("#map-draw")
	p.drag(chart, 160.7/360, 60.7/180, 219.3/360, 119.3/180)
	p.reach("show=map&centre=0&q=image&target=Mars&longitude=340/40&latitude=-30/30")
	p.expectResults("q=image&target=Mars&longitude=-20/40&latitude=-30/30")

	p.choose("#map-target", "Phobos")
	p.reach("show=map&centre=0&q=image&target=Phobos")
	p.expectOutlines("Phobos")

	// A box around a pole has every longitude, and one beside it has those that it covers.
	p.visit("show=map&target=Mars")
	p.choose("#map-aspect", "north")
	p.WaitFor(`document.querySelector("#map figcaption").textContent.includes(
		"Outside this view: " + document.querySelectorAll(".outlines [display=none]").length + ".")`)
	p.click("#map-draw")
	p.drag(chart, 0.4, 0.3, 0.6, 0.7)
	if lon, lat := p.parameter("longitude"), p.parameter("latitude"); lon != "0/360" || lat != "61/90" {
		t.Errorf("a box around the north pole is %s by %s", lon, lat)
	}
	p.WaitFor(settled)
	p.expectResults("target=Mars&latitude=61/90")
	for pole, want := range map[string]string{"north": "23/67", "south": "113/157"} {
		p.visit("show=map&pole=" + pole)
		p.click("#map-draw")
		p.drag(chart, 0.56, 0.62, 0.64, 0.78)
		if got := p.parameter("longitude"); got != want {
			t.Errorf("below and right of the %s pole lies %s, want %s", pole, got, want)
		}
	}
}

func TestTheMapsFirstViewHasTheEnginesCountsAndLoadsNoShard(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, serveSite(t, dir), "")
	p.Requests()
	p.click("#tools [value=map]")
	if loaded := strings.Join(p.Requests(), " "); strings.Contains(loaded, "/index/") || !strings.Contains(loaded, "census.js") {
		t.Errorf("opening the map loads %s", loaded)
	}
	const cells = `[...document.querySelectorAll("#map .cells")].map(each => each.getAttribute("d")).join()`
	for _, target := range []string{"Mars", "Deimos"} {
		p.visit("show=map&target=" + target)
		p.expect("#map figcaption", "counts all footprints")
		built := browser.Eval[string](p.Tab, cells)
		p.visit("show=map&q=lid:*&target=" + target)
		p.expect("#map figcaption", "counts this search’s footprints")
		if asked := browser.Eval[string](p.Tab, cells); asked != built || !strings.Contains(built, "M") {
			t.Errorf("the cells of %s differ: %s", target, firstDifference(built, asked))
		}
	}
}

func TestOnAHugeSiteTheMapCountsASearchOnlyWhenAsked(t *testing.T) {
	t.Parallel()
	p, host := faultyPage(t)
	// The example has few footprints, so the page is given a lower limit than 50,000.
	script := bytes.ReplaceAll(mustRead(t, filepath.Join(p.dir, "assets", "search.js")), []byte("5e4"), []byte("5"))
	host.fault.Store(&hostFault{"assets/search.js", func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(script) }})
	p.Go(p.root + "search/index.html?q=jezero&show=none")
	p.WaitFor(settled)
	p.Requests()
	p.click("#tools [value=map]")
	p.expect("#map figcaption", "counts all footprints")
	if loaded := strings.Join(p.Requests(), " "); strings.Contains(loaded, "/index/") {
		t.Errorf("opening the map loads %s", loaded)
	}
	p.click("#map figcaption button")
	p.expect("#map figcaption", "counts this search’s footprints")
}

// touch moves fingers, each given as x0, y0, x1, y1 in fractions of the map.
func (p *searchPage) touch(fingers ...[4]float64) {
	box := browser.Eval[struct{ X, Y, Width, Height float64 }](p.Tab, `document.querySelector("`+chart+`").getBoundingClientRect().toJSON()`)
	for step := range 5 {
		event := input.DispatchTouchEventParams{Type: "touchMove"}
		for id, f := range fingers {
			along := float64(step) / 4
			event.TouchPoints = append(event.TouchPoints, &input.TouchPoint{
				X: box.X + box.Width*(f[0]+along*(f[2]-f[0])), Y: box.Y + box.Height*(f[1]+along*(f[3]-f[1])), ID: new(float64(id + 1)),
			})
		}
		if step == 0 {
			event.Type = "touchStart"
		}
		p.Do(devTools(input.DispatchTouchEvent, event))
	}
	p.Do(devTools(input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: "touchEnd", TouchPoints: []*input.TouchPoint{}}))
}

// reachView waits for the map to look at a longitude and latitude, with a zoom.
func (p *searchPage) reachView(want string) {
	p.t.Helper()
	p.WaitFor(settled + ` && new URLSearchParams(location.search).get("at")?.split(",").map(each => Math.round(each) + 0).join() === "` +
		want + `"`)
}

func TestFromDiskTheMapWorksByKeysAndFingers(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, browser.FileURL(dir), "show=map&q=image&target=Mars")
	p.tabTo(chart, "++"+kb.ArrowRight+kb.ArrowRight+kb.ArrowRight+kb.ArrowRight+kb.ArrowUp+kb.ArrowUp)
	p.reachView("225,11,4")
	p.press("0")
	p.reachView("225,0,1")
	p.touch([4]float64{0.4, 0.5, 0.3, 0.5}, [4]float64{0.6, 0.5, 0.7, 0.5})
	p.reachView("225,0,2")
	p.touch([4]float64{0.5, 0.4, 0.25, 0.6})
	p.reachView("270,18,2")
	p.click("#map-search")
	if lon := p.parameter("longitude"); !strings.HasPrefix(lon, "179/") && !strings.HasPrefix(lon, "180/") {
		t.Errorf("the view's longitudes are %s", lon)
	}

	for _, open := range []func(){
		func() { p.drag("#map .outlines a:last-child", 0.5, 0.5, 0.5, 0.5) },
		func() {
			at := browser.Eval[[2]float64](p.Tab,
				`((map, box) => [(box.x + box.width / 2 - map.x) / map.width, (box.y + box.height / 2 - map.y) / map.height])(
				...["`+chart+`", "#map .outlines a"].map(each => document.querySelector(each).getBoundingClientRect()))`)
			p.touch([4]float64{at[0], at[1], at[0], at[1]})
		},
		func() {
			browser.Eval[bool](p.Tab, `document.querySelector("#map .outlines a:last-child").focus(), true`)
			p.press(kb.Enter)
		},
	} {
		p.Go(p.root + "search/index.html?show=map&q=jezero&rows=1&fq=footprint_west:*")
		p.WaitFor(settled)
		title := p.texts("#results a")[0]
		open()
		p.WaitThroughLoads(`document.querySelector("h1")?.textContent === ` + literal(title))
	}
}

func TestABaseImageLiesWhereItsLongitudesAre(t *testing.T) {
	t.Parallel()
	// Red grows eastward from the picture's left edge, which is at 270°E, and green southward.
	picture := image.NewRGBA(image.Rect(0, 0, 720, 360))
	for i := range 720 * 360 {
		picture.Set(i%720, i/720, color.RGBA{uint8(i % 720 * 256 / 720), uint8(i / 720 * 256 / 360), 0, 255})
	}
	var encoded bytes.Buffer
	must(t, png.Encode(&encoded, picture))
	bundle, dir, own := t.TempDir(), t.TempDir(), t.TempDir()
	must(t, demo.Write(t.Context(), bundle, 10))
	must(t, os.WriteFile(filepath.Join(own, "mars.png"), encoded.Bytes(), 0o644))
	settings := filepath.Join(own, "pdssite.toml")
	must(t, os.WriteFile(settings, []byte("[[maps]]\ntarget = 'mars'\nimage = 'mars.png'\ncentre = 90\ncredit = 'A <b>test'\n"), 0o644))
	_, err := generator.Build(t.Context(), generator.BuildOptions{
		Source: generator.Source{Inputs: []string{bundle}, Config: settings}, Output: dir,
	})
	must(t, err)

	p := openSearch(t, dir, hostStrictly(t, dir), "show=map&target=Mars")
	p.expect("#map figcaption", "Base image: A <b>test")
	for _, view := range []struct {
		query    string
		lon, lat int
	}{
		{"at=10,30,8", 10, 30}, {"at=300,-45,8", 300, -45},
		{"pole=north&at=30,0,8", 90, 60}, {"pole=north&at=0,-20,8", 0, 70}, {"pole=south&at=30,0,8", 90, -60},
		{"pole=south&at=0,-20,8", 180, -70},
	} {
		p.visit("show=map&target=Mars&" + view.query)
		const middle = `(canvas => [...canvas.getContext("2d").getImageData(canvas.width / 2, canvas.height / 2, 1, ` +
			`1).data])(document.querySelector("#map canvas"))`
		p.WaitFor(middle + `[3] > 0`)
		got := browser.Eval[[]int](p.Tab, middle)
		red, green := (view.lon+90)%360*256/360, (90-view.lat)*256/180
		if max(got[0]-red, red-got[0], got[1]-green, green-got[1]) > 2 {
			t.Errorf("%s shows the colour %v, want %d, %d", view.query, got, red, green)
		}
	}
}
