package e2e

import (
	"bytes"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

const manualServer = "http://127.0.0.1:8080/"

// manualBlocks returns the code blocks of one language in the page on searching.
func manualBlocks(t *testing.T, language string) (blocks []string) {
	page, err := os.ReadFile("../../../docs/searching.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile("(?s)```"+language+"\n(.*?)```").FindAllSubmatch(page, -1) {
		blocks = append(blocks, string(match[1]))
	}
	if len(blocks) == 0 {
		t.Fatalf("the manual has no %s", language)
	}
	return blocks
}

var manualCommand = regexp.MustCompile(`^pdssite query site '([^']*)'(?: --accept (\S+))?(?: > \S+)?$`)

// Each line that follows a command must be in its output. One that shows no
// output must list a product.
func TestTheCommandsInTheManualPrintWhatItShows(t *testing.T) {
	t.Parallel()
	dir := exampleSite(t)
	for _, example := range strings.Split("\n"+strings.Join(manualBlocks(t, "console"), ""), "\n$ ")[1:] {
		lines := strings.Split(strings.TrimSpace(example), "\n")
		command := manualCommand.FindStringSubmatch(lines[0])
		if command == nil {
			t.Fatalf("cannot run %s", lines[0])
		}
		var output bytes.Buffer
		err := server.Ask(t.Context(), server.Question{Site: dir, Request: command[1], Accept: command[2]}, &output)
		if err != nil {
			output.WriteString("pdssite: " + err.Error())
		}
		if (err != nil) != strings.Contains(example, "\npdssite: ") {
			t.Errorf("%s: error %v", lines[0], err)
		}
		shown := lines[1:]
		if len(shown) == 0 {
			shown = []string{"urn:nasa:pds:kestrel:"}
		}
		for _, line := range shown {
			if !strings.Contains(output.String(), line) {
				t.Errorf("%s does not print %s, but:\n%.600s", lines[0], line, &output)
			}
		}
	}
}

func TestTheJavaScriptInTheManualRuns(t *testing.T) {
	t.Parallel()
	tab := browser.New(t)
	loadModule(tab, browser.FileURL(exampleSite(t)))
	for _, program := range manualBlocks(t, "js") {
		checkOutcome(t, tab, strings.Replace(program, "console.log(", "return (", 1), "urn:nasa:pds:")
	}
}
