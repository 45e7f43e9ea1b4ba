package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/pdssite/pdssite/internal/wasmbuild"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"pdssite": main})
}

// TestScripts runs the sessions in testdata/script. Beyond the usual commands
// they have `exits STATUS PROGRAM ARG...`, and the condition [corpus] with the
// variable $PDSSITE_CORPUS. Each has a home and a cache folder of its own.
func TestScripts(t *testing.T) {
	corpus := os.Getenv("PDSSITE_CORPUS")
	// A script's home has no Go modules, so the scripts share one compiled engine.
	engines := t.TempDir()
	t.Setenv(wasmbuild.CacheVariable, engines)
	if _, err := wasmbuild.Load(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:                 filepath.Join("..", "..", "testdata", "script"),
		RequireExplicitExec: true,
		UpdateScripts:       os.Getenv("PDSSITE_UPDATE") != "",
		Cmds:                map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Setup: func(env *testscript.Env) error {
			home := filepath.Join(env.WorkDir, ".home")
			for _, name := range []string{"HOME", "XDG_CACHE_HOME", "LocalAppData"} {
				env.Setenv(name, home)
			}
			env.Setenv("PDSSITE_CORPUS", corpus)
			env.Setenv(wasmbuild.CacheVariable, engines)
			return os.Mkdir(home, 0o755)
		},
		Condition: func(condition string) (bool, error) {
			if condition != "corpus" {
				return false, errors.New("unknown condition")
			}
			return corpus != "", nil
		},
	})
}

func exits(script *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		script.Fatalf("usage: exits STATUS PROGRAM ARG...")
	}
	status := 0
	var failure *exec.ExitError
	if err := script.Exec(args[1], args[2:]...); errors.As(err, &failure) {
		status = failure.ExitCode()
	} else {
		script.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		script.Fatalf("exit status %d, want %s", status, args[0])
	}
}
