package content

import (
	"bytes"
	"context"
	"io"
	"maps"
	"regexp"
	"slices"
	"sync"

	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/model"
	"github.com/pdfcpu/pdfcpu/pkg/pdfcpu/types"
)

// maxParsedPDF bounds the files that pdfcpu sees, since it holds them in memory.
// Of a larger one only the claim is checked.
const maxParsedPDF = 32 << 20

var claimPattern = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`pdfaid:(part|conformance)(?:\s[^<>=]*=[^<>]*>|\s*>|\s*=\s*["'])\s*(\w)`)
})

// claim is what a file's XMP metadata say of it, as "1" and "B".
type claim struct{ part, level string }

func (c *claim) find(data []byte) {
	if !bytes.Contains(data, []byte("pdfaid:")) {
		return
	}
	for _, match := range claimPattern().FindAllSubmatch(data, -1) {
		if string(match[1]) == "part" {
			c.part = string(match[2])
		} else {
			c.level = string(bytes.ToLower(match[2]))
		}
	}
}

func (c *claim) problem() string {
	switch {
	case c.part == "":
		return "its metadata do not claim PDF/A"
	case c.part != "1" || c.level != "a" && c.level != "b":
		return "it claims PDF/A-" + c.part + c.level
	}
	return ""
}

func (c *Checker) pdfProblem(length int64) (problem string) {
	if !hasPrefix(c.head(length), "%PDF-") {
		return c.wrongStart(length)
	}
	if length > maxParsedPDF {
		problem = c.scanClaim(length).problem()
	} else {
		data := make([]byte, length)
		n, _ := io.ReadFull(&c.stream, data) // the stream keeps any error
		problem = parsedPDFProblem(data[:n])
	}
	c.SawPDF = c.SawPDF || problem == ""
	return problem
}

// scanClaim can do without parsing, since PDF/A-1 forbids compressed metadata.
func (c *Checker) scanClaim(length int64) *claim {
	const window, overlap = 32 << 10, 512
	found := &claim{}
	for end := c.stream.Position() + length; ; c.stream.Advance(window - overlap) {
		ahead := c.stream.Peek(window)
		ahead = ahead[:min(int64(len(ahead)), window, end-c.stream.Position())]
		found.find(ahead)
		if len(ahead) < window {
			return found
		}
	}
}

func parsedPDFProblem(data []byte) (problem string) {
	defer func() {
		if recover() != nil {
			problem = "its structure is damaged"
		}
	}()
	// A stateless configuration neither reads nor writes the user's folders.
	settings := model.NewStatelessConfiguration()
	settings.Offline, settings.Limits.MaxDecodeBytes, settings.Limits.MaxStreamBytes = true, maxParsedPDF, maxParsedPDF
	settings.Limits.MaxObjectCount, settings.Limits.MaxXRefEntries = 1_000_000, 1_000_000
	pdf, err := pdfcpu.Read(context.Background(), bytes.NewReader(data), settings)
	if err != nil {
		return "it cannot be read (" + show([]byte(err.Error())) + ")"
	}
	catalog, err := pdf.Catalog()
	if err != nil {
		return "it has no catalog"
	}
	var claimed claim
	if metadata, _, err := pdf.DereferenceStreamDict(catalog["Metadata"]); err == nil && metadata != nil &&
		metadata.DecodeWithLimit(maxParsedPDF) == nil {
		claimed.find(metadata.Content)
	}
	switch names, _ := pdf.DereferenceDict(catalog["Names"]); {
	case pdf.Encrypt != nil:
		return "it is encrypted"
	case claimed.problem() != "":
		return claimed.problem()
	case names["EmbeddedFiles"] != nil:
		return "it has attachments"
	case catalog["OCProperties"] != nil:
		return "it has optional content"
	}
	for _, number := range slices.Sorted(maps.Keys(pdf.Table)) {
		if entry := pdf.Table[number]; entry != nil && !entry.Free {
			if problem := forbiddenObject(entry.Object); problem != "" {
				return problem
			}
		}
	}
	return ""
}

// forbiddenObject names what PDF/A-1 forbids wherever it stands.
func forbiddenObject(object types.Object) string {
	switch object := object.(type) {
	case types.Dict:
		action := object.NameEntry("S")
		if action != nil && slices.Contains([]string{"JavaScript", "Launch", "Sound", "Movie", "ResetForm", "ImportData"}, *action) {
			return "it has a " + *action + " action"
		}
	case types.StreamDict:
		for _, filter := range object.FilterPipeline {
			if filter.Name == "LZWDecode" || filter.Name == "JPXDecode" {
				return "it has a stream that needs " + filter.Name
			}
		}
	}
	return ""
}
