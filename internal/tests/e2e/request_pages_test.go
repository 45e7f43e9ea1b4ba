package e2e

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv/browser"
)

func TestThePDAPPageHasAFormPagesAndSavesWhatItSays(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir), "")
	click := func(selector, then string) {
		p.drag(selector, 0.5, 0.5, 0.5, 0.5)
		p.WaitThroughLoads(then)
	}
	p.Go(p.root + "pdap/index.html?utm_medium=mail")
	p.WaitFor(`document.querySelector("#parameters[open]")`)
	p.CheckAccessible("the PDAP form")
	p.CheckNarrow("the PDAP form")
	click("[name=TARGET_NAME]", "true")
	p.press(`"Mars"`)
	click("#parameters button", `document.querySelector("#answer td")`)
	const request = `RESOURCE_CLASS=PRODUCT&TARGET_NAME="Mars"`
	if typed := browser.Eval[string](p.Tab, `document.querySelector("#request input").value`); typed != request {
		t.Errorf("the box has %s", typed)
	}
	whole := p.answer("pdap?PAGE_SIZE=9999&" + request)
	total := strings.Count(whole, "<TR>")
	p.expect("#status", fmt.Sprintf("Showing 1–50 of %d", total))
	click(".pager a", `document.querySelector("#status")?.textContent.includes("51–100")`)
	p.expect("#answer .actions button", fmt.Sprintf("Save all %d records|Save this page’s 50", total))
	click("#save", "true")
	if p.saved("pdap.vot") != p.answer("pdap?PAGE_NUMBER=2&"+request) {
		t.Error("the saved page is not the second")
	}
	click("#save-all", "true")
	if got := strings.Count(p.saved("pdap.vot"), "<TR>"); got != total {
		t.Errorf("all %d records are saved as %d", total, got)
	}

	p.Go(p.root + "pdap/index.html?RETURN_TYPE=CSV&" + request)
	p.WaitFor(`document.querySelector("#save-all")`)
	click("#save-all", "true")
	if p.saved("pdap.csv") != p.answer("pdap?RETURN_TYPE=CSV&PAGE_SIZE=9999&"+request) {
		t.Error("the saved CSV is not all of the answer")
	}
}

func TestTheResolverListsTheVersionsThatExist(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	p := openSearch(t, dir, browser.FileURL(dir), "")
	const guide = "urn:nasa:pds:kestrel:document:user_guide"
	_, versions := p.find("sort=vid+desc&identifier=" + guide)
	p.Go(p.root + "resolve/index.html?id=" + guide + "::9.0")
	p.WaitFor(`document.querySelector("#status.error")`)
	if got := strings.Join(p.texts("#versions code"), " "); got != strings.Join(versions, " ") || len(versions) < 2 {
		t.Errorf("the resolver lists %q of %q", got, versions)
	}
	p.CheckAccessible("the list of versions")
}
