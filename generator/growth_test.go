package generator_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

func sizeOf(files tree) (size int) {
	for _, text := range files {
		size += len(text)
	}
	return size
}

func TestAPageDoesNotGrowWithItsProductsVersions(t *testing.T) {
	var sizes []int
	for _, count := range []int{30, 300} {
		files := tree{}
		for n := 1; n <= count; n++ {
			files[fmt.Sprint("p", n, ".xml")] = bundletest.ProductLabel("Product_Observational", dataLID+":p", fmt.Sprint(n, ".0"), "")
		}
		site := build(t, generator.BuildOptions{NoOffline: true}, place(t, files)...)
		crawl.Site(t, site) // which fails for a version that no link leads to
		sizes = append(sizes, len(readFile(site, pageOf(dataLID+":p::15.0"))))
	}
	if sizes[1] > sizes[0]+20 {
		t.Errorf("a page has %d bytes", sizes)
	}
}

func TestReleasesWithFullInventoriesDoNotEachRepeatTheArchive(t *testing.T) {
	const releases, products = 100, 300
	files, members := tree{}, []string{}
	for n := range products {
		addScan(files, fmt.Sprint("p", n), "1.0", "")
		members = append(members, fmt.Sprint("p", n, "::1.0"))
	}
	var sites, inputs []int
	for n := 1; n <= releases; n++ {
		for name, text := range delivery(fmt.Sprint(n, ".0"), members[min(n, 10):]...) {
			files[strings.Replace(name, ".", fmt.Sprint("_", n, "."), 1)] = strings.Replace(text, "collection.csv",
				fmt.Sprint("collection_", n, ".csv"), 1)
		}
		if n == releases/2 || n == releases {
			site := build(t, generator.BuildOptions{NoOffline: true}, place(t, files)...)
			crawl.Site(t, site)
			sites, inputs = append(sites, sizeOf(filesOf(site))), append(inputs, sizeOf(files))
		}
	}
	// Each release adds its own files, two lists of URLs and two pages.
	if site, input := sites[1]-sites[0], inputs[1]-inputs[0]; site > 9*input {
		t.Errorf("%d more bytes of input make %d more of site", input, site)
	}
}
