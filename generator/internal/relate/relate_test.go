package relate_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/read"
)

// released returns a bundle at its second release, with version 1.10 of a
// product. The first release's labels remain, and one of its members does not.
func released() bundletest.Tree {
	files := bundletest.Sample()
	files["data/collection.csv"] = bundletest.Rows("P,"+bundletest.ScanID("a"), "P,"+bundletest.ScanID("b"),
		"P,"+bundletest.ScanID("withdrawn"))
	files["data/a_v2.xml"] = strings.Replace(files["data/a.xml"], ">1.0<", ">1.10<", 1)
	files["data/a_v3.xml"] = strings.Replace(files["data/a.xml"], ">1.0<", ">1.9<", 1)
	files["data/collection_v2.xml"] = bundletest.CollectionLabel("2.0", "collection_v2.csv", 2)
	files["data/collection_v2.csv"] = bundletest.Rows("P,"+bundletest.CollectionLID+":a::1.10", "S,"+bundletest.CollectionLID+":b")
	files["bundle_v2.xml"] = bundletest.BundleLabel("2.0", bundletest.CollectionLID)
	return files
}

func TestEveryVersionIsRelatedButOnlyTheNewestIsJudged(t *testing.T) {
	a := released().Read(t, read.Options{})
	bundletest.ExpectFindings(t, a, "bundle.xml:5 note label.superseded", "data/a_v3.xml:5 warning integrity.orphan",
		"data/collection.xml:5 note label.superseded", "data/collection.xml:12 warning inventory.record_count")

	var got []string
	for _, product := range a.Products {
		line := fmt.Sprint(product.ID.Name(), " ", product.ID.VID, " ", product.Latest(), " ", len(product.Versions()))
		for _, parent := range product.Parents {
			line += fmt.Sprint(" <", parent.Product.ID.VID, " ", parent.Secondary)
		}
		got = append(got, line)
	}
	want := []string{
		"demo 1.0 false 2", "demo 2.0 true 2", "data 1.0 false 2 <1.0 false", "data 2.0 true 2 <2.0 false",
		"a 1.0 false 3 <1.0 false", "a 1.9 false 3", "a 1.10 true 3 <2.0 false", "b 1.0 true 1 <1.0 false <2.0 true",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	withdrawn := bundletest.Find(t, a, bundletest.CollectionLID+"::1.0").Members[2]
	if withdrawn.Product != nil || withdrawn.ID().String() != bundletest.ScanID("withdrawn") {
		t.Errorf("the absent member is %+v", withdrawn)
	}
}

func TestTheVersionGivenAsInputIsJudged(t *testing.T) {
	bundletest.ExpectFindings(t, released().Read(t, read.Options{}, "bundle.xml"),
		"bundle_v2.xml:5 note label.superseded", "data/a_v3.xml:5 warning integrity.orphan",
		"data/collection.xml:12 error inventory.record_count", "data/collection.csv:3 error integrity.member_not_found",
		"data/collection_v2.xml:5 note label.superseded")
}

func TestCollectionNewerThanAnyBundleIsJudged(t *testing.T) {
	files := bundletest.Sample()
	files["data/collection_v2.xml"] = bundletest.CollectionLabel("2.0", "collection.csv", 3)
	bundletest.ExpectFindings(t, files.Read(t, read.Options{}),
		"data/collection_v2.xml:5 warning integrity.orphan", "data/collection_v2.xml:12 error inventory.record_count")
}

func TestLabelsWithoutAPlaceComeLast(t *testing.T) {
	files := bundletest.Sample()
	files["data/0.xml"] = bundletest.ProductLabel("Product_Document", "", "1.0", "")
	files["data/c.xml"] = bundletest.ProductLabel("Product_Document", bundletest.CollectionLID+":a", "1.0", "")
	a := files.Read(t, read.Options{})
	nameless, duplicate := a.Products[4], a.Products[5]
	bundletest.ExpectEqual(t, "the first", fmt.Sprint(nameless.Origin, a.LabelPath(nameless), bundletest.Load(t, a, nameless).Label != nil),
		fmt.Sprint(archive.Unreadable, "demo/data/0.xml", true))
	bundletest.ExpectEqual(t, "the second", fmt.Sprint(duplicate.Origin, a.LabelPath(duplicate)),
		fmt.Sprint(archive.Duplicate, "demo/data/c.xml"))
}

func TestLabelsAreFoundUnderAnyPrefix(t *testing.T) {
	files := bundletest.Sample()
	text := strings.NewReplacer("<?", "<?", "</", "</p:", "<", "<p:", "xmlns=", "xmlns:p=").Replace(files["data/a.xml"])
	files["data/a.XML"] = text
	delete(files, "data/a.xml")
	bundletest.ExpectFindings(t, files.Read(t, read.Options{}))
}

func TestContextProductIsMadeFromItsCommonestName(t *testing.T) {
	files := bundletest.Sample()
	files.AddScan("a", bundletest.TargetArea("MARS", bundletest.MarsLID+"::1.1"))
	files.AddScan("b", bundletest.TargetArea("Mars", bundletest.MarsLID))
	files.AddScan("c", bundletest.TargetArea("Mars", bundletest.MarsLID))
	a := files.Read(t, read.Options{})
	mars := a.Products[0]
	bundletest.ExpectEqual(t, "the product", fmt.Sprint(mars.ID, mars.Origin, mars.Class, mars.Title),
		fmt.Sprint(bundletest.MarsLID, " ", archive.ContextReference, "Product_Context", "Mars"))
	first := bundletest.Find(t, a, bundletest.ScanID("a")).Context
	second := bundletest.Find(t, a, bundletest.ScanID("b")).Context
	third := bundletest.Find(t, a, bundletest.ScanID("c")).Context
	bundletest.ExpectEqual(t, "the reference", *first[0], archive.Reference{
		Role: archive.Target, Name: "MARS", Type: "Planet", LID: bundletest.MarsLID, Product: mars,
	})
	if &second[0] != &third[0] || bundletest.Load(t, a, mars).Label != nil {
		t.Error("equal lists are not shared, or a label was made up")
	}
}

func TestReferencesAreCheckedAgainstTheGivenContext(t *testing.T) {
	const object = "<Target><name>Mars</name><type>Planet</type></Target>"
	given := bundletest.Tree{
		"folder/mars_1.xml": bundletest.ProductLabel("Product_Context", bundletest.MarsLID, "1.9", ""),
		"folder/mars_2.xml": bundletest.ProductLabel("Product_Context", bundletest.MarsLID, "1.10", object),
		"folder/broken.xml": "<",
		"list.json": "\ufeff" + `{"Product_Context": [{"name": ["Mars"], "type": "Planet", "lidvid": "` +
			bundletest.MarsLID + `::1.10"}]}`,
	}.Write(t)
	files := bundletest.Sample()
	files.AddScan("a", bundletest.TargetArea("MARS", bundletest.MarsLID)+"\n"+bundletest.TargetArea("Ares", bundletest.MarsLID))
	files.AddScan("b", bundletest.TargetArea("Vulcan", bundletest.MarsLID+"x"))
	for source, id := range map[string]string{"folder": bundletest.MarsLID + "::1.10", "list.json": bundletest.MarsLID} {
		a := files.Read(t, read.Options{Contexts: []string{filepath.Join(given, source)}})
		bundletest.ExpectFindings(t, a, "data/a.xml:10 warning context.mismatch", "data/b.xml:9 error context.not_found")
		mars := bundletest.Find(t, a, id)
		bundletest.ExpectEqual(t, "the reference's product", bundletest.Find(t, a, bundletest.ScanID("a")).Context[0].Product, mars)
		bundletest.ExpectEqual(t, "having a label", mars.Origin == archive.ContextLabel && bundletest.Load(t, a, mars).Label != nil,
			source == "folder")
	}
}

func TestContextProductInTheInputIsUsed(t *testing.T) {
	files := bundletest.Tree{"mars.xml": bundletest.ProductLabel("Product_Context", bundletest.MarsLID, "1.0", "")}
	files.AddScan("a", bundletest.TargetArea("Mars", bundletest.MarsLID))
	a := files.Read(t, read.Options{})
	bundletest.ExpectEqual(t, "the number of products", len(a.Products), 2)
	bundletest.ExpectEqual(t, "the path", a.LabelPath(bundletest.Find(t, a, bundletest.ScanID("a")).Context[0].Product), "input/mars.xml")
}
