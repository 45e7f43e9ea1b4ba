package page

// Application is the view of a page that is worked by the engine.
type Application struct {
	Frame
	// Settings is data for the page's script.
	Settings SearchSettings
}

// SearchSettings are the fields that an archivist chose for the search page.
type SearchSettings struct {
	Facets  []string `json:"facets,omitempty"`
	Columns []string `json:"columns,omitempty"`
}

func (s *Writer) applications() error {
	for _, each := range []struct{ name, path, title string }{
		{"search", searchPath, "Search"}, {"pdap", pdapPath, "PDAP request"}, {"resolve", resolvePath, "Find an identifier"},
	} {
		v := &Application{Frame: s.frame(each.path, each.title), Settings: s.Theme.Search}
		v.Script, v.Searches, v.OwnSearch = each.name, true, each.path == searchPath
		if err := s.render(each.name, v); err != nil {
			return err
		}
	}
	return nil
}
