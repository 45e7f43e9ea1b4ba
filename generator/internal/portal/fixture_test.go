package portal_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

const (
	urn   = "urn:nasa:pds:"
	mars  = urn + "context:target:planet.mars"
	moon  = urn + "context:target:satellite.phobos"
	comet = urn + "context:target:comet.encke"
	cam   = urn + "context:instrument:orbiter.cam"
)

var e = labels.E

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func label(class, id, title string, areas ...string) string {
	lid, vid, _ := strings.Cut(id, "::")
	alias := e("Alias_List", e("Alias", e("alternate_id", "ID-"+lid[strings.LastIndexByte(lid, ':')+1:])))
	return `<?xml version="1.0" encoding="UTF-8"?><` + class + ` xmlns="http://pds.nasa.gov/pds4/pds/v1">` +
		e("Identification_Area", e("logical_identifier", lid), e("version_id", vid), e("title", title), e("product_class", class), alias) +
		strings.Join(areas, "") + "</" + class + ">"
}

func reference(lid, kind string) string {
	return e("Internal_Reference", e("lid_reference", lid), e("reference_type", kind))
}

func observation(id, title string, year int, target, name string) string {
	return label("Product_Observational", urn+id, title, e("Observation_Area",
		e("Time_Coordinates", e("start_date_time", fmt.Sprint(year, "-01-01T00:00:00Z")),
			e("stop_date_time", fmt.Sprint(year, "-06-01T00:00:00Z"))),
		e("Observing_System", e("Observing_System_Component", e("name", "Camera"), e("type", "Instrument"), reference(cam, "is_instrument"))),
		e("Target_Identification", e("name", name), e("type", "Body"), reference(target, "data_to_target")),
		e("Mission_Area", fmt.Sprintf(`<exposure_duration unit="ms">%d</exposure_duration>`, year)),
	), e("File_Area_Observational", e("File", e("file_name", "some data.dat"))))
}

func target(id, name, kind string) string {
	return label("Product_Context", id, "The body "+name, e("Target", e("name", name), e("type", kind)))
}

// withBundle adds a bundle that lists the collections, and one collection with the inventory.
func withBundle(files map[string]string, name string, collections []string, inventory ...string) map[string]string {
	entries := ""
	for _, each := range append(collections, "Primary "+name+":data") {
		status, lid, _ := strings.Cut(each, " ")
		entries += e("Bundle_Member_Entry", e("lid_reference", urn+lid), e("member_status", status),
			e("reference_type", "bundle_has_data_collection"))
	}
	files["bundle.xml"] = label("Product_Bundle", urn+name+"::1.0", "Bundle "+name, entries)
	files["data/collection.xml"] = label("Product_Collection", urn+name+":data::1.0", "Data of "+name, e("File_Area_Inventory",
		e("File", e("file_name", "collection.csv")),
		e("Inventory", labels.Leaves(fmt.Sprint("offset 0 field_delimiter Comma records ", len(inventory))),
			e("record_delimiter", "Carriage-Return Line-Feed"),
			e("Record_Delimited", labels.Leaves("fields 2 groups 0"), labels.Cell("Member Status", "ASCII_String"),
				labels.Cell("LIDVID_LID", "ASCII_LIDVID_LID")))))
	files["data/collection.csv"] = strings.ReplaceAll(strings.Join(inventory, "\r\n"), ",", ","+urn) + "\r\n"
	files["data/some data.dat"] = name
	return files
}

// archives cross in every way that a portal has to mend.
var archives = map[string]map[string]string{
	"a": withBundle(map[string]string{
		"data/dust.xml":   observation("a:data:dust::1.0", "Dust storm", 2001, mars, "Mars"),
		"data/ice.xml":    observation("a:data:ice::1.0", "Polar ice and dust", 2002, mars, "MARS"),
		"data/tail.xml":   observation("a:data:tail::1.0", "Tail of dust", 2003, comet, "Encke"),
		"data/crater.xml": observation("a:data:crater::1.0", "A crater", 2004, moon, "Phobos"),
	}, "a", nil, "P,a:data:dust::1.0", "P,a:data:ice::1.0", "P,a:data:tail::1.0", "S,a:data:crater", "S,b:data:rock::1.0", "S,nowhere:data:x"),
	"b": withBundle(map[string]string{
		"data/rock.xml":   observation("b:data:rock::1.0", "Rock under dust", 1990, moon, "Mars I"),
		"data/crater.xml": observation("a:data:crater::10.0", "A crater again", 2020, mars, "Red planet"),
		"data/ice.xml":    observation("a:data:ice::1.0", "A duplicate", 2002, comet, "2P"),
		"data/coma.xml":   observation("b:data:coma::1.0", "Coma", 2005, comet, "2P"),
	}, "b", []string{"Secondary a:data"}, "P,b:data:rock::1.0", "P,b:data:coma::1.0", "S,a:data:dust", "S,context:target:planet.mars"),
	"c": withBundle(map[string]string{
		"data/crater.xml": observation("a:data:crater::2.0", "A crater once more", 2010, moon, "Phobos"),
		"data/mars.xml":   target(mars+"::1.1", "Mars", "Planet"),
	}, "c", nil, "P,context:target:planet.mars::1.1", "S,a:data:crater::2.0"),
}

func write(dir string, files map[string]string) string {
	for name, text := range files {
		must(0, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o777))
		must(0, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666))
	}
	return dir
}

// tree is a folder with the archives in in/, and their sites in sites/.
type tree string

func (r tree) path(name string) string { return filepath.Join(string(r), name) }

// buildApart gives the folder of context labels to site c alone.
func buildApart(t *testing.T, names ...string) tree {
	r := tree(filepath.Join(t.TempDir(), "é x"))
	write(r.path("context"), map[string]string{"phobos.xml": target(moon+"::1.0", "Phobos", "Satellite")})
	for _, name := range names {
		source := generator.Source{Inputs: []string{write(r.path("in/"+name), archives[name])}}
		if name == "c" {
			source.Contexts = []string{r.path("context")}
		}
		must(generator.Build(t.Context(), generator.BuildOptions{Source: source, Output: r.path("sites/" + name)}))
	}
	return r
}

// join writes a portal, and returns what it reported.
func join(t *testing.T, output string, sites ...string) string {
	t.Helper()
	var report bytes.Buffer
	if _, err := generator.Join(t.Context(), generator.JoinOptions{Sites: sites, Output: output, Report: &report}); err != nil {
		t.Fatal(err)
	}
	return report.String()
}

func query(t *testing.T, site, request string) (answer, warnings string) {
	t.Helper()
	var body bytes.Buffer
	if err := server.Ask(t.Context(), server.Question{Site: site, Request: request, Warn: func(w string) { warnings += w + "\n" }},
		&body); err != nil {
		t.Fatalf("%s: %v", request, err)
	}
	return body.String(), warnings
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, each := range wanted {
		if !strings.Contains(text, each) {
			t.Errorf("%q is missing from:\n%s", each, text)
		}
	}
}
