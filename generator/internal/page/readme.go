package page

import (
	"bytes"
	"html/template"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/page/markup"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/charset"
)

// maxReadme is how much of a readme the home page shows.
const maxReadme = 64 << 10

// readme renders the text file that a bundle's label describes, or else one
// called readme beside the label.
func (s *Writer) readme(f *Frame, folder string, described []archive.File) (template.HTML, error) {
	var found *archive.InputFile
	for file := range s.archive.Files() {
		if slices.ContainsFunc(described, func(d archive.File) bool { return d.Area == "File_Area_Text" && d.Path == file.Path }) {
			found = &file
			break
		}
		if found == nil && path.Dir(file.Path) == folder && isReadmeName(path.Base(file.Path)) {
			found = &file
		}
	}
	if found == nil {
		return "", nil
	}
	file, err := found.Open()
	if err != nil {
		return "", nil //nolint:nilerr // a finding says why it cannot be read
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxReadme))
	if err != nil {
		return "", err
	}
	if cut := bytes.LastIndexByte(data, '\n'); found.Size > maxReadme && cut > 0 {
		data = data[:cut] // not within a character
	}
	source := charset.File(data)
	source = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source)
	if found.Size > maxReadme {
		source += "\n\n[Read the rest](" + layout.Escape(path.Base(found.Path)) + ")"
	}
	return markup.Markdown{TopHeading: 3, Resolve: func(relative string) string {
		if target, present := s.archive.File(path.Join(path.Dir(found.Path), relative)); present {
			return f.file(target.Path)
		}
		return ""
	}}.Render(source)
}

func isReadmeName(name string) bool {
	name = strings.ToLower(name)
	return strings.HasPrefix(name, "readme") && slices.Contains([]string{"", ".txt", ".md"}, path.Ext(name))
}
