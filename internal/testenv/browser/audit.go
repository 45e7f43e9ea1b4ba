package browser

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// Policy is the strictest Content-Security-Policy under which a site works.
const Policy = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; " +
	"img-src 'self' blob:; object-src 'none'; base-uri 'none'"

const violations = `axe.run({
	runOnly: ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"], resultTypes: ["violations"], preload: false,
}).then(result => result.violations.map(each =>
	each.id + " in " + each.nodes.length + ", as " + each.nodes[0].target + ": " + each.nodes[0].failureSummary))`

// overflow names the last element that sticks out, where the page scrolls sideways.
const overflow = `(() => {
	const {scrollWidth, clientWidth} = document.documentElement;
	if (scrollWidth <= clientWidth) return "";
	const widest = [...document.querySelectorAll("body *")].findLast(each =>
		each.getBoundingClientRect().right > clientWidth && !each.parentElement.closest(".scroll"));
	return scrollWidth + " px, at " + widest?.outerHTML.slice(0, 200);
})()`

// CheckAccessible fails the test for each violation of WCAG 2.2 AA that axe-core
// finds in the page as it is now, light or dark. It skips the test where axe-core
// is not installed. what names the page in messages.
func (tab *Tab) CheckAccessible(what string) {
	tab.t.Helper()
	if !Eval[bool](tab, `"axe" in window`) {
		module, err := exec.Command("go", "env", "GOMOD").Output()
		if err != nil {
			tab.t.Fatalf("finding the project's folder: %v", err)
		}
		project := filepath.Dir(strings.TrimSpace(string(module)))
		source, err := os.ReadFile(filepath.Join(project, "assets/node_modules/axe-core/axe.min.js"))
		if err != nil {
			tab.t.Skip("axe-core is not installed: run `npm ci` in assets/")
		}
		Eval[bool](tab, string(source)+";true")
	}
	for _, scheme := range []string{"dark", "light"} {
		tab.Do(prefer(scheme))
		for _, violation := range Eval[[]string](tab, violations) {
			tab.t.Errorf("%s, %s: %s", what, scheme, violation)
		}
	}
}

// CheckNarrow fails the test if the page as it is now overflows a window of 360 px.
func (tab *Tab) CheckNarrow(what string) {
	tab.t.Helper()
	tab.Do(chromedp.EmulateViewport(360, 740))
	if found := Eval[string](tab, overflow); found != "" {
		tab.t.Errorf("%s overflows 360 px: %s", what, found)
	}
	tab.Do(chromedp.ResetViewport())
}

func prefer(scheme string) chromedp.Action[chromedp.Void] {
	return chromedp.Func(func(ctx context.Context, target *chromedp.Target) error {
		features := []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
		_, err := cdp.Call(ctx, target, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Features: features})
		return err
	})
}
