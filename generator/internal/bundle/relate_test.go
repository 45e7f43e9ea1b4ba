package bundle

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// released returns a bundle at its second release, with version 1.10 of a
// product. The first release's labels remain, and one of its members does not.
func released() tree {
	files := sample()
	files["data/collection.csv"] = rows("P,"+scanID("a"), "P,"+scanID("b"), "P,"+scanID("withdrawn"))
	files["data/a_v2.xml"] = strings.Replace(files["data/a.xml"], ">1.0<", ">1.10<", 1)
	files["data/a_v3.xml"] = strings.Replace(files["data/a.xml"], ">1.0<", ">1.9<", 1)
	files["data/collection_v2.xml"] = collectionLabel("2.0", "collection_v2.csv", 2)
	files["data/collection_v2.csv"] = rows("P,"+collectionLID+":a::1.10", "S,"+collectionLID+":b")
	files["bundle_v2.xml"] = bundleLabel("2.0", collectionLID)
	return files
}

func TestEveryVersionIsRelatedButOnlyTheNewestIsJudged(t *testing.T) {
	archive := read(t, Options{}, released().write(t))
	expectFindings(t, archive, "bundle.xml:5 note label.superseded", "data/a_v3.xml:5 warning integrity.orphan",
		"data/collection.xml:5 note label.superseded", "data/collection.xml:12 warning inventory.record_count")

	var got []string
	for _, product := range archive.Products {
		line := fmt.Sprint(product.ID.Name(), " ", product.ID.VID, " ", product.Latest(), " ", len(product.Versions))
		for _, parent := range product.Parents {
			line += fmt.Sprint(" <", parent.Product.ID.VID, " ", parent.Secondary)
		}
		got = append(got, line)
	}
	want := []string{
		"demo 1.0 false 2", "demo 2.0 true 2", "data 1.0 false 2 <1.0 false", "data 2.0 true 2 <2.0 false",
		"a 1.0 false 3 <1.0 false", "a 1.9 false 3", "a 1.10 true 3 <2.0 false", "b 1.0 true 0 <1.0 false <2.0 true",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
	withdrawn := find(t, archive, collectionLID+"::1.0").Members[2]
	if withdrawn.Product != nil || withdrawn.ID.String() != scanID("withdrawn") {
		t.Errorf("the absent member is %+v", withdrawn)
	}
}

func TestTheVersionGivenAsInputIsJudged(t *testing.T) {
	expectFindings(t, read(t, Options{}, filepath.Join(released().write(t), "bundle.xml")),
		"bundle_v2.xml:5 note label.superseded", "data/a_v3.xml:5 warning integrity.orphan",
		"data/collection.xml:12 error inventory.record_count", "data/collection.csv:3 error integrity.member_not_found",
		"data/collection_v2.xml:5 note label.superseded")
}

func TestCollectionNewerThanAnyBundleIsJudged(t *testing.T) {
	files := sample()
	files["data/collection_v2.xml"] = collectionLabel("2.0", "collection.csv", 3)
	expectFindings(t, read(t, Options{}, files.write(t)),
		"data/collection_v2.xml:5 warning integrity.orphan", "data/collection_v2.xml:12 error inventory.record_count")
}

func TestLabelsWithoutAPlaceComeLast(t *testing.T) {
	files := sample()
	files["data/0.xml"] = productLabel("Product_Document", "", "1.0", "")
	files["data/c.xml"] = productLabel("Product_Document", collectionLID+":a", "1.0", "")
	archive := read(t, Options{}, files.write(t))
	nameless, duplicate := archive.Products[4], archive.Products[5]
	expectEqual(t, "the first", fmt.Sprint(nameless.Origin, nameless.Path, load(t, archive, nameless).Label != nil), fmt.Sprint(Unreadable, "demo/data/0.xml", true))
	expectEqual(t, "the second", fmt.Sprint(duplicate.Origin, duplicate.Path), fmt.Sprint(Duplicate, "demo/data/c.xml"))
}

func TestLabelsAreFoundUnderAnyPrefix(t *testing.T) {
	files := sample()
	text := strings.NewReplacer("<?", "<?", "</", "</p:", "<", "<p:", "xmlns=", "xmlns:p=").Replace(files["data/a.xml"])
	files["data/a.XML"] = text
	delete(files, "data/a.xml")
	expectFindings(t, read(t, Options{}, files.write(t)))
}

func TestContextProductIsMadeFromItsCommonestName(t *testing.T) {
	files := sample()
	files.addScan("a", target("MARS", marsLID+"::1.1"))
	files.addScan("b", target("Mars", marsLID))
	files.addScan("c", target("Mars", marsLID))
	archive := read(t, Options{}, files.write(t))
	mars := archive.Products[0]
	expectEqual(t, "the product", fmt.Sprint(mars.ID, mars.Origin, mars.Class, mars.Title), fmt.Sprint(marsLID, " ", ContextReference, "Product_Context", "Mars"))
	a, b, c := find(t, archive, scanID("a")).Context, find(t, archive, scanID("b")).Context, find(t, archive, scanID("c")).Context
	expectEqual(t, "the reference", *a[0], Reference{Target, "MARS", "Planet", marsLID, mars})
	if &b[0] != &c[0] || load(t, archive, mars).Label != nil {
		t.Error("equal lists are not shared, or a label was made up")
	}
}

func TestReferencesAreCheckedAgainstTheGivenContext(t *testing.T) {
	const object = "<Target><name>Mars</name><type>Planet</type></Target>"
	given := tree{
		"folder/mars_1.xml": productLabel("Product_Context", marsLID, "1.9", ""),
		"folder/mars_2.xml": productLabel("Product_Context", marsLID, "1.10", object),
		"folder/broken.xml": "<",
		"list.json":         "\ufeff" + `{"Product_Context": [{"name": ["Mars"], "type": "Planet", "lidvid": "` + marsLID + `::1.10"}]}`,
	}.write(t)
	files := sample()
	files.addScan("a", target("MARS", marsLID)+"\n"+target("Ares", marsLID))
	files.addScan("b", target("Vulcan", marsLID+"x"))
	dir := files.write(t)
	for source, id := range map[string]string{"folder": marsLID + "::1.10", "list.json": marsLID} {
		archive := read(t, Options{Context: filepath.Join(given, source)}, dir)
		expectFindings(t, archive, "data/a.xml:10 warning context.mismatch", "data/b.xml:9 error context.not_found")
		mars := find(t, archive, id)
		expectEqual(t, "the reference's product", find(t, archive, scanID("a")).Context[0].Product, mars)
		expectEqual(t, "having a label", mars.Origin == ContextLabel && load(t, archive, mars).Label != nil, source == "folder")
	}
}

func TestContextProductInTheInputIsUsed(t *testing.T) {
	files := tree{"mars.xml": productLabel("Product_Context", marsLID, "1.0", "")}
	files.addScan("a", target("Mars", marsLID))
	archive := read(t, Options{}, files.write(t))
	expectEqual(t, "the number of products", len(archive.Products), 2)
	expectEqual(t, "the path", find(t, archive, scanID("a")).Context[0].Product.Path, "input/mars.xml")
}

func TestComponentsGetTheirRolesInEveryModelVersion(t *testing.T) {
	const context = "urn:nasa:pds:context:"
	for _, test := range []struct {
		kind, lid, referenceType string
		want                     Role
	}{
		{"Spacecraft", "", "", Host},
		{"Host", context + "instrument_host:spacecraft.x", "is_instrument_host", Host},
		{"Instrument", context + "instrument_host:spacecraft.x", "is_instrument", Host},
		{"Instrument", "", "", Instrument},
		{"", "urn:nasa:pds:x:y:z", "is_instrument", Instrument},
		{"Telescope", context + "telescope:x", "is_instrument", Other},
		{"Laboratory", context + "facility:x", "is_facility", Other},
	} {
		got := roleOf("Observing_System_Component", Reference{Type: test.kind, LID: test.lid}, test.referenceType)
		expectEqual(t, fmt.Sprint(test), got, test.want)
	}
}
