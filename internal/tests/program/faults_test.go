//go:build unix

package program

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

const everything = "api/search/1/products?limit=1000&fields=lidvid"

func answer(t *testing.T, site string) string {
	t.Helper()
	return pdssite(t, 0, "query", site, everything, "--accept", "text/csv")
}

// release is a bundle, with the site that an undisturbed build makes of it.
type release struct {
	bundle, answer string
	files          map[string][]byte
}

// releases returns a small and a larger release of one bundle, and a site of the first.
func releases(t *testing.T) (pair [2]release, site string) {
	for i := 1; i >= 0; i-- {
		pair[i].bundle, site = example(t, 4, nil)
		if i == 1 {
			must(t, demo.Extend(t.Context(), pair[i].bundle, 4, 10))
		}
		pdssite(t, 0, "build", pair[i].bundle, "-o", site)
		pair[i].answer, pair[i].files = answer(t, site), contents(t, site)
	}
	return pair, site
}

// expectWorking allows any mix of two releases in which each file is whole.
func expectWorking(t *testing.T, site string, pair [2]release) {
	t.Helper()
	for name, data := range contents(t, site) {
		if strings.HasPrefix(name, ".pdssite-update/") {
			continue
		}
		if len(data) == 0 || !bytes.Equal(data, pair[0].files[name]) && !bytes.Equal(data, pair[1].files[name]) {
			t.Errorf("%s is of neither release", name)
		}
	}
	crawl.Links(t, site)
	if got := answer(t, site); got != pair[0].answer && got != pair[1].answer {
		t.Errorf("the answer is of neither release:\n%s", got)
	}
}

func expectNextBuildToSucceed(t *testing.T, site string, next release) {
	t.Helper()
	pdssite(t, 0, "build", next.bundle, "-o", site, "--allow-removal")
	pdssite(t, 0, "verify", site)
	expectSame(t, contents(t, site), next.files)
	crawl.Site(t, site)
}

