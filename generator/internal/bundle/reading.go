package bundle

import (
	"io"
	"sync/atomic"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// reading is what the workers of the first phase share.
type reading struct {
	Options
	archive        *Archive
	contexts       contextLists
	skippedOutside atomic.Bool
}

func newReading(options Options, archive *Archive) (*reading, error) {
	return &reading{Options: options, archive: archive}, nil
}

// unchecked ends with the schemas, so that a report's last line is about them.
func (r *reading) unchecked() []string {
	var sentences []string
	if r.NoContent {
		sentences = append(sentences, "Data files were not read: leave out --no-content to check them.")
	} else if r.skippedOutside.Load() {
		sentences = append(sentences, "Files outside a label's own folder were not read: give a folder that holds them as the input.")
	}
	return append(sentences, "The content of tables and arrays was not checked.", "Labels were not checked against their XSD and Schematron schemas.")
}

func (w *worker) checkSchemas(*label.Document) {}

// checkContent checks what a File_Area or Document_File describes. data reads
// forward through the checksum, and is nil where the file is not to be read;
// size is -1 for an absent file. A finding without a Line is about that file.
func (w *worker) checkContent(area *label.Node, data io.Reader, size int64, file string) {
	// content.Check(area, data, size, w.reportIn(file))
}
