package generator

import (
	"fmt"
	"io"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/report"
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
		fmt.Fprintf(&names, "  and %s more\n", report.Number(int64(count-most)))
	}
	if count > 0 {
		fmt.Fprintf(out, "Withheld %s that no label describes:\n%sTo publish such files, name them under also_publish in %s.\n",
			report.Counted(count, "file"), &names, config.DefaultFile)
	}
}
