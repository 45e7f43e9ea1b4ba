package markup

import (
	"html/template"
	"strings"
	"sync"

	"github.com/klauspost/compress/flate"
)

// PreviewRoom is what previews and the label's tree may take, compressed, of the
// 60 KB of a page with its style and script.
const PreviewRoom = 42_000

// PlainRoom is what they may take before compression, of a page's 500 kB.
const PlainRoom = 300_000

// Section is one preview, rendered.
type Section struct {
	Name, HTML string
}

// Fitting returns how many sections fit, and at least one.
func Fitting(sections []Section, room, plain int) int {
	var meter compressionMeter
	defer meter.close()
	for i, each := range sections {
		plain -= len(each.HTML)
		if plain < 0 || meter.add(each.HTML) > room {
			return max(i, 1)
		}
	}
	return len(sections)
}

// Joined returns the HTML of all the sections.
func Joined(sections []Section) template.HTML {
	if len(sections) == 1 {
		return template.HTML(sections[0].HTML)
	}
	var all strings.Builder
	for _, each := range sections {
		all.WriteString(each.HTML)
	}
	return template.HTML(all.String())
}

var compressors = sync.Pool{New: func() any {
	compressor, _ := flate.NewWriter(nil, 2) // a valid level, and weaker than a web server's
	return compressor
}}

// compressionMeter counts the bytes that text would take on the wire.
type compressionMeter struct {
	compressor *flate.Writer
	size       int
}

func (c *compressionMeter) Write(data []byte) (int, error) {
	c.size += len(data)
	return len(data), nil
}

// add returns the size of all the text so far.
func (c *compressionMeter) add(text string) int {
	if c.compressor == nil {
		c.compressor = compressors.Get().(*flate.Writer)
		c.compressor.Reset(c)
	}
	_, _ = c.compressor.Write([]byte(text)) // counting cannot fail
	_ = c.compressor.Flush()
	return c.size
}

func (c *compressionMeter) close() {
	if c.compressor != nil {
		compressors.Put(c.compressor)
	}
}

// CompressedSize estimates what text takes on the wire.
func CompressedSize(text string) int {
	var meter compressionMeter
	defer meter.close()
	return meter.add(text)
}
