package read_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/testenv"
)

// copies returns a collection of n copies of a real product: a label of 15 KB
// with a mission dictionary, and its character table of ten records.
func copies(b *testing.B, n int) bundletest.Tree {
	const name = "hp3_rad_der_00014_20181211_073042"
	source := func(file string) string {
		text, err := os.ReadFile(testenv.Corpus(b, "bundles", "insight_rad", "data_derived", file))
		if err != nil {
			b.Fatal(err)
		}
		return string(text)
	}
	withRecords := func(text string, records int) string {
		return regexp.MustCompile(`<records>\d+`).ReplaceAllString(text, fmt.Sprint("<records>", records))
	}
	labelText, table := withRecords(source(name+".xml"), 10), source(name+".tab")
	files := bundletest.Tree{"collection.xml": withRecords(source("collection_data_rad_derived.xml"), n)}
	var inventory strings.Builder
	for i := range n {
		stem := fmt.Sprintf("scan_%05d", i)
		path := fmt.Sprintf("part_%d/%s", i/1000, stem)
		files[path+".xml"], files[path+".tab"] = strings.ReplaceAll(labelText, name, stem), table
		inventory.WriteString(bundletest.Rows("P,urn:nasa:pds:insight_rad:data_derived:" + stem + "::1.0"))
	}
	files["collection_data_rad_derived.csv"] = inventory.String()
	return files
}

// BenchmarkValidationBesideXmllint makes every check on 10,000 products, and has
// xmllint check their labels against XSD alone.
func BenchmarkValidationBesideXmllint(b *testing.B) {
	const products = 10_000
	files, schemas := copies(b, products), testenv.Corpus(b, "schemas")
	dir := files.Write(b)
	both := bundletest.Tree{"both.xsd": fmt.Sprintf(`<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:both">
		<import namespace="http://pds.nasa.gov/pds4/pds/v1" schemaLocation="%s/PDS4_PDS_1A10.xsd"/>
		<import namespace="http://pds.nasa.gov/pds4/mission/insight/v1" schemaLocation="%[1]s/PDS4_INSIGHT_1A10_1830.xsd"/>
		</schema>`, filepath.ToSlash(schemas))}.Write(b)
	peer := exec.Command(testenv.Program(b, "xmllint"), "--noout", "--nonet", "--schema", filepath.Join(both, "both.xsd"))
	peer.Dir = dir
	for path := range files {
		if strings.HasSuffix(path, ".xml") {
			peer.Args = append(peer.Args, path)
		}
	}
	start := time.Now()
	if output, err := peer.CombinedOutput(); err != nil {
		b.Fatalf("xmllint: %v\n%.1000s", err, output)
	}
	theirs := time.Since(start)

	b.ReportAllocs()
	for b.Loop() {
		a, err := bundletest.Related(b.Context(), read.Options{Inputs: []string{dir}, Schemas: []string{schemas}, ChecksOnly: true})
		if err != nil {
			b.Fatal(err)
		}
		if summary := a.Summary; summary.Labels != products+1 || summary.Errors > 0 {
			b.Fatalf("got %+v", summary)
		}
		a.Close()
	}
	b.ReportMetric(float64(theirs), "xmllint-ns/op")
}

func BenchmarkLoad(b *testing.B) {
	a := bundletest.Read(b, read.Options{}, copies(b, 1).Write(b))
	product := bundletest.Find(b, a, "urn:nasa:pds:insight_rad:data_derived:scan_00000::1.0")
	b.ReportAllocs()
	for b.Loop() {
		bundletest.Load(b, a, product)
	}
}
