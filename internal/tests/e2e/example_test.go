package e2e

import (
	"context"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/demo"
	"github.com/pdssite/pdssite/internal/testenv"
)

// scratch holds what tests share, until the last has ended.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "pdssite-e2e-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
}

// buildExample writes the example bundle into dir, and its site beside it.
func buildExample(dir string, products int) (site string, err error) {
	ctx, bundle, site := context.Background(), filepath.Join(dir, "bundle"), filepath.Join(dir, "site")
	if err := demo.Write(ctx, bundle, products); err != nil {
		return "", err
	}
	_, err = generator.Build(ctx, generator.BuildOptions{Source: generator.Source{Inputs: []string{bundle}}, Output: site, LinkData: true})
	return site, err
}

var buildSharedExample = sync.OnceValues(func() (string, error) { return buildExample(scratch, demo.DefaultProducts) })

// exampleSite returns the site of the example bundle, which no test may change.
func exampleSite(t *testing.T) string {
	t.Helper()
	dir, err := buildSharedExample()
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

var sharedReal struct {
	sync.Once
	err error
}

// realSite returns one site of all the real bundles, which no test may change.
func realSite(t *testing.T) string {
	t.Helper()
	inputs, err := filepath.Glob(filepath.Join(testenv.Corpus(t, "bundles"), "*"))
	must(t, err)
	source, site := generator.Source{Inputs: inputs, Schemas: []string{testenv.Corpus(t, "schemas")}}, filepath.Join(scratch, "real")
	sharedReal.Do(func() {
		_, sharedReal.err = generator.Build(context.Background(), generator.BuildOptions{Source: source, Output: site})
	})
	must(t, sharedReal.err)
	return site
}
