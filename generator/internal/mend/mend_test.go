package mend_test

import (
	"bytes"
	"crypto/md5"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/pdssite/pdssite/generator/internal/bundletest"
	"github.com/pdssite/pdssite/generator/internal/mend"
	"github.com/pdssite/pdssite/generator/internal/read"
	"github.com/pdssite/pdssite/internal/testenv"
	. "github.com/pdssite/pdssite/internal/testenv/labels" //nolint:revive,staticcheck // the cases read as labels do
)

// sound has every kind of value that a patch can mend, and a comment that looks like one.
func sound() bundletest.Tree {
	files := bundletest.Sample()
	area := func(name, more, objects string) string {
		return E("File_Area_Ancillary", E("File", E("file_name", name), more), objects) + "\n"
	}
	files.AddScan("a", "<!-- é <records>5</records> -->\n"+
		area("t.csv", "<records> 2 </records>", Delimited(2, Cell("a", "ASCII_Real")))+
		area("t.tab", "", Character(3, 3, Field("Character", "n", "ASCII_Real", 1, 1)))+
		area("t.dat", "", Binary(4, 1, Field("Binary", "n", "SignedByte", 1, 1)))+
		E("Document_File", Leaves("file_name guide.txt directory_path_name Sub/"), E("document_standard_id", "UTF-8 Text")))
	maps.Copy(files, bundletest.Tree{
		"data/t.csv": "1\r\n2\r\n", "data/t.tab": "1\r\n2\r\n3\r\n", "data/t.dat": "1234", "data/Sub/guide.txt": "",
	})
	files.Move("data/b.xml", "data/b é.xml")
	return files
}

func spoil(files bundletest.Tree) {
	files.Edit("data/collection.xml", "<records>2", "<records>1")
	files.Edit("data/b é.xml", `"byte">11`, `"byte">1`)
	files.Edit("data/b é.xml", "<md5_checksum>", "<md5_checksum>0")
	for _, edit := range [][2]string{
		{"<records> 2 ", "<records> 1 "}, {"<records>2", "<records>1"}, {"<records>3", "<records>1"},
		{">a.txt", ">A.TXT"}, {"guide", "Guide"}, {"Sub/", "sub/"},
	} {
		files.Edit("data/a.xml", edit[0], edit[1])
	}
}

func TestAPatchRestoresTheSoundLabelsByteForByte(t *testing.T) {
	program := testenv.Program(t, "patch")
	encode := func(to interface{ String(string) (string, error) }, name string) func(string) string {
		return func(text string) string {
			text, _ = to.String(strings.Replace(text, `"UTF-8"`, name, 1))
			return text
		}
	}
	for name, save := range map[string]func(string) string{
		"plain":    func(text string) string { return text },
		"windows":  func(text string) string { return "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") },
		"one line": func(text string) string { return strings.ReplaceAll(text, "\n", " ") },
		"Latin-1":  encode(charmap.ISO8859_1.NewEncoder(), `"ISO-8859-1"`),
		"UTF-16LE": encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder(), `"UTF-16"`),
		"UTF-16BE": encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder(), `"UTF-16"`),
	} {
		t.Run(name, func(t *testing.T) {
			want, files := sound(), sound()
			spoil(files)
			for path := range files {
				if strings.HasSuffix(path, ".xml") {
					want[path], files[path] = save(want[path]), save(files[path])
				}
			}
			dir := files.Write(t)
			var patch bytes.Buffer
			result, err := mend.Write(&patch, bundletest.Read(t, read.Options{ChecksOnly: true}, dir))
			if err != nil || !reflect.DeepEqual(result, mend.Result{Labels: 3, Values: 9, TrustsData: true}) ||
				!strings.Contains(patch.String(), "damaged data") {
				t.Fatalf("got %+v and %v:\n%s", result, err, &patch)
			}
			command := exec.Command(program, "--binary", "-p1", "--fuzz=0")
			command.Dir, command.Stdin = dir, &patch
			if output, err := command.CombinedOutput(); err != nil {
				t.Fatalf("%v: %s", err, output)
			}
			for path, text := range want {
				if got, _ := os.ReadFile(filepath.Join(dir, path)); string(got) != text {
					t.Errorf("%s is\n%q, want\n%q", path, got, text)
				}
			}
		})
	}
}

func TestEveryFileOfALargeDocumentIsMended(t *testing.T) {
	files := bundletest.Sample()
	files.AddScan("a", strings.Repeat(E("Document_File", Leaves("file_name B.txt")), 50))
	var patch bytes.Buffer
	if result, err := mend.Write(&patch, files.Read(t, read.Options{})); err != nil || result.Labels != 1 || result.Values != 50 {
		t.Errorf("got %+v and %v", result, err)
	}
}

func TestADamagedFileGetsNoFixAndIsNamed(t *testing.T) {
	const whole = "1\r\n2\r\n3\r\n"
	sum := fmt.Sprintf("<md5_checksum>%x</md5_checksum>", md5.Sum([]byte(whole)))
	for kind, object := range map[string]string{
		"delimited": Delimited(3, Cell("a", "ASCII_Real")), "character": Character(3, 3, Field("Character", "n", "ASCII_Real", 1, 1)),
	} {
		for _, stated := range []string{"", sum, `<file_size unit="byte">9</file_size><records>3</records>` + sum} {
			for _, content := range []string{"", "1\r\n", "1\r\n2", "1\r\nx\r\n3\r\n"} {
				files := bundletest.Sample()
				files.AddScan("a", "\n"+E("File_Area_Ancillary", E("File", E("file_name", "t.tab"), stated), object)+"\n")
				files["data/t.tab"] = content
				files.Edit("data/a.xml", ">a.txt", ">A.txt") // another file of the label is still mended
				var patch bytes.Buffer
				result, err := mend.Write(&patch, files.Read(t, read.Options{}))
				if err != nil || result.Values != 1 || len(result.Damaged) != 1 || result.Damaged[0].File != "t.tab" {
					t.Errorf("%q as a %s table with %q gives %+v and %v", content, kind, stated, result, err)
				}
			}
		}
	}
}

func TestAShorterFileOrInventoryGetsNoFix(t *testing.T) {
	files := bundletest.Sample()
	files["data/b.txt"] = files["data/b.txt"][:3]
	files.Edit("data/collection.xml", "<records>2", "<records>20")
	var patch bytes.Buffer
	if result, err := mend.Write(&patch, files.Read(t, read.Options{})); err != nil || patch.Len() > 0 || len(result.Damaged) != 2 {
		t.Errorf("got %+v and %v:\n%s", result, err, &patch)
	}
}
