package read

import (
	"regexp"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// mustBeLabel reports whether the file at hand has no other way to be valid.
func (w *worker) mustBeLabel() bool {
	return w.product.File.Has(archive.MarkNamed) || w.product.File.Extension() == ".lblx"
}

func (w *worker) reportForeign(rootName string) {
	w.product.State = archive.Foreign
	w.report(validate.Foreign(rootName, w.mustBeLabel()))
}

// reportBroken reports a file that cannot be parsed. With no sign that it was
// meant as a label, it may as well be damaged data, which is less grave.
func (w *worker) reportBroken(data []byte, fault finding.Finding) {
	text := label.Text(data)
	signs := w.product.Class != "" || strings.Contains(text, label.PDS) || strings.Contains(text, "<logical_identifier")
	if signs || w.mustBeLabel() && validate.IsLabelName(w.product.File.Name()) {
		w.product.State = archive.Broken
		w.salvage(text)
	} else {
		w.product.State = archive.Foreign
		fault = validate.NoSignOfLabel(fault, w.mustBeLabel())
	}
	w.report(fault)
}

var salvageable = regexp.MustCompile(`<(?:[\w.-]+:)?(logical_identifier|file_name|directory_path_name)>([^<]*)<`)

// salvage finds the identifier and the files in a broken label, so that its one
// fault does not also show as a missing member and as files without a label.
func (w *worker) salvage(text string) {
	name, folder := "", w.product.File.Folder
	for _, match := range salvageable.FindAllStringSubmatch(text[:min(len(text), 16*headSize)], -1) {
		path := strings.TrimSpace(match[2])
		switch match[1] {
		case "logical_identifier":
			if w.facts.SalvagedLID == "" {
				w.facts.SalvagedLID = path
			}
			continue
		case "file_name":
			name = path
		default:
			path += "/" + name
		}
		if file := folder.Find(path).File; file != nil {
			file.Mark(archive.MarkMentioned)
		}
	}
}
