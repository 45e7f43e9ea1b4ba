// Package browser runs tests in a real, headless Chromium.
package browser

import (
	"cmp"
	"context"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/page"
	script "github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/pdssite/pdssite/internal/testenv"
)

// patience is generous, since tests share the machine with compilers.
const patience = 90 * time.Second

// Tab is a browser with one tab, which lasts until its test ends.
type Tab struct {
	// Context is for chromedp actions that Tab has no method for.
	Context context.Context

	t        testing.TB
	lock     sync.Mutex
	errors   []string
	requests []string
	// checked is the last prefix of CheckClean, whose page may still have been loading.
	checked string
}

// New starts Chromium, or skips the test where there is none.
func New(t testing.TB) *Tab {
	t.Helper()
	names := []string{"chromium", "chromium-browser", "google-chrome", "chrome"}
	if runtime.GOOS == "darwin" {
		names = append(names, "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome")
	}
	options := []chromedp.ExecAllocatorOption{
		chromedp.ExecPath(testenv.Program(t, names...)), chromedp.Headless, chromedp.DisableGPU,
		chromedp.NoFirstRun, chromedp.NoDefaultBrowserCheck, chromedp.WindowSize(1280, 900),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	}
	for _, flag := range []string{"quic", "background-networking", "component-update", "sync", "dev-shm-usage"} {
		options = append(options, chromedp.Flag("disable-"+flag, true))
	}
	allocator, stopBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(func() {
		closeTab()
		stopBrowser()
	})
	tab := &Tab{Context: ctx, t: t}
	if err := chromedp.Listen(ctx, tab.record); err != nil {
		t.Fatalf("starting Chromium: %v", err)
	}
	return tab
}

func (tab *Tab) record(event any) {
	tab.lock.Lock()
	defer tab.lock.Unlock()
	switch event := event.(type) {
	case *network.EventRequestWillBeSent:
		if url := event.Request.URL; !strings.HasPrefix(url, "data:") && !strings.HasPrefix(url, "blob:") {
			tab.requests = append(tab.requests, url)
		}
	case *script.EventExceptionThrown:
		message := event.ExceptionDetails.Text
		if thrown := event.ExceptionDetails.Exception; thrown != nil {
			message += " " + thrown.Description
		}
		tab.errors = append(tab.errors, message)
	case *log.EventEntryAdded:
		if event.Entry.Level == "error" {
			tab.errors = append(tab.errors, event.Entry.Text+" "+event.Entry.URL)
		}
	case *script.EventConsoleAPICalled:
		if event.Type == "error" || event.Type == "assert" {
			message := "console.error:"
			for _, arg := range event.Args {
				message += " " + string(arg.Value) + arg.Description
			}
			tab.errors = append(tab.errors, message)
		}
	}
}

// Errors returns the console errors, uncaught exceptions and failed loads since the last call.
func (tab *Tab) Errors() []string { return tab.take(&tab.errors) }

// Requests returns the URLs requested since the last call, but for data: and blob:.
func (tab *Tab) Requests() []string { return tab.take(&tab.requests) }

func (tab *Tab) take(list *[]string) []string {
	tab.lock.Lock()
	defer tab.lock.Unlock()
	taken := slices.Clip(*list)
	*list = nil
	return taken
}

// CheckClean fails the test for each console error, and for each request that
// does not start with prefix, since Errors and Requests were last called.
func (tab *Tab) CheckClean(prefix string) {
	tab.t.Helper()
	for _, message := range tab.Errors() {
		tab.t.Errorf("in the console: %s", message)
	}
	for _, url := range tab.Requests() {
		if !strings.HasPrefix(url, prefix) && !strings.HasPrefix(url, cmp.Or(tab.checked, prefix)) {
			tab.t.Errorf("the page requested %s, which is outside %s", url, prefix)
		}
	}
	tab.checked = prefix
}

// Do runs actions, and ends the test if one fails.
func (tab *Tab) Do(actions ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	Run(tab, chromedp.Steps(actions...))
}

// Go loads a page.
func (tab *Tab) Go(url string) {
	tab.t.Helper()
	tab.Do(chromedp.Navigate(url))
}

// OnEveryPage runs a script in each page that is loaded from now on, before the page's own.
func (tab *Tab) OnEveryPage(source string) {
	tab.t.Helper()
	tab.Do(chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		_, err := cdp.Call(ctx, target, page.AddScriptToEvaluateOnNewDocument, page.AddScriptToEvaluateOnNewDocumentParams{Source: source})
		return err
	}))
}

// WaitFor waits until a JavaScript expression is true.
func (tab *Tab) WaitFor(expression string) {
	tab.t.Helper()
	tab.Do(chromedp.Poll[chromedp.Void](expression, chromedp.WithPollingInterval(20*time.Millisecond)))
}

// WaitThroughLoads is WaitFor for a page that will reload or lead on to another.
func (tab *Tab) WaitThroughLoads(expression string) {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.Context, patience)
	defer cancel()
	for ctx.Err() == nil {
		// A load ends the evaluation that is under way, with an error.
		if holds, _ := chromedp.Run(ctx, chromedp.Evaluate[bool]("Boolean("+expression+")")); holds {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
	tab.t.Fatalf("in the browser, this never came true: %s\nconsole: %q", expression, tab.Errors())
}

// Eval returns the value of a JavaScript expression, awaited if it is a promise.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	return Run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Run returns the result of an action, and ends the test if it fails.
func Run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.Context, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		tab.t.Fatalf("in the browser: %v\nconsole: %q", err, tab.Errors())
	}
	return result
}
