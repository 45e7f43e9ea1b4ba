package page

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/search/text"
)

const shownContext = 100

// Context is the view of the list of targets, instruments, hosts and investigations.
type Context struct {
	Frame
	Lists []*Excerpt
}

func (s *Writer) context() error {
	v := &Context{Frame: s.frame(contextPath, "Context")}
	byRole := map[archive.Role][]*archive.Product{}
	for _, product := range s.archive.Products {
		if role, named := s.relatives.Subject(product); named {
			byRole[role] = append(byRole[role], product)
		}
	}
	for _, role := range roles {
		slices.SortStableFunc(byRole[role], func(a, b *archive.Product) int { return cmp.Compare(text.Fold(a.Heading()), text.Fold(b.Heading())) })
		l := list{
			stem: "context/" + string(role), title: roleNames[role].many, noun: strings.ToLower(roleNames[role].one),
			trail: func(f *Frame) []Link { return []Link{{Text: v.Title, URL: f.Root + contextPath}} },
		}
		excerpt, err := s.excerpt(&v.Frame, l, shownContext, byRole[role])
		if err != nil {
			return err
		}
		if excerpt != nil {
			v.Lists = append(v.Lists, excerpt)
		}
	}
	return s.render("context", v)
}
