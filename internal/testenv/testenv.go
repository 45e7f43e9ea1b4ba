// Package testenv finds what some tests need beyond Go, and skips them with a
// message where it is missing.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// Corpus returns a path within the folder of real archives and official
// schemas that PDSSITE_CORPUS names.
func Corpus(t testing.TB, elements ...string) string {
	t.Helper()
	root := os.Getenv("PDSSITE_CORPUS")
	if root == "" {
		t.Skip("set PDSSITE_CORPUS to a folder of real archives to run this test")
	}
	path := filepath.Join(append([]string{root}, elements...)...)
	if _, err := os.Stat(path); err != nil {
		t.Fatalf("PDSSITE_CORPUS is incomplete: %v", err)
	}
	return path
}

// Program returns the path of the first of the named programs that is installed.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skipf("install %s to run this test", names[0])
	return ""
}
