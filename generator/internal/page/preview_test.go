package page

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/bundle"
	"github.com/pdssite/pdssite/generator/internal/record"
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
	archive, err := bundle.Read(t.Context(), bundle.Options{Inputs: []string{dir}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { archive.Close() })
	s := &Writer{Write: write, archive: archive}
	if s.backlinks, err = findBacklinks(archive); err != nil {
		t.Fatal(err)
	}
	return s
}

func previewed(t testing.TB, s *Writer, product *bundle.Product, detail *bundle.Detail) string {
	thumbnail, err := s.addPreviews(&Product{Frame: s.frame(record.Page(product), "")}, product, detail)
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
		if detail, err := s.archive.Load(product); err == nil && !record.IsDataSet(product) {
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
	var products []*bundle.Product
	var details []*bundle.Detail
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
