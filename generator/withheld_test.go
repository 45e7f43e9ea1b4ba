package generator_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

func TestOnlyLabelsAndTheirFilesArePublished(t *testing.T) {
	strays := []string{".env", ".aws/credentials", "data/.a.xml.swp", "credentials.json", "private/m2.xml", "data/unsound.xml", "readme.md"}
	first := firstRelease()
	for _, name := range strays {
		first[name] = "hunter2"
	}
	first["private/m2.xml"], first["data/unsound.xml"] = "<settings>hunter2</settings>", "<a hunter2"
	first[".git/config"] = "hunter2"
	delete(first, "data/c.txt")
	dirs := place(t, first, secondRelease())
	for _, link := range []string{"data/c.txt", "data/linked.txt"} {
		must(0, os.Symlink("../.git/config", filepath.Join(dirs[0], link)))
	}
	for count, inputs := range map[string][]string{"8 files": dirs[:1], "9 files": dirs} {
		var report strings.Builder
		site := build(t, generator.BuildOptions{Report: &report, NoOffline: true}, inputs...)
		crawl.Site(t, site)
		expectParts(t, "the terminal", report.String(), append(strays, "Withheld "+count, "also_publish")...)
		expectParts(t, "the home page", readFile(site, "index.html"), count+" that no label describes")
		for name, text := range filesOf(site) {
			if !strings.HasSuffix(name, ".js") && !strings.HasPrefix(name, "engine/") {
				expectParts(t, name, name+text, "!hunter2", "!.env", "!.aws", "!.swp", "!credentials.json", "!m2.xml", "!unsound.xml", "!linked.txt")
			}
		}
	}
}

func TestTheSettingsAddFilesAndThoseStayPublished(t *testing.T) {
	files := firstRelease()
	files["data/all.MD5"], files["data/.md5"] = "sums", "hidden"
	dirs := place(t, files, tree{"pdssite.toml": `also_publish = ["notes.txt", "*.md5"]`})
	options := quick(t.TempDir(), dirs[0])
	options.Config = filepath.Join(dirs[1], "pdssite.toml")
	must(generator.Build(t.Context(), options))
	expectParts(t, "the manifest", readFile(options.Output, "manifests/demo/checksum_manifest.txt"), "notes.txt", "data/all.MD5", "!data/.md5")
	writeFile(dirs[0], "notes.txt", "longer")
	must(generator.Build(t.Context(), options))
	expectRefusal(t, quick(options.Output, dirs[0]), "archive/demo/notes.txt", "also_publish")
}
