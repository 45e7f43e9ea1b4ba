package iso

import (
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/testenv"
)

func contentOf(file File) []byte {
	data := make([]byte, file.Size)
	_, _ = rand.NewChaCha8([32]byte([]byte(fmt.Sprintf("%32s", file.Path)))).Read(data)
	return data
}

// Extents are small here, so that files of several need not have 4 GiB.
func TestXorrisoReadsBothTrees(t *testing.T) {
	const extent = 2 * sector
	xorriso, dir, random := testenv.Program(t, "xorriso"), t.TempDir(), rand.New(rand.NewPCG(1, 2))
	files := []File{{"empty", 0}, {".hidden", extent}, {"a", extent + 1}, {"a.b/c", 3 * extent}, {"a_b", 1}}
	for i := range 300 {
		name := fmt.Sprint(strings.Repeat([]string{"x", "ж", "語"}[i%3], random.IntN(82)), i, ".tab")
		files = append(files, File{strings.Repeat("deep/", random.IntN(2)*11) + name, random.Int64N(3 * extent)})
	}
	files = append(files, File{strings.Repeat("語", 85), 1})
	image, err := newImage("TEST", time.Unix(1e9, 0), files, extent)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	err = image.Write(&out, func(file int, to io.Writer) error {
		_, err := to.Write(contentOf(files[file]))
		return err
	})
	if err != nil || int64(out.Len()) != image.end*sector {
		t.Fatalf("%d bytes for %d sectors: %v", out.Len(), image.end, err)
	}
	if err := os.WriteFile(filepath.Join(dir, "x.iso"), out.Bytes(), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, tree := range []string{"nojoliet", "norock"} {
		cmd := exec.Command(xorriso, "-return_with", "WARNING", "32", "-read_fs", tree, "-osirrox", "on", "-indev", "x.iso",
			"-extract", "/", tree)
		cmd.Dir, cmd.Env = dir, append(os.Environ(), "LC_ALL=C.UTF-8")
		if output, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		for _, file := range files {
			if got, err := os.ReadFile(filepath.Join(dir, tree, file.Path)); err != nil || !bytes.Equal(got, contentOf(file)) {
				t.Errorf("%s: %s differs: %v", tree, file.Path, err)
			}
		}
	}
}

func TestCostsAreUpperBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 50 {
		var files []File
		bound, perFolder, letter := int64(ImageCost+FolderCost), 1+random.IntN(60), []string{"x", "語"}[random.IntN(2)]
		name := strings.Repeat(letter, random.IntN(maxName-3))
		for i := range 1 + random.IntN(900) {
			files = append(files, File{fmt.Sprint(name, i/perFolder, "/", name, i), random.Int64N(1 << random.IntN(34))})
			bound += FileCost(files[i].Size)
			if i%perFolder == 0 {
				bound += FolderCost
			}
		}
		if image, err := New("TEST", time.Time{}, files); err != nil || image.end*sector > bound {
			t.Fatalf("%d files, %d in a folder, exceed %d bytes: %v", len(files), perFolder, bound, err)
		}
	}
}
