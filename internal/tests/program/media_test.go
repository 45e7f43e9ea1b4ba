package program

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

// readers are the ways to open a medium. Joliet is what Windows sees.
var readers = []struct{ name, extension string }{{"unzip", ".zip"}, {"rock", ".iso"}, {"joliet", ".iso"}}

// unpack extracts a medium into a folder that is read-only, and whose name URLs must escape.
func unpack(t *testing.T, reader, medium string) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "disque gravé #1")
	var cmd *exec.Cmd
	if reader == "unzip" {
		cmd = exec.Command(testenv.Program(t, "unzip"), "-q", medium, "-d", dir)
	} else {
		tree := map[string]string{"rock": "nojoliet", "joliet": "norock"}[reader]
		cmd = exec.Command(testenv.Program(t, "xorriso"), "-return_with", "WARNING", "32", "-read_fs", tree, "-osirrox", "on", "-indev", medium,
			"-extract", "/", dir)
	}
	cmd.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	finish(t, 0, cmd)
	setModes := func(mode fs.FileMode) {
		must(t, filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error { return os.Chmod(path, mode) }))
	}
	setModes(0o555)
	t.Cleanup(func() { setModes(0o755) })
	return dir
}

func expectFaithfulMedia(t *testing.T, site, word string) {
	t.Helper()
	want, tab := contents(t, site), browser.New(t)
	write(t, site, ".git/config", "not for the medium")
	for _, reader := range readers {
		medium := filepath.Join(t.TempDir(), "x"+reader.extension)
		pdssite(t, 0, "pack", site, "-o", medium)
		dir := unpack(t, reader.name, medium)
		expectSame(t, contents(t, dir), want, "README.txt", "checksums.md5")
		expect(t, read(t, dir, "README.txt"), "open index.html")
		pdssite(t, 0, "verify", dir)
		searchIn(t, tab, browser.FileURL(dir), word)
	}
}

func TestMediaKeepEveryNameAndByte(t *testing.T) {
	_, site := built(t, 4, map[string]string{
		strings.Repeat("n", 99) + ".txt": "the longest", strings.Repeat("n", 98) + "m.txt": "its twin",
		"a/b/c/d/e/f/g/h/i/j/Deep File.tar.gz": "deep", "empty": "", strings.Repeat("ж", 100) + "/é.txt": "not ASCII",
	})
	expectFaithfulMedia(t, site, "spectrum_0000004")
}

func TestRealBundleSurvivesItsMedia(t *testing.T) {
	site := filepath.Join(t.TempDir(), "site")
	pdssite(t, 0, "build", testenv.Corpus(t, "bundles", "em16_tgo_nmd"), "-o", site)
	expectFaithfulMedia(t, site, "nmd_cal_sc")
}

func TestMediaAreReproducible(t *testing.T) {
	_, site := built(t, 1, nil)
	for _, name := range []string{"x.iso", "x.zip"} {
		pack := func(zone, epoch string) string {
			dir := t.TempDir()
			cmd := command(t, "pack", site, "-o", filepath.Join(dir, name))
			cmd.Env = append(cmd.Env, "TZ="+zone, "SOURCE_DATE_EPOCH="+epoch)
			finish(t, 0, cmd)
			return read(t, dir, name)
		}
		first := pack("UTC", "")
		must(t, os.Chtimes(filepath.Join(site, "index.html"), time.Time{}, time.Now().Add(time.Hour)))
		if pack("Asia/Tokyo", "") != first {
			t.Errorf("%s depends on the time zone or on files' times", name)
		}
		if pack("UTC", "1700000000") == first {
			t.Errorf("%s ignores SOURCE_DATE_EPOCH", name)
		}
	}
}

func TestVolumesEachSearchAllAndSayWhereFilesAre(t *testing.T) {
	filler := strings.Repeat("x", 4_000_000)
	_, site := built(t, 8, map[string]string{"c/1.dat": filler, "data_d/2.dat": filler, "e/3.dat": filler})
	tab := browser.New(t)
	for _, reader := range []int{0, 2} {
		out, archive := t.TempDir(), map[string][]byte{}
		pdssite(t, 0, "pack", site, "-o", filepath.Join(out, "x"+readers[reader].extension), "--media", "15MB")
		volumes := contents(t, out)
		if len(volumes) < 2 {
			t.Fatalf("%d volumes", len(volumes))
		}
		for number := 1; number <= len(volumes); number++ {
			name := fmt.Sprintf("x-%d%s", number, readers[reader].extension)
			if len(volumes[name]) > 15e6 {
				t.Errorf("%s has %d bytes", name, len(volumes[name]))
			}
			dir := unpack(t, readers[reader].name, filepath.Join(out, name))
			if output := pdssite(t, 0, "verify", dir); strings.Contains(output, "--data") || !strings.Contains(output, "one volume of several") {
				t.Errorf("of a volume, verify says:\n%s", output)
			}
			pdssite(t, 0, "verify", dir, "--data")
			maps.Copy(archive, contents(t, filepath.Join(dir, "archive")))
			expectVolumeToSayWhereFilesAre(t, dir, number)
			if number == 1 { // which lacks that product's files
				searchIn(t, tab, browser.FileURL(dir), "spectrum_0000004")
				expect(t, browser.Eval[string](tab, `document.querySelector(".files").textContent`), "on volume")
			}
		}
		expectSame(t, archive, contents(t, filepath.Join(site, "archive")))
	}
}

