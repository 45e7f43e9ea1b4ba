package program

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
)

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	shownFailure = regexp.MustCompile(`(?m)^(error|pdssite): `)
)

// Each command of the manual's walk-through must print the lines that follow it, and fail only where they show that.
func TestTheWalkThroughDoesWhatItShows(t *testing.T) {
	t.Parallel()
	for _, tool := range []string{"sh", "patch"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("the walk-through needs %s", tool)
		}
	}
	session := "\n"
	for _, block := range consoleBlock.FindAllStringSubmatch(read(t, "../../../docs", "walkthrough.md"), -1) {
		session += block[1]
	}
	dir := t.TempDir()
	environment := append(command(t).Env, "PATH="+scratch+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, step := range strings.Split(session, "\n$ ")[1:] {
		line, shown, _ := strings.Cut(strings.TrimSpace(step), "\n")
		shell := exec.Command("sh", "-c", line)
		shell.Dir, shell.Env = dir, environment
		status := 0
		if shownFailure.MatchString(shown) {
			status = 1
		}
		expect(t, finish(t, status, shell), strings.Split(shown, "\n")...)
	}
	expect(t, read(t, dir, "review/index.html"), "peer review")
	expect(t, read(t, dir, "site/changes/index.html"), "image_0000242")
}
