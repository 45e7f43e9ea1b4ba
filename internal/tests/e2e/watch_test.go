package e2e

import (
	"bufio"
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

func TestWatchingRebuildsReportsNewFindingsAndFollowsALabel(t *testing.T) {
	t.Parallel()
	tab, dir := browser.New(t), t.TempDir()
	program, bundle := filepath.Join(dir, "pdssite.exe"), filepath.Join(dir, "bundle")
	if output, err := exec.Command("go", "build", "-o", program, "../../../cmd/pdssite").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	must(t, demo.Write(t.Context(), bundle, 1))
	var report bytes.Buffer
	serve := exec.CommandContext(t.Context(), program, "serve", filepath.Join(dir, "site"), "--watch", bundle, "--addr",
		"127.0.0.1:0", "--poll")
	serve.Stderr = &report
	stdout, err := serve.StdoutPipe()
	must(t, err)
	must(t, serve.Start())
	root, err := bufio.NewReader(stdout).ReadString('\n')
	must(t, err)
	root = strings.TrimSpace(root)
	tab.Go(root)

	label := filepath.Join(bundle, "bundle_kestrel.xml")
	must(t, os.Remove(filepath.Join(bundle, "document", "user_guide_v1.txt")))
	must(t, os.WriteFile(label+"~", bytes.ReplaceAll(mustRead(t, label), []byte("Orbiter Archive"), []byte("Draft")), 0o666))
	must(t, os.Rename(label+"~", label))
	tab.WaitThroughLoads(`document.querySelector("h1")?.textContent === "Kestrel Mars Draft"`)
	tab.CheckClean(root)

	scan := filepath.Join(bundle, "data_radiometer", "part_0000", "scan_0000001.xml")
	sound := mustRead(t, scan)
	tab.Go(root + layout.ProductPage(lidvid.Split("urn:nasa:pds:kestrel:data_radiometer:scan_0000001::1.0")))
	for _, step := range [][3]string{
		{"</title>", "</oops>", "could not be read"}, {"<version_id>1.0", "<version_id>2.0", "scan_0000001::2.0"}, {"", "", "no such page"},
		{"<title>", "<title>Mended ", "Mended"},
	} {
		if step[0] == "" {
			must(t, os.Remove(scan))
		} else {
			must(t, os.WriteFile(scan, bytes.Replace(sound, []byte(step[0]), []byte(step[1]), 1), 0o666))
		}
		tab.WaitThroughLoads(`document.body?.textContent.includes(` + literal(step[2]) + `)`)
	}

	must(t, serve.Process.Signal(os.Interrupt))
	must(t, serve.Wait())
	_, later, _ := strings.Cut(report.String(), "Watching for changes")
	if !strings.Contains(later, "user_guide_v1.txt is missing") || strings.Contains(later, "model_versions") {
		t.Errorf("after the first build it printed %s", later)
	}
}
