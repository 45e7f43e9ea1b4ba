package program

import (
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/media"
)

func TestAMassRemovalNeedsToBeAllowed(t *testing.T) {
	bundle, site := built(t, 30, nil)
	before := contents(t, site)
	labels, err := filepath.Glob(filepath.Join(bundle, "*", "part_0000", "*.xml"))
	must(t, err)
	for _, label := range labels {
		write(t, label, "", "<Product_Observational>")
	}
	expect(t, pdssite(t, 1, "build", bundle, "-o", site), "mend broken labels")

	for _, label := range labels {
		must(t, os.RemoveAll(filepath.Dir(label)))
	}
	expect(t, pdssite(t, 1, "build", bundle, "-o", site), fmt.Sprint("LIDVIDs that would go (", len(labels), ")"), "urn:nasa:pds:kestrel",
		"--allow-removal")
	expectSame(t, contents(t, site), before)
	pdssite(t, 0, "build", bundle, "-o", site, "--allow-removal")
	if after := contents(t, site); len(after) >= len(before)-len(labels) {
		t.Errorf("%d of %d files are left", len(after), len(before))
	}
}

const repairAdvice = "pdssite build --repair INPUT -o SITE"

func TestRepairMendsBytesThatChangedUnseen(t *testing.T) {
	bundle, site := built(t, 2, nil)
	want := contents(t, site)
	for name, data := range want {
		if name != "checksums.md5" && name != "site.json" && len(data) > 0 {
			info, err := os.Stat(filepath.Join(site, name))
			must(t, err)
			write(t, site, name, string(data[:len(data)-1])+string([]byte{data[len(data)-1] ^ 1}))
			must(t, os.Chtimes(filepath.Join(site, name), time.Time{}, info.ModTime()))
		}
	}
	expect(t, pdssite(t, 1, "verify", site), repairAdvice)
	expect(t, pdssite(t, 1, "pack", site, "-o", filepath.Join(t.TempDir(), "x.zip")), repairAdvice)
	pdssite(t, 0, "build", "--repair", bundle, "-o", site)
	expectSame(t, contents(t, site), want)
	expect(t, pdssite(t, 0, "build", "--repair", bundle, "-o", site), "(0 changed)")
}

func TestRepairMendsTheListOfChecksums(t *testing.T) {
	bundle, clean := built(t, 2, nil)
	mine := map[string][]byte{
		"CNAME": []byte("example.org"), ".git/config": []byte("mine"), "assets/mine.png": []byte("mine"), "archive/mine/a.txt": []byte("mine"),
	}
	want := contents(t, clean)
	maps.Copy(want, mine)
	larger, old := built(t, 5, nil)
	list := read(t, old, "checksums.md5")
	lastLine := strings.LastIndexByte(list[:len(list)-1], '\n') + 1
	for cause, left := range map[string]string{
		"is missing": "", "is empty": "", "is cut short": list[:len(list)/2], "ends before": list[:lastLine],
	} {
		site := filepath.Join(t.TempDir(), "site")
		must(t, os.CopyFS(site, os.DirFS(old)))
		for name, data := range mine {
			write(t, site, name, string(data))
		}
		write(t, site, "checksums.md5", left)
		if cause == "is missing" {
			must(t, os.Remove(filepath.Join(site, "checksums.md5")))
		}
		expect(t, pdssite(t, 1, "build", larger, "-o", site), "checksums.md5 "+cause, "--repair")
		expect(t, pdssite(t, 1, "verify", site), repairAdvice)
		expect(t, pdssite(t, 1, "build", "--repair", bundle, "-o", site), "spectrum_0000004::1.0")
		pdssite(t, 0, "build", "--repair", "--allow-removal", bundle, "-o", site)
		expectSame(t, contents(t, site), want)
	}
	strangers := t.TempDir()
	write(t, strangers, "index.html", "mine")
	expect(t, pdssite(t, 1, "build", "--repair", bundle, "-o", strangers), "was not written by pdssite")
}

func TestASecondPackToOneNameIsRefused(t *testing.T) {
	_, site := built(t, 1, nil)
	out := t.TempDir()
	var second string
	_, err := media.Pack(t.Context(),
		media.Options{Site: site, Output: filepath.Join(out, "x.zip"), Report: io.Discard, Progress: func(string, int, int) {
			if second == "" {
				second = pdssite(t, 1, "pack", site, "-o", filepath.Join(out, "x.zip"))
			}
		}})
	must(t, err)
	expect(t, second, "another pdssite is writing")
	if len(contents(t, out)) != 1 {
		t.Errorf("the folder holds %v", slices.Collect(maps.Keys(contents(t, out))))
	}
}

func TestPackingIntoFewerVolumesRemovesOnlyItsOwn(t *testing.T) {
	filler := strings.Repeat("x", 8_000_000)
	_, site := built(t, 1, map[string]string{"c/1.dat": filler, "d/2.dat": filler, "e/3.dat": filler})
	for _, extension := range []string{".iso", ".zip"} {
		out := t.TempDir()
		pack := func(name, medium string, want ...string) string {
			output := pdssite(t, 0, "pack", site, "-o", filepath.Join(out, name+extension), "--media", medium)
			names, err := fs.Glob(os.DirFS(out), "*")
			must(t, err)
			if strings.Join(names, "") != strings.Join(want, extension)+extension {
				t.Errorf("--media %s leaves %v, want %v", medium, names, want)
			}
			return output
		}
		shared := regexp.MustCompile(`need ([\d.]+)MB`).FindStringSubmatch(pdssite(t, 1, "pack", site, "-o", filepath.Join(out, "x"+extension),
			"--media", "1MB"))
		room, err := strconv.ParseFloat(shared[1], 64)
		must(t, err)
		pack("x-7", "dvd", "x-7") // ours, but no volume of this set
		pack("x", fmt.Sprintf("%.1fMB", room+12), "x-1", "x-2", "x-3", "x-7")
		expect(t, pack("x", fmt.Sprintf("%.1fMB", room+20), "x-1", "x-2", "x-7"), "Removed", "x-7"+extension+" is named like a volume")
		pack("x", "dvd", "x-7", "x")
	}
}

func TestPackReplacesOnlyItsOwnFiles(t *testing.T) {
	t.Parallel()
	bundle, site := built(t, 1, nil)
	delivery := read(t, "", packDelivery(t, "d.zip", "bundle/", contents(t, bundle)))
	for _, name := range []string{"x.zip", "x.iso"} {
		out := t.TempDir()
		theirs := map[string][]byte{name: []byte(delivery), name + ".partial": []byte("a download"), name + ".lock": []byte("a lock")}
		for name, content := range theirs {
			write(t, out, name, string(content))
		}
		expect(t, pdssite(t, 1, "pack", site, "-o", filepath.Join(out, name)), "is there already")
		expectSame(t, contents(t, out), theirs)
		must(t, os.Remove(filepath.Join(out, name)))
		pdssite(t, 0, "pack", site, "-o", filepath.Join(out, name))
		pdssite(t, 0, "pack", site, "-o", filepath.Join(out, name))
		expectSame(t, contents(t, out), theirs, name)
	}
}
