package e2e

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	chromium "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// searchPage works the search page of one site as a visitor would.
type searchPage struct {
	*browser.Tab
	t                    *testing.T
	dir, root, downloads string
}

const settled = `document.querySelector("#finder:not([hidden], [data-loading])")`

func hostStrictly(t *testing.T, dir string) string {
	return browser.StaticHost(t, dir, "Content-Security-Policy", browser.Policy)
}

func devTools[Params any](command cdp.Command[Params, cdp.Empty], params Params) chromedp.Action[chromedp.Void] {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, command, params)
		return err
	})
}

func openSearch(t *testing.T, dir, root, query string) *searchPage {
	p := &searchPage{browser.New(t), t, dir, root, t.TempDir()}
	t.Cleanup(func() { p.CheckClean(root) })
	p.Do(devTools(chromium.SetDownloadBehavior, chromium.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: p.downloads}))
	p.Go(root + "search/index.html?" + query)
	p.WaitFor(settled)
	return p
}

// visit goes to another address of the page, without starting the engine again.
func (p *searchPage) visit(query string) {
	p.t.Helper()
	browser.Eval[bool](p.Tab, `history.pushState(null, "", `+literal("?"+query)+`), dispatchEvent(new Event("popstate"))`)
	p.WaitFor(settled)
}

// reach waits until the page has settled at a query string, which is given decoded.
func (p *searchPage) reach(query string) {
	p.t.Helper()
	p.WaitFor(settled + ` && decodeURIComponent(location.search.slice(1).replaceAll("+", " ")) === ` + literal(query))
}

func (p *searchPage) click(selector string) {
	p.t.Helper()
	p.drag(selector, 0.5, 0.5, 0.5, 0.5)
	p.WaitFor(settled)
}

func (p *searchPage) press(keys string) {
	p.t.Helper()
	for _, key := range keys {
		// chromedp would send a key's character apart, even where the page cancels the key.
		events := kb.Encode(key)
		down, up := *events[0], *events[len(events)-1]
		down.Text = events[1].Text
		p.Do(devTools(input.DispatchKeyEvent, down), devTools(input.DispatchKeyEvent, up))
	}
}

func (p *searchPage) focused(selector string) bool {
	return browser.Eval[bool](p.Tab, `document.activeElement.matches(`+literal(selector)+`)`)
}

// tabTo presses Tab until an element has the focus, and then some keys.
func (p *searchPage) tabTo(selector, keys string) {
	p.t.Helper()
	for presses := 0; !p.focused(selector); presses++ {
		p.press(kb.Tab)
		if presses > 120 {
			p.t.Fatalf("Tab never reaches %s", selector)
		}
	}
	p.press(keys)
	p.WaitFor(settled)
}

// drag takes its two corners as fractions of an element's size.
func (p *searchPage) drag(selector string, x0, y0, x1, y1 float64) {
	p.t.Helper()
	box := browser.Eval[struct{ X, Y, Width, Height float64 }](p.Tab,
		`(each => (each.scrollIntoView({block: "center"}), each.getBoundingClientRect().toJSON()))(document.querySelector(`+
			literal(selector)+`))`)
	x0, y0, x1, y1 = box.X+x0*box.Width, box.Y+y0*box.Height, box.X+x1*box.Width, box.Y+y1*box.Height
	p.Do(chromedp.MouseEvent("mousePressed", x0, y0, chromedp.ButtonLeft, chromedp.ClickCount(1)),
		chromedp.MouseEvent("mouseMoved", x1, y1, chromedp.ButtonLeft),
		chromedp.MouseEvent("mouseReleased", x1, y1, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

func (p *searchPage) texts(selector string) []string {
	p.t.Helper()
	return browser.Eval[[]string](p.Tab, `[...document.querySelectorAll(`+literal(selector)+`)].map(each => each.textContent)`)
}

func (p *searchPage) expect(selector, want string) {
	p.t.Helper()
	if got := strings.Join(p.texts(selector), "|"); !strings.Contains(got, want) {
		p.t.Errorf("%s says %.400q, want %q", selector, got, want)
	}
}

// answer asks as `pdssite query` does, with the links that the page would get.
func (p *searchPage) answer(request string) string {
	p.t.Helper()
	var body bytes.Buffer
	if err := server.Ask(p.t.Context(), server.Question{Site: p.dir, Request: request}, &body); err != nil {
		p.t.Fatalf("%s: %v", request, err)
	}
	return strings.ReplaceAll(body.String(), browser.FileURL(p.dir), p.root)
}

func (p *searchPage) find(conditions string) (total int, lidvids []string) {
	p.t.Helper()
	var body struct {
		Response struct {
			NumFound int
			Docs     []struct{ LIDVID string }
		}
	}
	if err := json.Unmarshal([]byte(p.answer("search?return-type=json&rows=24&"+conditions)), &body); err != nil {
		p.t.Fatal(err)
	}
	for _, doc := range body.Response.Docs {
		lidvids = append(lidvids, doc.LIDVID)
	}
	return body.Response.NumFound, lidvids
}

// expectResults compares the page with a request that must find something.
func (p *searchPage) expectResults(conditions string) {
	p.t.Helper()
	total, lidvids := p.find(conditions)
	status, shown := " "+p.texts("#status")[0], strings.Join(p.texts("#results code"), " ")
	if total == 0 || !strings.Contains(status, fmt.Sprintf(" %d result", total)) || shown != strings.Join(lidvids, " ") {
		p.t.Errorf("the page has%s: %s\nbut %s finds %d: %s", status, shown, conditions, total, lidvids)
	}
}

// saved waits for a download, and takes it out of the way of the next.
func (p *searchPage) saved(name string) string {
	p.t.Helper()
	path := filepath.Join(p.downloads, name)
	for range 1500 {
		if content, _ := os.ReadFile(path); len(content) > 0 && os.Remove(path) == nil {
			return string(content)
		}
		time.Sleep(20 * time.Millisecond)
	}
	p.t.Fatalf("%s was not saved; the page says %q", name, p.texts("[role=status]"))
	return ""
}
