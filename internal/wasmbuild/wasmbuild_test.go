package wasmbuild

import (
	"bytes"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite"
	"github.com/pdssite/pdssite/internal/fault"
)

const modulePrefix = "github.com/pdssite/pdssite/"

// The lean engine imports only these, and its own packages. Such as fmt, os, reflect,
// regexp, encoding/*, net/*, crypto/* and x/text would each swell its download.
var allowed = strings.Fields(`bufio bytes cmp context embed errors hash/crc32 io iter maps math math/bits slices sort strconv
	strings sync sync/atomic syscall/js time unicode unicode/utf16 unicode/utf8 unsafe
	github.com/cespare/xxhash/v2 github.com/blevesearch/snowballstem github.com/blevesearch/snowballstem/english`)

func TestTheLeanEngineImportsNothingLarge(t *testing.T) {
	for file, paths := range foreignImports(t, "//go:build !lean") {
		for _, imported := range paths {
			if !slices.Contains(allowed, imported) {
				t.Errorf("%s imports %s", file, imported)
			}
		}
	}
}

func TestTheWholeEnginesSourcesAreEmbedded(t *testing.T) {
	if imports := foreignImports(t, "//go:build lean"); imports["internal/search/protocol/package.go"] == nil {
		t.Error("the walk missed the files that only the whole engine has")
	}
}

// foreignImports lists what each file of an engine takes from outside the project,
// but for the files that start with a constraint.
func foreignImports(t *testing.T, leftOut string) map[string][]string {
	packages, foreign := []string{"wasm"}, map[string][]string{}
	for i := 0; i < len(packages); i++ {
		files, _ := fs.Glob(pdssite.Sources, packages[i]+"/*.go")
		if len(files) == 0 {
			t.Errorf("the engine imports %s, which embed.go does not hold", packages[i])
		}
		for _, file := range files {
			for _, imported := range importsOf(t, file, leftOut) {
				own, isOwn := strings.CutPrefix(imported, modulePrefix)
				if isOwn && !slices.Contains(packages, own) {
					packages = append(packages, own)
				} else if !isOwn {
					foreign[file] = append(foreign[file], imported)
				}
			}
		}
	}
	if !slices.Contains(packages, "internal/search/shard") {
		t.Errorf("the walk found only %s", packages)
	}
	return foreign
}

func importsOf(t *testing.T, file, leftOut string) (paths []string) {
	source, _ := pdssite.Sources.ReadFile(file)
	if strings.HasSuffix(file, "_test.go") || bytes.HasPrefix(source, []byte("//go:build ignore")) ||
		bytes.HasPrefix(source, []byte(leftOut)) {
		return nil
	}
	parsed, err := parser.ParseFile(token.NewFileSet(), file, source, parser.ImportsOnly)
	if err != nil {
		t.Fatal(err)
	}
	for _, each := range parsed.Imports {
		paths = append(paths, strings.Trim(each.Path.Value, `"`))
	}
	return paths
}

func TestTheEngineFitsItsBudget(t *testing.T) {
	const budget = 1_100_000
	engine, err := Load(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("lean: %d bytes; whole: %d", len(engine.Lean), len(engine.Whole))
	if len(engine.Lean) > budget {
		t.Errorf("the engine is over %d bytes", budget)
	}
	files, _ := Files(t.Context(), true, nil)
	for name := range files {
		if path.Ext(name) == ".bin" && !bytes.Contains(files["pdssite.js"], []byte(name)) {
			t.Errorf("pdssite.js does not name %s", name)
		}
	}
	if without, _ := Files(t.Context(), false, nil); len(files) != 6 || len(without) != 4 {
		t.Errorf("%d files, and %d without twins", len(files), len(without))
	}
}

func TestTheLeanEngineReadsNoArchivedFiles(t *testing.T) {
	list := exec.Command("go", "list", "-deps", "-tags=lean", modulePrefix+"wasm")
	list.Env = append(list.Environ(), "GOOS=js", "GOARCH=wasm")
	output, err := list.Output()
	if err != nil || !bytes.Contains(output, []byte("search/pdap\n")) {
		t.Fatalf("%v: %s", err, output)
	}
	for _, name := range []string{"pds4/label", "pds4/transform", "archive/zip"} {
		if bytes.Contains(output, []byte(name)) {
			t.Errorf("it imports %s", name)
		}
	}
}

func TestWithoutGoOnlyAWholeCachedEngineWillDo(t *testing.T) {
	cache := t.TempDir()
	t.Setenv(CacheVariable, cache)
	t.Setenv("PATH", "")
	key, _ := fingerprint(pdssite.Sources)
	module, _ := compress([]byte("module"))
	if err := (Engine{module, module, []byte("support")}).Save(filepath.Join(cache, key)); err != nil {
		t.Fatal(err)
	}
	if engine, err := cached(t.Context(), pdssite.Sources, nil); err != nil || !bytes.Equal(engine.Lean, module) {
		t.Errorf("the cache was not used: %v", err)
	}
	if err := os.Truncate(filepath.Join(cache, key, wholeName), int64(len(module)-1)); err != nil {
		t.Fatal(err)
	}
	if _, err := cached(t.Context(), pdssite.Sources, nil); fault.Status(err) != fault.StatusMachine ||
		!strings.Contains(err.Error(), "install Go") {
		t.Errorf("error = %v", err)
	}
}

func TestSegmentsMergeIntoTheSameMemory(t *testing.T) {
	const before, after = "\x00asm\x01\x00\x00\x00" + "\x05\x03\x01\x00\x01", "\x00\x02\x01n"
	const cut = before + "\x0b\x0e\x02" + "\x00\x41\x05\x0b\x01c" + "\x00\x41\x01\x0b\x02ab" + after
	if got := string(mergeSegments([]byte(cut))); got != before+"\x0b\x0c\x01\x00\x41\x00\x0b\x06\x00ab\x00\x00c"+after {
		t.Errorf("merged = %q", got)
	}
	for length := range len(cut) - len(after) {
		if got := string(mergeSegments([]byte(cut[:length]))); got != cut[:length] {
			t.Errorf("%q became %q", cut[:length], got)
		}
	}
}

// The engine is compiled with downloads off. On a fresh machine, the only modules
// at hand are those that go fetched for the program which compiles it.
func TestProgramsThatCompileTheEngineBringItsModules(t *testing.T) {
	modulesOf := func(program string, environment ...string) []string {
		list := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", modulePrefix+program)
		list.Env = append(list.Environ(), environment...)
		output, err := list.Output()
		if err != nil {
			t.Fatalf("listing %s: %v", program, err)
		}
		return strings.Fields(string(output))
	}
	needed := modulesOf("wasm", "GOOS=js", "GOARCH=wasm")
	for _, program := range []string{"internal/wasmbuild/prebuild", "cmd/pdssite"} {
		brought := modulesOf(program)
		for _, module := range needed {
			if !slices.Contains(brought, module) {
				t.Errorf("%s does not import %s, which the engine needs", program, module)
			}
		}
	}
}
