package generator_test

import (
	"context"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator"
)

func TestAWatchFollowsTheContextAndFilesThatTheSettingsComeToName(t *testing.T) {
	dir, site := t.TempDir(), t.TempDir()
	const registered = `{"Product_Context": [{"name": "A", "type": "Planet", "lidvid": "urn:nasa:pds:context:target:planet.a::1.0"}]}`
	writeFile(dir, "context.json", registered)
	writeFile(dir, "pdssite.toml", "")
	writeFile(dir, "about.md", "First words")
	edits := [][2]string{{"pdssite.toml", `pages = ["about.md"]`}, {"about.md", "Second thoughts"}, {"context.json", registered + "\n"}}
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	builds := 0
	must(0, generator.Watch(ctx, generator.BuildOptions{Output: site, NoOffline: true, Source: generator.Source{
		Inputs: []string{exampleBundle(t, 1)}, Config: filepath.Join(dir, "pdssite.toml"),
		Contexts: []string{filepath.Join(dir, "context.json")},
	}}, func(_ generator.BuildResult, err error) error {
		builds++
		if builds > len(edits) {
			cancel()
		} else {
			writeFile(dir, edits[builds-1][0], edits[builds-1][1])
		}
		return err
	}))
	if builds <= len(edits) {
		t.Fatalf("a change of %s went unnoticed", edits[builds-1][0])
	}
	if !strings.Contains(readFile(site, "pages/about.html"), "Second thoughts") {
		t.Error("the page is stale")
	}
}
