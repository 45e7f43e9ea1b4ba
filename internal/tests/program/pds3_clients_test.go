//go:build clients

package program

import (
	"os"
	"os/exec"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv"
)

func TestClientPdrReadsTheSameValuesFromPDS3(t *testing.T) {
	python := os.Getenv("PDSSITE_PYTHON")
	if python == "" {
		t.Skip("set PDSSITE_PYTHON to a Python that has pdr to run this test")
	}
	program := command(t)
	script := exec.Command(python, "-P", "testdata/pds3_pdr.py", program.Path, testenv.Corpus(t, "pds3"))
	script.Env = program.Env
	t.Log(finish(t, 0, script))
}