func expectVolumeToSayWhereFilesAre(t *testing.T, dir string, number int) {
	t.Helper()
	volumeOf := map[string]string{}
	for line := range strings.Lines(read(t, dir, "volumes/files.txt")) {
		fields := strings.Fields(line)
		volumeOf[filepath.Base(fields[1])] = fields[0]
		if _, err := os.Stat(filepath.Join(dir, fields[1])); (err == nil) != (fields[0] == fmt.Sprint(number)) {
			t.Errorf("volume %d lists %v: %v", number, fields, err)
		}
	}
	pages := crawl.Site(t, dir)
	expect(t, pages["index.html"].Text(), fmt.Sprintf("This is volume %d of", number))
	for name, page := range pages {
		for _, list := range page.Find(".files") {
			for _, row := range list.Find("li") {
				_, said, _ := strings.Cut(row.Text()+fmt.Sprint(" on volume ", number), " on volume ")
				if want := volumeOf[row.Find("a")[0].Text()]; !strings.HasSuffix(row.Text(), "/ folder") && strings.Fields(said)[0] != want {
					t.Errorf("%s on volume %d says %q of a file on volume %s", name, number, row.Text(), want)
				}
			}
		}
	}
}

func TestPackNamesWhatAMediumCannotHold(t *testing.T) {
	bundle, site := built(t, 1, map[string]string{"big.dat": strings.Repeat("x", 5_000_000)})
	out := t.TempDir()
	iso := filepath.Join(out, "x.iso")
	expect(t, pdssite(t, 1, "pack", site, "-o", iso, "--media", "1MB"), "the index and pages", "larger --media")
	refusal := pdssite(t, 1, "pack", site, "-o", iso, "--media", "10MB")
	expect(t, refusal, "archive/kestrel/big.dat")
	_, advice, _ := strings.Cut(refusal, "give --media ")
	pdssite(t, 0, "pack", site, "-o", filepath.Join(t.TempDir(), "x.iso"), "--media", strings.Fields(advice)[0])
	expect(t, pdssite(t, 2, "pack", site, "-o", iso, "--media", "floppy"), "dvd-dl")
	expect(t, pdssite(t, 2, "pack", site, "-o", filepath.Join(out, "x.tar")), ".iso or .zip")

	write(t, site, "archive/kestrel/readme.txt", "damaged")
	expect(t, pdssite(t, 1, "pack", site, "-o", iso), `readme.txt" has changed`)

	names := map[string]string{strings.Repeat("n", 104): "Joliet allows 103", "a;1": "semicolon"}
	if runtime.GOOS == "linux" {
		maps.Copy(names, map[string]string{
			"a:b/c": "Windows forbids", "README.TXT": "only in case", "aux.txt": "device", "end.": "Windows drops",
		})
	}
	for name := range names {
		write(t, bundle, name, "")
	}
	pdssite(t, 0, "build", bundle, "-o", site)
	refusal = pdssite(t, 1, "pack", site, "-o", iso)
	for _, cause := range names {
		expect(t, refusal, cause, "pack a .zip")
	}
	pdssite(t, 0, "pack", site, "-o", filepath.Join(t.TempDir(), "x.zip"))

	pdssite(t, 0, "build", bundle, "-o", site, "--no-offline")
	expect(t, pdssite(t, 1, "pack", site, "-o", iso), "--no-offline")
	expectSame(t, contents(t, out), nil)
}

func TestMediaListSecondaryMembersThatAreElsewhere(t *testing.T) {
	const inventory, elsewhere, here = "document/collection_document.csv", "urn:nasa:pds:other:document:paper::1.0",
		"urn:nasa:pds:kestrel:browse:browse_0000003"
	bundle, site := example(t, 4, nil)
	write(t, bundle, inventory, read(t, bundle, inventory)+"S,"+elsewhere+"\r\nS,"+here+"\r\n")
	pdssite(t, 0, "build", bundle, "-o", site)
	medium := filepath.Join(t.TempDir(), "x.zip")
	for _, listing := range []string{pdssite(t, 0, "pack", site, "-o", medium), read(t, unpack(t, "unzip", medium), "README.txt")} {
		expect(t, listing, elsewhere)
		if strings.Contains(listing, here) {
			t.Errorf("a member on the medium is listed as absent:\n%s", listing)
		}
	}
}