// interruptAt interrupts a build once a path appears, and returns its exit status.
func interruptAt(t *testing.T, cmd *exec.Cmd, path string) int {
	must(t, cmd.Start())
	ended := make(chan bool, 1)
	go func() { ended <- cmd.Wait() == nil }()
	for len(ended) == 0 && !exists(path) {
		time.Sleep(20 * time.Microsecond)
	}
	_ = cmd.Process.Signal(os.Interrupt) // it may have ended
	<-ended
	return cmd.ProcessState.ExitCode()
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// fatalStage makes this test program a build of its first argument into its second, which is killed at the stage so named.
const fatalStage = "PDSSITE_TEST_FATAL_STAGE"

func init() {
	fatal := os.Getenv(fatalStage)
	if fatal == "" {
		return
	}
	source := generator.Source{Inputs: os.Args[1:2], Progress: func(stage string, _, _ int) {
		if stage == fatal {
			_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
			select {}
		}
	}}
	_, err := generator.Build(context.Background(), generator.BuildOptions{Source: source, Output: os.Args[2]})
	log.Fatalf("the build never came to %q: %v", fatal, err)
}

// The tests of package output cover every step from the commit on.
func TestKilledBuildsLeaveTheOldSiteAndNoLitter(t *testing.T) {
	pair, site := releases(t)
	temporary, cache := t.TempDir(), t.TempDir()
	for _, stage := range []string{"Checking labels", "Relating products", "Writing pages", "Writing the index and lists"} {
		cmd := exec.Command(os.Args[0], pair[1].bundle, site)
		cmd.Env = append(command(t).Env, fatalStage+"="+stage, "TMPDIR="+temporary, "PDSSITE_BUILD_CACHE="+cache)
		finish(t, -1, cmd)
		left := contents(t, site)
		maps.DeleteFunc(left, func(name string, _ []byte) bool { return strings.HasPrefix(name, ".pdssite-update/") })
		expectSame(t, left, pair[0].files)
		if drafts, _ := filepath.Glob(filepath.Join(cache, "*", "next-*")); len(drafts) > 1 {
			t.Errorf("files pile up in the cache: %v", drafts)
		}
	}
	for name, data := range contents(t, temporary) {
		if len(data) > 0 { // another goroutine may be between making a file and unlinking it
			t.Errorf("the temporary file %s is left", name)
		}
	}
	next := command(t, "build", pair[1].bundle, "-o", site)
	next.Env = append(next.Env, "PDSSITE_BUILD_CACHE="+cache)
	finish(t, 0, next)
	expectSame(t, contents(t, site), pair[1].files)
}

func TestCtrlCLeavesTheOldSite(t *testing.T) {
	pair, site := releases(t)
	large, _ := example(t, 100, nil)
	if status := interruptAt(t, command(t, "build", large, "-o", site), filepath.Join(site, ".pdssite-update")); status != 130 {
		t.Errorf("exit status %d", status)
	}
	pdssite(t, 0, "verify", site)
	expectSame(t, contents(t, site), pair[0].files)
	expectNextBuildToSucceed(t, site, pair[1])
}

func TestFullDiskLeavesTheOldSite(t *testing.T) {
	pair, _ := releases(t)
	disk := t.TempDir()
	site := filepath.Join(disk, "site")
	large, _ := example(t, 8, map[string]string{"large.dat": strings.Repeat("x", 20<<20)})
	cmd, cause := command(t, "build", large, "-o", site), "no space left"
	if exec.Command("mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", disk).Run() == nil {
		t.Cleanup(func() { must(t, exec.Command("umount", disk).Run()) })
	} else {
		// Where no small disk can be had, writes fail at a limit on files' sizes.
		cmd.Path, cmd.Args, cause = "/bin/sh", append([]string{"sh", "-c", `ulimit -f 8192 && exec "$@"`, "sh"}, cmd.Args...), "file too large"
	}
	pdssite(t, 0, "build", pair[0].bundle, "-o", site)
	expect(t, finish(t, 3, cmd), cause)
	pdssite(t, 0, "verify", site)
	expectSame(t, contents(t, site), pair[0].files)
	expectNextBuildToSucceed(t, site, pair[1])
}

func TestBuildsIntoOneFolderTakeTurns(t *testing.T) {
	pair, site := releases(t)
	options := generator.BuildOptions{Source: generator.Source{Inputs: []string{pair[1].bundle}}, Output: site}
	err := duringBuild(t, options, func() {
		expect(t, pdssite(t, 1, "build", pair[0].bundle, "-o", site), "another pdssite is writing")
	})
	must(t, err)
	pdssite(t, 0, "verify", site)

	for range 3 {
		builds := []*exec.Cmd{
			command(t, "build", pair[0].bundle, "-o", site, "--allow-removal"),
			command(t, "build", pair[1].bundle, "-o", site),
		}
		for _, cmd := range builds {
			cmd.Stderr = new(strings.Builder)
			must(t, cmd.Start())
		}
		for _, cmd := range builds {
			if cmd.Wait() != nil {
				expect(t, fmt.Sprint(cmd.Stderr), "another pdssite is writing")
			}
		}
		pdssite(t, 0, "verify", site)
		expectWorking(t, site, pair)
	}
	expectNextBuildToSucceed(t, site, pair[0])
}

// duringBuild acts once the input has been checked, and before it is copied.
func duringBuild(t *testing.T, options generator.BuildOptions, act func()) error {
	t.Setenv("PDSSITE_BUILD_CACHE", "off")
	acted := false
	options.Progress = func(stage string, _, _ int) {
		if stage == "Writing pages" && !acted {
			acted = true
			act()
		}
	}
	_, err := generator.Build(t.Context(), options)
	if !acted {
		t.Fatalf("the build never came to that stage: %v", err)
	}
	return err
}

func TestFileThatChangesDuringTheBuildIsNotPublished(t *testing.T) {
	pair, site := releases(t)
	const name = "data_radiometer/collection_data_radiometer.csv"
	bundle := pair[1].bundle
	original := read(t, bundle, name)
	for _, linked := range []bool{false, true} {
		for _, change := range []func(){
			func() { write(t, bundle, name, strings.ToUpper(original)) },
			func() { must(t, os.Remove(filepath.Join(bundle, name))) },
		} {
			err := duringBuild(t, generator.BuildOptions{Source: generator.Source{Inputs: []string{bundle}}, Output: site, LinkData: linked}, change)
			expect(t, fmt.Sprint(linked, err), filepath.Base(name), "changed during the build")
			expectSame(t, contents(t, site), pair[0].files)
			write(t, bundle, name, original)
		}
	}
	expectNextBuildToSucceed(t, site, pair[1])
}

func TestUnreadableFilesDoNotStopTheRest(t *testing.T) {
	bundle, site := built(t, 4, map[string]string{"notes.txt": "unlabelled"})
	whole := release{bundle: bundle, files: contents(t, site)}
	hidden := []string{"notes.txt", "data_radiometer/part_0000/scan_0000001.tab", "document/user_guide_v1.xml", "data_camera/part_0000"}
	must(t, os.RemoveAll(site)) // or its copies would stand in
	cmd := command(t, "build", bundle, "-o", site)
	if os.Geteuid() == 0 { // who can read anything
		const nobody = 65534
		finish(t, 0, exec.Command("chown", "-R", fmt.Sprint(nobody), filepath.Dir(filepath.Dir(site)), filepath.Join(scratch, "engines")))
		cmd.Dir, cmd.SysProcAttr = bundle, &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	setModes := func(mode os.FileMode) {
		for _, name := range hidden {
			must(t, os.Chmod(filepath.Join(bundle, name), mode))
		}
	}
	setModes(0)
	output := finish(t, 0, cmd)
	setModes(0o755)
	for _, name := range hidden {
		expect(t, output+read(t, site, "validation/report.json"), filepath.Base(name))
	}
	pdssite(t, 0, "verify", site)
	crawl.Site(t, site)
	expect(t, answer(t, site), "scan_0000001", "spectrum_0000004")
	expectNextBuildToSucceed(t, site, whole)
}

func TestSymlinksPublishNothingFromOutside(t *testing.T) {
	const secret = "kept outside the input"
	bundle, site := example(t, 4, nil)
	outside, labelled := t.TempDir(), "document/user_guide_v2.txt"
	write(t, outside, "secret.txt", secret)
	must(t, os.Remove(filepath.Join(bundle, labelled)))
	links := map[string]string{
		labelled: filepath.Join(outside, "secret.txt"), "label.xml": filepath.Join(outside, "secret.txt"),
		"outside": outside, "above": "..", "document/loop": "..", "itself": "itself", "dangling": "nowhere",
	}
	for name, target := range links {
		must(t, os.Symlink(target, filepath.Join(bundle, name)))
	}
	alias := filepath.Join(t.TempDir(), "alias")
	must(t, os.Symlink(bundle, alias))
	for _, how := range []string{"link", "copy"} {
		must(t, os.RemoveAll(site))
		pdssite(t, 0, "build", alias, "-o", site, "--data", how)
		for name, data := range contents(t, site) {
			if bytes.Contains(data, []byte(secret)) {
				t.Errorf("%s has text from outside the input", name)
			}
		}
		pdssite(t, 0, "verify", site)
		crawl.Site(t, site)
		expect(t, answer(t, site), "spectrum_0000004")
	}
	report := pdssite(t, 1, "validate", alias, "--format", "json")
	for name := range links {
		expect(t, report, name)
	}
}
