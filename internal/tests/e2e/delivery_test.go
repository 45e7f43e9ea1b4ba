package e2e

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// The requests are those of NASA's pds-deep-registry-archive, which takes each file_ref for a URL.
func TestTheRequestsOfDeepArchiveGatherEveryFile(t *testing.T) {
	t.Parallel()
	bundle, site := filepath.Join(t.TempDir(), "bundle"), filepath.Join(t.TempDir(), "site")
	if err := demo.Write(t.Context(), bundle, 8); err != nil {
		t.Fatal(err)
	}
	// The bundle lists its collections by LID, and has no file but its label.
	labels, _ := filepath.Glob(filepath.Join(bundle, "bundle*.xml"))
	text := regexp.MustCompile(`<lidvid_reference>([^<]*)::[^<]*</lidvid_reference>`).ReplaceAll(mustRead(t, labels[0]),
		[]byte("<lid_reference>$1</lid_reference>"))
	if err := os.WriteFile(labels[0], regexp.MustCompile(`(?s)<File_Area_Text>.*</File_Area_Text>`).ReplaceAll(text, nil), 0o644); err != nil {
		t.Fatal(err)
	}
	if _, err := generator.Build(t.Context(), generator.BuildOptions{Source: generator.Source{Inputs: []string{bundle}}, Output: site,
		NoOffline: true, BaseURL: "https://example.org/"}); err != nil {
		t.Fatal(err)
	}
	type product struct {
		ID         string
		Properties map[string][]string
	}
	const cursor, data, label = "ops:Harvest_Info.ops:harvest_date_time", "ops:Data_File_Info.ops:", "ops:Label_File_Info.ops:"
	served, gathered := servedPlace(t, site), map[string]bool{}
	ask := func(path string, answer any) {
		fields := "fields=" + data + "file_ref," + data + "md5_checksum," + label + "file_ref," + label +
			"md5_checksum,ref_lidvid_collection," + cursor
		if err := json.Unmarshal([]byte(served.ask(listedRequest{url: "api/search/1//products" + path + fields}).Body), answer); err != nil {
			t.Fatal(err)
		}
	}
	gather := func(p product) {
		for _, kind := range []string{data, label} {
			for i, address := range p.Properties[kind+"file_ref"] {
				gathered[p.Properties[kind+"md5_checksum"][i]+"  "+strings.TrimPrefix(address, "https://example.org/archive/kestrel/")] = true
			}
		}
	}
	var top product
	var collections struct{ Data []product }
	ask("/urn:nasa:pds:kestrel?", &top)
	gather(top)
	ask("?q="+url.QueryEscape(`(lidvid eq "`+strings.Join(top.Properties["ref_lidvid_collection"], `" or lidvid eq "`)+`")`)+"&", &collections)
	for _, collection := range collections.Data {
		gather(collection)
		for after := ""; ; {
			var page struct{ Data []product }
			ask("/"+collection.ID+"/members?limit=2&sort="+cursor+after+"&", &page)
			for _, member := range page.Data {
				gather(member)
				after = "&search-after=" + member.Properties[cursor][0]
			}
			if len(page.Data) < 2 {
				break
			}
		}
	}
	scripts, _ := filepath.Glob(filepath.Join(site, "votable", "files", "kestrel-*.sh"))
	want := map[string]bool{}
	for _, line := range regexp.MustCompile(`(?m)^get (\w{32}) 'kestrel/(.*)'$`).FindAllStringSubmatch(string(mustRead(t, scripts[0])), -1) {
		want[line[1]+"  "+line[2]] = true
	}
	if len(want) < 30 || !maps.Equal(gathered, want) {
		t.Errorf("gathered %v\nwant %v", gathered, want)
	}
}

func TestADownloadScriptKeepsFoldersAndChecksEachFile(t *testing.T) {
	t.Parallel()
	site, into := copyOfExampleSite(t), t.TempDir()
	scripts, _ := filepath.Glob(filepath.Join(site, "votable", "files", "context-*.sh"))
	testenv.Program(t, "curl")
	run := func(succeeds bool, says string, args ...string) {
		t.Helper()
		command := exec.CommandContext(t.Context(), testenv.Program(t, "sh"), append(scripts[:1:1], args...)...)
		command.Dir = into
		if output, err := command.CombinedOutput(); (err == nil) != succeeds || !strings.Contains(string(output), says) {
			t.Fatalf("%v: %s", err, output)
		}
	}
	labels, _ := filepath.Glob(filepath.Join(site, "archive", "kestrel", "context", "*.xml"))
	original, copied := mustRead(t, labels[0]), filepath.Join(into, "kestrel", "context", filepath.Base(labels[0]))
	put := func(path string, data []byte) {
		if err := os.WriteFile(path, data, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	host := browser.StaticHost(t, site)
	run(false, "give the address of the site")
	put(labels[0], []byte("damaged on the host"))
	run(false, filepath.Base(copied)+" differs from its MD5", host)
	if _, err := os.Stat(copied); err == nil {
		t.Error("a damaged file was put in place")
	}
	put(labels[0], original)
	put(copied, []byte("damaged here"))
	run(true, "", host)
	if !bytes.Equal(mustRead(t, copied), original) {
		t.Error("the file was not fetched again")
	}
}
