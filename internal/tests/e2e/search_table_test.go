package e2e

import (
	"io"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/convert"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/tables"
)

// runShownCommand returns what the command of "One table" would write.
func (p *searchPage) runShownCommand() string {
	p.t.Helper()
	words, err := shellquote.Split(p.texts("#one-table code")[0])
	must(p.t, err)
	flags := map[string]string{}
	for i := 3; i < len(words); i += 2 {
		flags[words[i]] = words[i+1]
	}
	var out strings.Builder
	job := convert.Job{Input: words[2], Query: flags["--query"], Format: flags["--to"], Stdout: &out, Stderr: io.Discard}
	if flags["--columns"] != "" {
		job.Columns = strings.Split(flags["--columns"], ",")
	}
	must(p.t, convert.Run(p.t.Context(), job))
	return out.String()
}

func (p *searchPage) saveTable(format, name, want string) {
	p.t.Helper()
	p.click("#one-table [value=table-" + format + "]")
	if got, command := p.saved(name), p.runShownCommand(); got != command || !strings.Contains(got, want) {
		p.t.Errorf("%s should have %q and equal the command's: %s\n%.500s", name, want, firstDifference(got, command), got)
	}
}

func TestOneTableIsWhatItsCommandWrites(t *testing.T) {
	t.Parallel()
	dir := oddSite(t)
	p := openSearch(t, dir, hostStrictly(t, dir), "q=instrument:*radiometer OR instrument:*magnetometer&show=download")
	p.click("#one-table summary")
	p.WaitFor(`document.querySelector("#one-table [value=Bx]")`)
	p.saveTable("csv", "table.csv", `"Bx"`)
	p.CheckAccessible("One table")

	p.click(`#one-table [data-key=none]`)
	p.click(`#one-table [value="Surface temperature"]`)
	p.click(`#one-table [value=UTC]`)
	p.click(`#results [value="` + oddLID + `::1.0"]`)
	p.WaitFor(`document.querySelector("#one-table p").textContent.includes("from 1 table")`)
	p.saveTable("csv", "table.csv", "\"lidvid\",\"UTC\",\"Surface temperature\"\r\n\""+oddLID)
	p.saveTable("votable", "table.vot", `unit="K"`)
	p.CheckNarrow("One table")
}

func TestAPageThatCannotReadTheDataGivesTheCommand(t *testing.T) {
	t.Parallel()
	dir := oddSite(t)
	p := openSearch(t, dir, browser.FileURL(dir), "target=mars&show=download")
	p.click("#one-table summary")
	p.WaitFor(`document.querySelector("#one-table p").textContent.includes("cannot read the data")`)
	if !browser.Eval[bool](p.Tab, `document.querySelector("#one-table [value=table-csv]").disabled`) {
		t.Error("a table is offered that cannot be made")
	}
	if table := p.runShownCommand(); !strings.Contains(table, "Surface temperature") {
		t.Errorf("the command gives %.300s", table)
	}
}

func TestThePageRefusesAZIPOfHostedFiles(t *testing.T) {
	t.Parallel()
	bundle, site := t.TempDir(), t.TempDir()
	must(t, tables.Set{Products: 1, Bytes: 500, Kinds: []string{"Binary"}}.Write(bundle))
	options := generator.BuildOptions{Source: generator.Source{Inputs: []string{bundle}}, Output: site}
	options.DataURL = browser.StaticHost(t, bundle) + "{path}"
	_, err := generator.Build(t.Context(), options)
	must(t, err)
	p := openSearch(t, site, hostStrictly(t, site), "show=download")
	p.click("#formats [value=zip]")
	p.WaitFor(`document.querySelector("#download-status").textContent.startsWith("Nothing was saved")`)
	p.expect("#download-status", "Take the script instead")
}
