package schemas

import (
	"io"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

const (
	coreSchema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:core" elementFormDefault="qualified">
<element name="Product"><complexType><sequence>
	<element name="size" type="int" minOccurs="0"/><element name="kind" type="token" minOccurs="0"/>
	<any namespace="##other" minOccurs="0"/>
</sequence></complexType></element></schema>`
	extraSchema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:extra">
<import namespace="urn:core" schemaLocation="core.xsd"/><element name="flag" type="boolean"/></schema>`
	coreRules = `<schema xmlns="http://purl.oclc.org/dsdl/schematron"><ns prefix="c" uri="urn:core"/>
<pattern><rule context="c:kind"><assert test=". = ('Raw Data', 'Map')">bad kind</assert></rule></pattern></schema>`
	model = `<?xml-model href="v1/core.sch" schematypens="http://purl.oclc.org/dsdl/schematron"?>`
)

func labelNaming(prolog, locations, body string) string {
	return prolog + `<Product xmlns="urn:core" xmlns:x="urn:extra" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
xsi:schemaLocation="` + locations + `">` + body + `</Product>`
}

func labelWith(body string) string { return labelNaming(model, "urn:core v1/core.xsd", body) }

func codes(checker *Checker, text string) string {
	doc, err := label.Parse([]byte(text))
	if err != nil {
		return err.Error()
	}
	var found []string
	for _, f := range checker.Check(doc) {
		code := string(f.Code)
		if rule, known := finding.Lookup(f.Code); !known || f.Message == "" || f.Fix == "" || f.Line == 0 {
			code += "(incomplete)"
		} else if f.Severity != "" && f.Severity != rule.Severity {
			code += "(" + string(f.Severity) + ")"
		}
		found = append(found, code)
	}
	return strings.Join(found, " ")
}

func bundled(files map[string]string) map[string]func() ([]byte, error) {
	readers := map[string]func() ([]byte, error){}
	for name, text := range files {
		readers[name] = func() ([]byte, error) { return io.ReadAll(strings.NewReader(text)) }
	}
	return readers
}

func TestLabelsAreCheckedAgainstWhatTheyName(t *testing.T) {
	checker := mustChecker(t, Sources{Bundled: bundled(map[string]string{
		"core.xsd": coreSchema, "CORE.sch": coreRules, "extra.xsd": extraSchema, "cut.xsd": "<schema", "cut.sch": "<a/>",
	})})
	both := "urn:core core.xsd urn:extra extra.xsd"
	for text, want := range map[string]string{
		labelWith("<size>1</size><kind>Map</kind>"):                                   "",
		labelWith("<kind>\n Raw\n Data </kind>"):                                      "",
		labelWith("<size>x</size><kind>map</kind>"):                                   "xsd.invalid_value schematron.assertion",
		labelWith("<x:flag>1</x:flag>"):                                               "xsd.schema_location",
		labelNaming(model, both, "<x:flag>2</x:flag>"):                                "schematron.unpaired xsd.invalid_value",
		labelNaming(model, "urn:core core.xsd urn:extra", ""):                         "xsd.schema_location",
		labelNaming(model, "", ""):                                                    "xsd.schema_location",
		labelNaming(model, "urn:core core.xsd urn:other core.xsd", ""):                "xsd.schema_location(warning)",
		labelNaming(model, "urn:core core.xsd urn:extra core.xsd", "<x:flag/>"):       "xsd.schema_location",
		labelNaming("", "urn:core core.xsd", "<kind>x</kind>"):                        "schematron.not_named",
		labelNaming(`<?xml-model href="core.sch"?>`, "urn:core core.xsd", ""):         "schematron.bad_xml_model",
		labelNaming(strings.Replace(model, "core", "cut", 1), "urn:core cut.xsd", ""): "xsd.unreadable_schema schematron.unreadable_file",
	} {
		if got := codes(checker, text); got != want {
			t.Errorf("%s\ngot %q, want %q", text, got, want)
		}
	}
}

func TestAMissingDictionaryLeavesTheRestChecked(t *testing.T) {
	checker := mustChecker(t, Sources{Bundled: bundled(map[string]string{"core.xsd": coreSchema, "core.sch": coreRules})})
	text := labelNaming(model, "urn:core core.xsd urn:extra extra.xsd", "<size>x</size><x:anything/>")
	var workers sync.WaitGroup
	for range 8 {
		workers.Go(func() {
			if got := codes(checker, text); got != "schematron.unpaired xsd.invalid_value" {
				t.Error(got)
			}
		})
	}
	workers.Wait()
	got := checker.Unchecked()
	if len(got) != 2 || !strings.Contains(got[0], "extra.xsd (8 labels)") || !strings.HasSuffix(got[1], "with --fetch.") {
		t.Errorf("got %q", got)
	}
}

func TestSourcesAreSearchedInOrder(t *testing.T) {
	given, cache := t.TempDir(), t.TempDir()
	sized := func(typeName string) string { return strings.Replace(coreSchema, `"int"`, `"`+typeName+`"`, 1) }
	writeFile(t, filepath.Join(given, "deep", "v1", "core.xsd"), sized("date"))
	writeFile(t, filepath.Join(cache, "core.xsd"), sized("int"))
	draft := writeFile(t, filepath.Join(t.TempDir(), "draft.xsd"), sized("time"))
	own := bundled(map[string]string{"core.xsd": sized("boolean")})
	values := []string{"2020-01-01", "true", "7", "12:00:00"}
	for i, sources := range []Sources{
		{Given: []string{given}, Bundled: own, Cache: cache}, {Bundled: own, Cache: cache}, {Cache: cache}, {Given: []string{draft}},
	} {
		for j, value := range values {
			if got := codes(mustChecker(t, sources), labelWith("<size>"+value+"</size>")); (got == "") != (i == j) {
				t.Errorf("sources %d, value %s: %q", i, value, got)
			}
		}
	}
}

func TestALabelCannotLeadOutsideTheSources(t *testing.T) {
	outside := t.TempDir()
	file := writeFile(t, filepath.Join(outside, "core.xsd"), coreSchema)
	inside := filepath.Dir(writeFile(t, filepath.Join(outside, "inner", "core.sch"), coreRules))
	for _, location := range []string{"../core.xsd", "..%2Fcore.xsd", filepath.ToSlash(file)} {
		checker := mustChecker(t, Sources{Given: []string{inside}, Cache: inside})
		if got := codes(checker, labelNaming(model, "urn:core "+location, "<size>x</size>")); got != "" || checker.Unchecked() == nil {
			t.Errorf("%s: got %q", location, got)
		}
	}
}

func TestAnAbsentFolderIsAUsageError(t *testing.T) {
	if _, err := NewChecker(Sources{Given: []string{filepath.Join(t.TempDir(), "none")}}); fault.Status(err) != fault.StatusUsage {
		t.Errorf("got %v", err)
	}
}
