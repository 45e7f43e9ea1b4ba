package nasa

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"strconv"
)

type xmlStyle struct {
	w       *bufio.Writer
	encoder *xml.Encoder
	open    []xml.StartElement
}

// start opens an element whose attributes' names and values alternate. Only the
// writer can fail, here and below, and it keeps its error.
func (s *xmlStyle) start(name string, attributes ...string) {
	element := xml.StartElement{Name: xml.Name{Local: name}}
	for i := 0; i < len(attributes); i += 2 {
		element.Attr = append(element.Attr, xml.Attr{Name: xml.Name{Local: attributes[i]}, Value: attributes[i+1]})
	}
	s.open = append(s.open, element)
	_ = s.encoder.EncodeToken(element)
}

// closeTo ends elements until so many are open.
func (s *xmlStyle) closeTo(depth int) {
	for ; len(s.open) > depth; s.open = s.open[:len(s.open)-1] {
		_ = s.encoder.EncodeToken(s.open[len(s.open)-1].End())
	}
}

func (s *xmlStyle) element(name string, value any) {
	_ = s.encoder.EncodeElement(value, xml.StartElement{Name: xml.Name{Local: name}})
}

func (s *xmlStyle) head(configuration, parameters []setting) {
	fmt.Fprint(s.w, xml.Header)
	s.encoder = xml.NewEncoder(s.w)
	s.encoder.Indent("", "  ")
	s.start("validateReport")
	s.settings("configuration", configuration)
	s.settings("parameters", parameters)
}

func (s *xmlStyle) settings(name string, settings []setting) {
	s.start(name)
	for _, each := range settings {
		s.element(each.name, each.value)
	}
	s.closeTo(1)
}

func (s *xmlStyle) section(title string) {
	s.closeTo(1)
	s.start(nameOf(title))
}

func (s *xmlStyle) entry(e entry) {
	s.start("label", "lidvid", e.lidvid, "status", e.status, "target", e.target)
	s.start("dataContents")
	for _, c := range e.contents {
		s.start("dataFile", "uri", c.DataFile)
		s.element("message", c.Messages)
		s.closeTo(4)
	}
	s.closeTo(3)
	s.element("fragments", "")
	s.start("messages")
	s.element("message", e.messages)
	s.closeTo(2)
}

func (s *xmlStyle) foot(sum summary) {
	s.closeTo(1)
	s.start("summary")
	s.start("messageTypes")
	for _, name := range sum.sortedTypes() {
		s.start("messageType", "total", strconv.FormatInt(sum.types[name], 10))
		_ = s.encoder.EncodeToken(xml.CharData(name))
		s.closeTo(3)
	}
	s.closeTo(2)
	s.element("totalProducts", sum.products.total())
	s.element("totalErrors", sum.errors)
	s.element("totalWarnings", sum.warnings)
	write := func(word string, count int) { s.element(word, count) }
	s.start("productValidation")
	sum.products.each(write)
	s.closeTo(2)
	s.start("referentialIntegrity")
	sum.checks.each(write)
	s.closeTo(0)
	_ = s.encoder.Flush()
	fmt.Fprintln(s.w)
}
