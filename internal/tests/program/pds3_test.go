package program

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const ploverSet = "PLV-M-TIM-3-RDR-V1.0"

func plover(t *testing.T) (volume, site string) {
	volume, site = filepath.Join(t.TempDir(), "plv_0001"), filepath.Join(t.TempDir(), "site")
	pdssite(t, 0, "demo", "--pds3", "--write", volume, "--products", "6")
	return volume, site
}

// productIDs returns those of PDAP's answer that are Plover's.
func productIDs(t *testing.T, site, request string) string {
	var ids []string
	for line := range strings.Lines(pdssite(t, 0, "query", site, request)) {
		if at := strings.Index(line, "P000000"); at >= 0 {
			ids = append(ids, line[at+7:at+8])
		}
	}
	return strings.Join(ids, "")
}

func TestAVolumeIsSearchedAndConvertedAloneAndInAPortal(t *testing.T) {
	volume, site := plover(t)
	expect(t, pdssite(t, 0, "build", volume, "-o", site), "0 errors, 0 warnings", "PDS3 data dictionary")
	_, other := built(t, 4, nil)
	portal := filepath.Join(filepath.Dir(site), "portal")
	pdssite(t, 0, "join", site, other, "-o", portal)
	const pdap, search = "pdap?RESOURCE_CLASS=PRODUCT&RETURN_TYPE=CSV&", "search?return-type=csv&fl=title&"
	for request, want := range map[string]string{
		pdap + "DATA_SET_ID=" + ploverSet:                       "012345",
		pdap + "PRODUCT_ID=P0000002":                            "2",
		pdap + "INSTRUMENT_ID=TIM&MISSION_NAME=PLOVER":          "012345",
		pdap + "LONGITUDE=270/272&TARGET_NAME=Mars":             "3",
		pdap + "START_TIME=1998-01-01T01:00/1998-01-01T02:00":   "1",
		search + "instrument=thermal imaging mapper":            "012345",
		search + "instrument-host=plover orbiter":               "012345",
		search + "q=pds3:IMAGE.LINES:16":                        "03",
		search + "q=pds3:INDEX.ORBIT_NUMBER:[5 TO 9]":           "45",
		search + `q=pds3:COLUMN.NAME:TEMPERATURE AND target:io`: "",
	} {
		for _, asked := range []string{site, portal} {
			if got := productIDs(t, asked, request); got != want {
				t.Errorf("%s finds %q in %s, want %q", request, got, filepath.Base(asked), want)
			}
		}
	}
	expect(t, pdssite(t, 0, "query", site, pdap+"PRODUCT_ID=P0000002"), "\n\"P0000002\",", `,"`+ploverSet+`",`, `"PRODUCT","",`)
	expect(t, pdssite(t, 0, "transform", site, "--query", ploverSet+":P0000001", "--to", "csv", "-o", "-"), "60,-33.25,")
	expect(t, pdssite(t, 0, "query", site, "search?q=pds3:"+ploverSet+":P0000003&transform=npy"), "p0000003.img.1.npy")
	expect(t, pdssite(t, 1, "merge", volume, "-o", filepath.Join(t.TempDir(), "merged")), "PDS3")
}

func TestAVolumesRebuildFollowsItsFormatFilesAndIndex(t *testing.T) {
	volume, site := plover(t)
	time.Sleep(100 * time.Millisecond) // a file that has only just changed is not remembered
	pdssite(t, 0, "build", volume, "-o", site)
	for _, edit := range [][3]string{{"label/track.fmt", "LATITUDE", "SOUTHING"}, {"index/index.tab", "       2\r", "      77\r"}} {
		write(t, volume, edit[0], strings.Replace(read(t, volume, edit[0]), edit[1], edit[2], 1))
		clean := filepath.Join(t.TempDir(), "site")
		expect(t, pdssite(t, 1, "build", volume, "-o", site), edit[0])
		pdssite(t, 0, "build", volume, "-o", site, "--allow-removal")
		pdssite(t, 0, "build", volume, "-o", clean)
		expectSame(t, contents(t, site), contents(t, clean))
	}
	must(t, os.Remove(filepath.Join(volume, "data/0000/p0000003.img")))
	expect(t, pdssite(t, 1, "build", volume, "-o", site), "P0000003", "--allow-removal")
}

func TestAnIndexAloneLinksToItsHost(t *testing.T) {
	volume, site := plover(t)
	must(t, os.RemoveAll(filepath.Join(volume, "data")))
	pdssite(t, 0, "build", volume, "-o", site, "--no-content", "--data-url", "https://example.org/volumes/")
	expect(t, pdssite(t, 0, "query", site, "pdap?RESOURCE_CLASS=PRODUCT&RETURN_TYPE=CSV&PRODUCT_ID=P0000003"),
		"https://example.org/volumes/plv_0001/data/0000/p0000003.img", "THERMAL IMAGING MAPPER", "1998-01-01T05:54:00")
}
