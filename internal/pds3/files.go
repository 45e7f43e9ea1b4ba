package pds3

import (
	"cmp"
	"errors"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/pds3/odl"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The areas of files that a label only points to. Others may point to them too, and they may be labels themselves.
const (
	FormatArea    = "File_Area_Format"
	ReferenceArea = "File_Area_Reference"
)

const dataArea = "File_Area_Data"

// maxNesting is how deep format files may include one another.
const maxNesting = 8

// pathOf reads a file's name, which may follow a directory as VMS writes one: [DATA.ORBIT1]NAME.TAB.
func pathOf(name string) string {
	name = strings.ReplaceAll(label.Collapse(name), `\`, "/")
	if folders, rest, closed := strings.Cut(name, "]"); closed && strings.HasPrefix(name, "[") {
		name = path.Join(strings.ReplaceAll(strings.Trim(folders[1:], "."), ".", "/"), rest)
	}
	return withoutVersion(name)
}

// locate returns the path as written for a file that is not there.
func (t *translator) locate(name, folder string) (path string, found bool) {
	if at, _, found := t.Find(pathOf(name), folder); found {
		return at, true
	}
	return pathOf(name), false
}

// area returns that of a file, which the first statement to name it makes.
func (t *translator) area(kind, path string, line int) *label.Node {
	if area := t.byPath[path]; area != nil {
		return area
	}
	area := t.node(kind, line)
	if kind == "Document_File" {
		t.set(area, "file_name", path)
	} else {
		t.set(t.add(area, "File"), "file_name", path)
	}
	t.areas, t.byPath[path] = append(t.areas, area), area
	return area
}

// dataPaths returns the label's own path, and then those of the files that it describes.
func (t *translator) dataPaths() []string {
	paths := []string{t.Name}
	for _, area := range t.areas {
		if area.Name != FormatArea && area.Name != ReferenceArea {
			paths = append(paths, cmp.Or(area.Get("file_name"), area.Get("File", "file_name")))
		}
	}
	return paths
}

func isInclusion(s *odl.Statement) bool {
	return strings.HasPrefix(s.Name, "^") && strings.HasSuffix(s.Name, "STRUCTURE") && len(s.Values) > 0
}

// include puts the statements of each format file after the pointer to it. It returns why any is left out.
func (t *translator) include(block *odl.Statement, nesting int) (lacking string) {
	var all []*odl.Statement
	if !slices.ContainsFunc(block.Children, func(s *odl.Statement) bool { return s.IsBlock || isInclusion(s) }) {
		return ""
	}
	for _, s := range block.Children {
		all = append(all, s)
		if s.IsBlock {
			lacking = cmp.Or(t.include(s, nesting), lacking)
		} else if isInclusion(s) {
			format, why := t.readFormat(s, nesting)
			if format != nil {
				if block != t.top && kindOf(block.Name) != "FILE" {
					unwrap(format)
				}
				why = t.include(format, nesting+1)
				all = append(all, format.Children...)
			}
			lacking = cmp.Or(lacking, why)
		}
	}
	block.Children = all
	if lacking != "" {
		t.incomplete[block] = lacking
	}
	return lacking
}

func (t *translator) readFormat(pointer *odl.Statement, nesting int) (format *odl.Statement, lacking string) {
	name := pointer.Values[0].Text
	at, found := t.locate(name, "LABEL")
	t.area(FormatArea, at, pointer.Line)
	if !found {
		return nil, "its format file " + name + " is neither beside the label nor in a LABEL folder of the input"
	}
	var parsed *odl.Label
	err := errors.New("format files include one another more than 8 deep, or have more than 8 MiB together")
	if nesting < maxNesting && t.included <= odl.MaxSize {
		parsed, err = t.parseFile(at)
	}
	if err != nil {
		if !t.toldOfFormat { // a loop would repeat it many times
			t.fault(Definition, pointer.Line, "correct that file", "the format file %s cannot be read: %v", name, err)
		}
		t.toldOfFormat = true
		return nil, "its format file " + name + " cannot be read"
	}
	format = &parsed.Statement
	moveTo(format, pointer.Line)
	return format, ""
}

// unwrap takes the columns out of the object in which early format files have them.
func unwrap(format *odl.Statement) {
	at := slices.IndexFunc(format.Children, func(s *odl.Statement) bool { return s.IsBlock })
	if at >= 0 && slices.Contains([]string{"STRUCTURE", "TABLE"}, kindOf(format.Children[at].Name)) {
		format.Children = slices.Replace(format.Children, at, at+1, format.Children[at].Children...)
	}
}

func (t *translator) parseFile(path string) (*odl.Label, error) {
	t.included += 1024 // so that the smallest files count too
	file, err := t.Open(path)
	if err != nil {
		return nil, errors.New("it could not be opened")
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, odl.MaxSize+1))
	if err != nil {
		return nil, errors.New("it could not be read to its end")
	}
	t.included += len(text)
	return odl.Parse(text)
}

// moveTo gives included statements a line of the label itself.
func moveTo(s *odl.Statement, line int) {
	s.Line = line
	for _, child := range s.Children {
		moveTo(child, line)
	}
}

// describeMentions lists the files that pointers name without describing them, such as catalogue files.
func (t *translator) describeMentions(block *odl.Statement) {
	for _, s := range block.Children {
		if s.IsBlock {
			t.describeMentions(s)
		}
		if !strings.HasPrefix(s.Name, "^") || t.placed[s] || isInclusion(s) {
			continue
		}
		for _, name := range filesOf(s) {
			folder := "DOCUMENT"
			if IsLabelName(name) {
				folder = "CATALOG"
			}
			at, _ := t.locate(name, folder)
			t.area(ReferenceArea, at, s.Line)
		}
	}
}

// filesOf returns those of a pointer's values that are no offsets.
func filesOf(pointer *odl.Statement) (names []string) {
	for _, value := range pointer.Values {
		if _, isOffset := odl.Integer(value.Text); !odl.IsNone(value.Text) && (!isOffset || value.Quoted) {
			names = append(names, value.Text)
		}
	}
	return names
}
