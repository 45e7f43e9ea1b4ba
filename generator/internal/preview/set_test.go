package preview

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/layout"
)

type studio struct {
	Studio
	backlinks map[*archive.Product]*archive.Backlinks
	write     output.WriteFunc
}

func demoStudio(t testing.TB, products int, write output.WriteFunc) studio {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "bundle")
	if err := demo.Write(t.Context(), dir, products); err != nil {
		t.Fatal(err)
	}
	a := bundletest.Read(t, read.Options{}, dir)
	backlinks, err := a.Backlinks()
	if err != nil {
		t.Fatal(err)
	}
	return studio{Studio{a, layout.Hosts{{Folder: a.Folders[0].Name, Address: "https://data.example/{path}"}}}, backlinks, write}
}

func (s studio) thumbnail(t testing.TB, product *archive.Product, detail *archive.Detail) string {
	given, err := Gather(s.Archive, &product.Name, detail.References, s.backlinks[product])
	if err != nil {
		t.Fatal(err)
	}
	set, err := s.Make(&product.Name, detail, given, s.write)
	if err != nil {
		t.Fatal(err)
	}
	return set.Thumbnail
}

func TestAThumbnailIsTheBrowseImageOrElseTheProductsOwnPicture(t *testing.T) {
	written := map[string]bool{}
	s := demoStudio(t, 10, func(path string, _ []byte) error { written[path] = true; return nil })
	thumbnails := map[string]string{}
	for _, product := range s.Archive.Products {
		if detail, err := s.Archive.Load(product); err == nil && !product.IsDataSet() {
			thumbnails[product.ID.Name()] = s.thumbnail(t, product, detail)
		}
	}
	if browse := thumbnails["browse_0000003"]; !strings.HasPrefix(browse, "https://data.example/") || thumbnails["image_0000002"] != browse {
		t.Errorf("a browse product has %q, and its observation %q", browse, thumbnails["image_0000002"])
	}
	if !written[thumbnails["image_0000005"]] || thumbnails["scan_0000001"] != "" {
		t.Errorf("an image has %q, and a table %q", thumbnails["image_0000005"], thumbnails["scan_0000001"])
	}
}

// BenchmarkPreviews goes through the example's small products, of which large examples mostly consist.
func BenchmarkPreviews(b *testing.B) {
	s := demoStudio(b, 1100, func(string, []byte) error { return nil })
	var products []*archive.Product
	var details []*archive.Detail
	for _, product := range s.Archive.Products {
		if _, number, _ := strings.Cut(product.ID.Name(), "_000"); number > "1000" {
			detail, err := s.Archive.Load(product)
			if err != nil {
				b.Fatal(err)
			}
			products, details = append(products, product), append(details, detail)
		}
	}
	for i := 0; b.Loop(); i++ {
		s.thumbnail(b, products[i%len(products)], details[i%len(products)])
	}
}
