package page

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/demo"
)

func TestACommandQuotesItsLabelsName(t *testing.T) {
	for name, want := range map[string]string{"Scan_1.xml": "Scan_1.xml", "-o.xml": "./-o.xml", "a b;'$(x).xml": `'a b;'\''$(x).xml'`} {
		if got := shellWord(name); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// demoSite returns a site whose files go to write.
func demoSite(t testing.TB, products int, write func(string, []byte) error) *Writer {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "bundle")
	if err := demo.Write(t.Context(), dir, products); err != nil {
		t.Fatal(err)
	}
	a, err := bundletest.Related(t.Context(), read.Options{Inputs: []string{dir}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { a.Close() })
	s := &Writer{Write: write, archive: a}
	if s.backlinks, err = findBacklinks(a); err != nil {
		t.Fatal(err)
	}
	return s
}

func previewed(t testing.TB, s *Writer, product *archive.Product, detail *archive.Detail) string {
	thumbnail, err := s.addPreviews(&Product{Frame: s.frame(product.Page(), "")}, product, detail)
	if err != nil {
		t.Fatal(err)
	}
	return thumbnail
}

func TestAThumbnailIsTheBrowseImageOrElseTheProductsOwnPicture(t *testing.T) {
	written := map[string]bool{}
	s := demoSite(t, 10, func(path string, _ []byte) error { written[path] = true; return nil })
	s.DataURL = "https://data.example/"
	thumbnails := map[string]string{}
	for _, product := range s.archive.Products {
		if detail, err := s.archive.Load(product); err == nil && !product.IsDataSet() {
			thumbnails[product.ID.Name()] = previewed(t, s, product, detail)
		}
	}
	if browse := thumbnails["browse_0000003"]; !strings.HasPrefix(browse, s.DataURL) || thumbnails["image_0000002"] != browse {
		t.Errorf("a browse product has %q, and its observation %q", browse, thumbnails["image_0000002"])
	}
	if !written[thumbnails["image_0000005"]] || thumbnails["scan_0000001"] != "" {
		t.Errorf("an image has %q, and a table %q", thumbnails["image_0000005"], thumbnails["scan_0000001"])
	}
}

// BenchmarkPreviews goes through the example's small products, of which large examples mostly consist.
func BenchmarkPreviews(b *testing.B) {
	s := demoSite(b, 1100, func(string, []byte) error { return nil })
	var products []*archive.Product
	var details []*archive.Detail
	for _, product := range s.archive.Products {
		if _, number, _ := strings.Cut(product.ID.Name(), "_000"); number > "1000" {
			detail, err := s.archive.Load(product)
			if err != nil {
				b.Fatal(err)
			}
			products, details = append(products, product), append(details, detail)
		}
	}
	for i := 0; b.Loop(); i++ {
		previewed(b, s, products[i%len(products)], details[i%len(products)])
	}
}
