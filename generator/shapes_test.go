package generator_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

const (
	bundleLabel    = "bundle_kestrel.xml"
	scansLabel     = "data_radiometer/collection_data_radiometer.xml"
	scansInventory = "data_radiometer/collection_data_radiometer.csv"
)

const supplementalLabel = `<Product_Metadata_Supplemental xmlns="http://pds.nasa.gov/pds4/pds/v1"><Identification_Area>
<logical_identifier>urn:nasa:pds:kestrel:document:more::1.0</logical_identifier><version_id>1.0</version_id><title>More</title></Identification_Area>
<File_Area_Metadata><File><file_name>more.csv</file_name></File><Table_Delimited><offset>0</offset><records>1</records>
<record_delimiter>Line-Feed</record_delimiter><field_delimiter>Comma</field_delimiter><Record_Delimited><fields>2</fields><groups>0</groups>
<Field_Delimited><name>LIDVID</name><data_type>ASCII_LIDVID</data_type></Field_Delimited>
<Field_Delimited><name>score</name><data_type>ASCII_Integer</data_type></Field_Delimited>
</Record_Delimited></Table_Delimited></File_Area_Metadata></Product_Metadata_Supplemental>`

func copyEdited(dir, from, to, pattern, replacement string) {
	writeFile(dir, to, readFile(dir, from))
	edit(dir, to, pattern, replacement)
}

func editLabels(dir, pattern, replacement string) {
	for name := range filesOf(dir) {
		if strings.HasSuffix(name, ".xml") {
			edit(dir, name, pattern, replacement)
		}
	}
}

func removeAllBut(dir, kept string) {
	for name := range filesOf(dir) {
		if name != kept {
			must(0, os.Remove(filepath.Join(dir, name)))
		}
	}
}

// oddShapes are ways in which an archive departs from one sound bundle.
var oddShapes = map[string]func(dir string){
	"an old version of the bundle": func(dir string) {
		copyEdited(dir, bundleLabel, "bundle_old.xml", `<version_id>[^<]*`, "<version_id>0.9")
		copyEdited(dir, scansLabel, "old/collection_old.xml", `<version_id>[^<]*`, "<version_id>0.9")
	},
	"duplicate data sets": func(dir string) {
		writeFile(dir, "bundle_copy.xml", readFile(dir, bundleLabel))
		writeFile(dir, "data_radiometer/collection_copy.xml", readFile(dir, scansLabel))
	},
	"unreadable data sets": func(dir string) {
		edit(dir, bundleLabel, "<logical_identifier>[^<]*", "<logical_identifier>")
		edit(dir, scansLabel, "</title>", "</titel>")
	},
	"data sets that list themselves and one another": func(dir string) {
		writeFile(dir, scansInventory, readFile(dir, scansInventory)+"P,urn:nasa:pds:kestrel:data_radiometer::1.0\r\nS,urn:nasa:pds:kestrel\r\n")
	},
	"context labels that nothing refers to": func(dir string) { editLabels(dir, "_reference>urn:nasa:pds:context:", "${0}other_") },
	"context references to other products": func(dir string) {
		editLabels(dir, "_reference>urn:nasa:pds:context:target[^<]*", "_reference>urn:nasa:pds:kestrel")
		editLabels(dir, "_reference>urn:nasa:pds:context:instrument:[^<]*", "_reference>"+scanID)
	},
	"a bundle in a subfolder": func(dir string) {
		for name, content := range filesOf(dir) {
			writeFile(dir, "volume 1/ä#%/"+name, content)
			must(0, os.Remove(filepath.Join(dir, name)))
		}
	},
	"only a collection's label": func(dir string) { removeAllBut(dir, scansLabel) },
	"only an unreadable label": func(dir string) {
		removeAllBut(dir, scanLabel)
		edit(dir, scanLabel, "</title>", "</titel>")
	},
	"no versions or titles": func(dir string) { editLabels(dir, `<(version_id|title|name)>[^<]*`, "<$1>") },
	"a label without a version beside one with": func(dir string) {
		copyEdited(dir, scanLabel, "data_radiometer/part_0000/unversioned.xml", `<version_id>[^<]*`, "<version_id>")
	},
	"versions within LIDs": func(dir string) {
		writeFile(dir, "document/more.xml", supplementalLabel)
		writeFile(dir, "document/more.csv", scanID+",7\n")
		edit(dir, scansLabel, "</logical_identifier>", "::1.0$0")
	},
	"times far apart": func(dir string) {
		edit(dir, scanLabel, `<start_date_time>\d+`, "<start_date_time>-4712")
		edit(dir, "data_camera/part_0000/image_0000002.xml", `<start_date_time>\d+`, "<start_date_time>9999")
	},
}

func TestEveryShapeOfArchiveGivesASiteWhosePagesAllLink(t *testing.T) {
	for name, reshape := range oddShapes {
		t.Run(name, func(t *testing.T) {
			bundle := exampleBundle(t, 2)
			reshape(bundle)
			site := build(t, generator.BuildOptions{NoOffline: true}, bundle)
			crawl.Site(t, site)
			for file, content := range filesOf(site) {
				if strings.Contains(content, bundle) {
					t.Errorf("%s tells where the input lay", file)
				}
			}
			var report strings.Builder
			build(t, generator.BuildOptions{NoOffline: true, Output: site, Report: &report}, bundle)
			if strings.Contains(report.String(), "cited") {
				t.Errorf("a rebuild of the same input reports %s", &report)
			}
		})
	}
}

func TestLabelsWithAnyValuesGetPages(t *testing.T) {
	values := []string{
		"", " ", "-1", "0", "1e999", "NaN", "-Inf", "720", "-90", "9223372036854775807", "::", "a::b::c", ":", "../x", "é\u0301\t\n\n x", "10./",
		"0000-01-01Z", "9999-366T23:59:60Z", "-0001", scanID, "urn:nasa:pds:kestrel", strings.Repeat("ü", 4000),
	}
	random, leaf := rand.New(rand.NewPCG(1, 2)), regexp.MustCompile(`>[^<>\s][^<>]*</`)
	bundle := exampleBundle(t, 6)
	originals := filesOf(bundle)
	for _, name := range slices.Sorted(maps.Keys(originals)) {
		stem, isLabel := strings.CutSuffix(name, ".xml")
		for i := 0; isLabel && i < 6; i++ {
			text := strings.Replace(originals[name], "</logical_identifier>", fmt.Sprint("_", i, "</logical_identifier>"), 1)
			writeFile(bundle, fmt.Sprint(stem, "_", i, ".xml"), leaf.ReplaceAllStringFunc(text, func(element string) string {
				if random.IntN(8) > 0 {
					return element
				}
				return ">" + values[random.IntN(len(values))] + "</"
			}))
		}
	}
	crawl.Site(t, build(t, generator.BuildOptions{NoOffline: true}, bundle))
}
