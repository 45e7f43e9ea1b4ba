package standard

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/generator/internal/validate/content"
	"github.com/pdssite/pdssite/generator/internal/validate/integrity"
)

type tree = bundletest.Tree

// A pair is a bundle that keeps a rule, made from the sample, and one change that breaks it.
// Files below "schemas/", and context.json and manifest.md5, are given as those options.
type pair struct {
	code         finding.Code
	sound, spoil func(tree)
}

// swap changes the first file, in the order of paths, that holds some text.
func swap(good, bad string) func(tree) {
	return func(files tree) {
		for _, path := range slices.Sorted(maps.Keys(files)) {
			if strings.Contains(files[path], good) {
				files[path] = strings.Replace(files[path], good, bad, 1)
				return
			}
		}
		panic("no file holds " + good)
	}
}

func put(path, text string) func(tree) { return func(files tree) { files[path] = text } }

func move(from, to string) func(tree) { return func(files tree) { files.Move(from, to) } }

func all(steps ...func(tree)) func(tree) {
	return func(files tree) {
		for _, step := range steps {
			step(files)
		}
	}
}

// holding gives the first product more XML.
func holding(xml string) func(tree) { return func(files tree) { files.AddScan("a", xml) } }

// describing gives the first product one more file, and the objects in it.
func describing(name, objects, data string) func(tree) {
	return all(put("data/"+name, data),
		holding("<File_Area_Ancillary><File><file_name>"+name+"</file_name></File>"+objects+"</File_Area_Ancillary>"))
}

// findingsOf returns the codes of all findings, with the optional rules switched on.
func findingsOf(t *testing.T, files tree) (codes []finding.Code, messages []string) {
	options := read.Options{Severities: finding.Severities{
		content.TableBetweenFields: finding.Warning, content.ObjectUndescribed: finding.Warning,
	}}
	given, input := tree{}, maps.Clone(files)
	for path, text := range files {
		if strings.HasPrefix(path, "schemas/") || path == "context.json" || path == "manifest.md5" {
			given[path] = text
			delete(input, path)
		}
	}
	dir := given.Write(t)
	if _, err := os.Stat(filepath.Join(dir, "schemas")); err == nil {
		options.Schemas = []string{filepath.Join(dir, "schemas")}
	}
	if given["context.json"] != "" {
		options.Contexts = []string{filepath.Join(dir, "context.json")}
	}
	if given["manifest.md5"] != "" {
		options.Manifest = filepath.Join(dir, "manifest.md5")
	}
	for f, err := range input.Read(t, options).Findings() {
		if err != nil {
			t.Fatal(err)
		}
		if f.Message == "" || f.Fix == "" || strings.Contains(f.Message+f.Fix, "%!") {
			t.Errorf("%+v is not put into words", f.Finding)
		}
		codes, messages = append(codes, f.Code), append(messages, f.Message)
	}
	return codes, messages
}

// elsewhere gives the tests of the codes that need a disk, a fault of the program, or a last release.
var elsewhere = map[finding.Code]string{
	validate.LabelTooLarge:    "../integrity",
	validate.LabelCheckFailed: "../../read",
	validate.LabelExtension:   "../../../../internal/tests/conformance",
	"pds3.*":                  "../../read",
	"release.*":               "../../..",
	integrity.FileLink:        "../../read",
	validate.FileUnreadable:   "../../../../internal/tests/program",
}

func isTestedIn(t *testing.T, folder string, code finding.Code) bool {
	tests, _ := filepath.Glob(folder + "/*_test.go")
	return slices.ContainsFunc(tests, func(path string) bool {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return strings.Contains(string(text), string(code))
	})
}

func TestEveryCodeHasAPassingAndAFailingCase(t *testing.T) {
	t.Setenv("PDSSITE_CACHE", t.TempDir())
	covered := map[finding.Code]bool{}
	for _, p := range slices.Concat(labelPairs, filePairs, memberPairs, objectPairs, schemaPairs) {
		covered[p.code] = true
		t.Run(string(p.code), func(t *testing.T) {
			files := bundletest.Sample()
			if p.sound != nil {
				p.sound(files)
			}
			if codes, messages := findingsOf(t, files); codes != nil {
				t.Errorf("the sound bundle has %v: %q", codes, messages)
			}
			p.spoil(files)
			if codes, messages := findingsOf(t, files); !slices.Contains(codes, p.code) {
				t.Errorf("the spoilt bundle has %v: %q", codes, messages)
			}
		})
	}
	for _, rule := range finding.Rules() {
		folder := elsewhere[rule.Code] + elsewhere[rule.Code.Family()]
		if !covered[rule.Code] && (folder == "" || !isTestedIn(t, folder, rule.Code)) {
			t.Errorf("%s has no case", rule.Code)
		}
	}
}
