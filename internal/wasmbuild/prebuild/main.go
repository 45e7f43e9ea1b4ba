// Command prebuild compiles the browser's engine into the folder prebuilt, for
// `go build -tags prebuilt` to embed. Run it, without that tag, at the top of
// the source tree.
package main

import (
	"context"
	"fmt"
	"os"

	// The engine is compiled offline, so go must have fetched its modules to run this.
	_ "github.com/pdssite/pdssite/internal/search"
	"github.com/pdssite/pdssite/internal/wasmbuild"
)

func main() {
	engine, err := wasmbuild.Load(context.Background(), nil)
	if err == nil {
		err = engine.Save("prebuilt")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "prebuild:", err)
		os.Exit(1)
	}
	fmt.Printf("prebuilt: the engine is %d bytes gzipped, and %d with all that reads archived files\n", len(engine.Lean), len(engine.Whole))
}
