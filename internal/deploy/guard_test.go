package deploy

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

const scan = "data_radiometer/part_0000/scan_0000001"

// built returns a fresh site of the example bundle. Each edit is a file, a pattern and its replacement.
func built(t *testing.T, products int, settings string, edits ...[3]string) string {
	dir := t.TempDir()
	bundle, config := filepath.Join(dir, "bundle"), filepath.Join(dir, "pdssite.toml")
	must(t, demo.Write(t.Context(), bundle, products))
	must(t, os.WriteFile(config, []byte(settings), 0o644))
	for _, edit := range edits {
		text, err := os.ReadFile(filepath.Join(bundle, edit[0]))
		must(t, err)
		must(t, os.WriteFile(filepath.Join(bundle, edit[0]), regexp.MustCompile(edit[1]).ReplaceAll(text, []byte(edit[2])), 0o644))
	}
	options := generator.BuildOptions{Source: generator.Source{Inputs: []string{bundle}, Config: config}, Output: filepath.Join(dir, "site")}
	options.NoOffline = true
	_, err := generator.Build(t.Context(), options)
	must(t, err)
	return options.Output
}

func TestADeployKeepsWhatWasPublished(t *testing.T) {
	t.Setenv("PDSSITE_BUILD_CACHE", t.TempDir())
	newTitle, newData := [3]string{scan + ".xml", "<title>", "<title>Edited "}, [3]string{scan + ".tab", "1", "2"}
	site, draft, smaller := built(t, 9, ""), built(t, 9, "status = 'review'"), built(t, 8, "")
	otherData, otherBoth := built(t, 9, "", newData), built(t, 9, "", newData, newTitle)
	portal := filepath.Join(t.TempDir(), "portal")
	_, err := generator.Join(t.Context(), generator.JoinOptions{Sites: []string{site}, Output: portal, NoOffline: true})
	must(t, err)
	for name, test := range map[string]struct{ old, next, refusal string }{
		"an edited label":           {site, built(t, 9, "", newTitle), ""},
		"fewer products":            {site, smaller, "LIDVIDs that would go"},
		"other data":                {site, otherData, scan + ".tab"},
		"other data and label":      {site, otherBoth, scan + ".tab"},
		"other data after a review": {draft, otherBoth, ""},
		"a correction in review":    {draft, otherData, ""},
		"fewer in review":           {draft, smaller, "LIDVIDs that would go"},
		"a portal over a site":      {site, portal, "a portal would replace"},
		"a site over a portal":      {portal, site, "a site would replace"},
	} {
		to := deployTo(t, newMemory(), test.old)
		for _, list := range []string{"kept", "lost"} {
			_, err := prepared(t, to, Options{Site: test.next})
			if (err == nil) != (test.refusal == "") || err != nil && (!strings.Contains(err.Error(), test.refusal) || fault.Status(err) != 1) {
				t.Errorf("%s, with the store's list %s: %v", name, list, err)
			}
			delete(to.objects, layout.ChecksumsFile)
		}
	}
}
