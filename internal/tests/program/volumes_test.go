package program

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// volume is the first of a set, which has the camera's files and lacks the spectrometer's.
type volume struct {
	t   *testing.T
	dir string
	// of has the volume of each file, by its path in the archive.
	of map[string]string
}

func (v volume) answer(request string) string {
	var body strings.Builder
	if err := server.Ask(v.t.Context(), server.Question{Site: v.dir, Request: request}, &body); err != nil {
		v.t.Fatal(err)
	}
	return body.String()
}

func TestAVolumeSaysWhichFilesAreOnOthers(t *testing.T) {
	filler := strings.Repeat("x", 2_000_000)
	_, site := built(t, 8, map[string]string{"data_d/1.dat": filler, "data_d/2.dat": filler, "data_d/3.dat": filler})
	out := t.TempDir()
	pdssite(t, 0, "pack", site, "-o", filepath.Join(out, "x.zip"), "--media", "11MB")
	v := volume{t, unpack(t, "unzip", filepath.Join(out, "x-1.zip")), map[string]string{}}
	for line := range strings.Lines(read(t, v.dir, "volumes/files.txt")) {
		fields := strings.Fields(line)
		v.of[strings.TrimPrefix(fields[1], "archive/")] = fields[0]
	}
	lists, _ := fs.Glob(os.DirFS(v.dir), "votable/files/kestrel-*.txt")
	v.checkList(read(t, v.dir, lists[0]))
	v.checkList(v.answer("search?return-type=urls"))
	v.checkScript(read(t, v.dir, strings.TrimSuffix(lists[0], ".txt")+".sh"))
	v.checkScript(v.answer("search?return-type=sh"))
	v.checkZIP()
	v.checkPages(unpack(t, "unzip", filepath.Join(out, "x-2.zip")))
}

func (v volume) checkList(list string) {
	for url := range strings.FieldsSeq(list) {
		_, path, _ := strings.Cut(url, "archive/")
		path, said, _ := strings.Cut(path, "#on-volume-")
		if want := strings.TrimPrefix(v.of[path], "1"); said != want {
			v.t.Errorf("a list has %s for a file on volume %s", url, v.of[path])
		}
	}
	expect(v.t, list, "#on-volume-")
}

func (v volume) checkScript(script string) {
	testenv.Program(v.t, "curl")
	command := exec.CommandContext(v.t.Context(), testenv.Program(v.t, "sh"), "-s", browser.FileURL(v.dir))
	command.Dir, command.Stdin = v.t.TempDir(), strings.NewReader(script)
	output, err := command.CombinedOutput()
	if err == nil {
		v.t.Error("a script succeeds without the other volumes")
	}
	for path, number := range v.of {
		if said := strings.Contains(string(output), path+" is on volume "+number); strings.Contains(script, path) && said != (number != "1") {
			v.t.Errorf("%s is on volume %s, and the script says:\n%s", path, number, output)
		}
	}
}

func (v volume) checkZIP() {
	said := pdssite(v.t, 1, "query", v.dir, "search?package=zip")
	expect(v.t, said, " is on volume ", "return-type=sh")
	if strings.Contains(said, "PK\x03\x04") {
		v.t.Error("a ZIP was begun without the other volumes")
	}
}

func (v volume) checkPages(second string) {
	tab, root := browser.New(v.t), browser.FileURL(v.dir)
	tab.Go(root + "pdap/index.html?RESOURCE_CLASS=PRODUCT")
	tab.WaitFor(`document.querySelector("#answer td")`)
	counted := browser.Eval[[2]int](tab, `[
		[...document.querySelector("#status").textContent.matchAll(/(\d+) on volume/g)].reduce((sum, each) => sum + Number(each[1]), 0),
		new Set([...document.querySelectorAll("#answer td:has(.badge)")].map(each => each.textContent.split("#")[0])).size]`)
	if counted[0] != counted[1] || counted[0] == 0 {
		v.t.Errorf("the PDAP page counts %d of the %d files on other volumes", counted[0], counted[1])
	}
	for _, cell := range browser.Eval[[]string](tab,
		`[...document.querySelectorAll("#answer td:nth-child(2)")].map(each => each.textContent)`) {
		said, path, _ := strings.Cut(cell, root+"archive/")
		path, _, _ = strings.Cut(path, "#")
		if strings.TrimSpace(said) != strings.TrimPrefix("on volume "+v.of[path], "on volume 1") {
			v.t.Errorf("the PDAP page has %q for a file on volume %s", cell, v.of[path])
		}
	}

	tab.Go(browser.FileURL(second) + "search/index.html?view=gallery&product-class=Product_Browse")
	tab.WaitFor(`document.querySelector("#results a")`)
	expect(v.t, browser.Eval[string](tab, `document.querySelector("#results").textContent`), "Picture on volume 1")
	tab.Go("about:blank")
	tab.Requests() // those of the other volume

	tab.Go(root + "search/index.html?show=download&q=spectrum_0000004")
	tab.WaitFor(`document.querySelector("#results a")`)
	browser.Eval[bool](tab, `HTMLAnchorElement.prototype.click = () => {}, document.querySelector("#formats [value=csv]").click(), true`)
	tab.WaitFor(`document.querySelector("#download-status").textContent.includes("not on this volume: 2 on volume")`)

	searchIn(v.t, tab, root, "spectrum_0000004")
	expect(v.t, browser.Eval[string](tab, `document.querySelector("#data").textContent`), "open the same page on volume")
	if browser.Eval[bool](tab, `document.querySelector(".invitation") !== null`) {
		v.t.Error("a viewer is offered for a file on another volume")
	}
}
