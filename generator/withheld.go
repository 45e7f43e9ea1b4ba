package generator

import (
	"fmt"
	"io"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/fault"
)

// nameWithheld tells the archivist, and nobody else, what the site leaves out.
func nameWithheld(out io.Writer, a *archive.Archive) {
	const most = 100
	var names strings.Builder
	count := 0
	for file := range a.Withheld() {
		count++
		if count <= most {
			fmt.Fprintf(&names, "  %s\n", fault.Printable(file.Shown()))
		}
	}
	if count > most {
		fmt.Fprintf(&names, "  and %s more\n", wording.Number(count-most))
	}
	if count > 0 {
		fmt.Fprintf(out, "Withheld %s that no label describes:\n%sTo publish such files, name them under also_publish in %s.\n",
			wording.Counted(count, "file"), &names, config.DefaultFile)
	}
}
