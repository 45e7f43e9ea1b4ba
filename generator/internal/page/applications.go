package page

import "github.com/pdssite/pdssite/internal/search/shard"

// Application is the view of a page that is worked by the engine.
type Application struct {
	Frame
	// Settings is data for the page's script.
	Settings SearchSettings
}

// SearchSettings are what an archivist chose for the search page, and a portal's members.
type SearchSettings struct {
	Facets  []string     `json:"facets,omitempty"`
	Columns []string     `json:"columns,omitempty"`
	Maps    []BaseImage  `json:"maps,omitempty"`
	Members []MemberName `json:"members,omitempty"`
}

// BaseImage is a config.Map, whose image is a path in the site.
type BaseImage struct {
	Target string  `json:"target"`
	Image  string  `json:"image"`
	Centre float64 `json:"centre"`
	Credit string  `json:"credit,omitempty"`
}

// MemberName gives the title of the site at a root.
type MemberName struct {
	Root   string `json:"root"`
	Title  string `json:"title"`
	Review bool   `json:"review,omitempty"`
}

func (s *Writer) scriptSettings() SearchSettings {
	settings := s.Theme.Search
	for _, member := range s.About.Members {
		settings.Members = append(settings.Members, MemberName{member.Root, member.Title, member.Status == shard.InReview})
	}
	return settings
}

// Applications writes the pages that the engine works.
func (s *Writer) Applications() error {
	for _, each := range []struct{ name, path, title string }{
		{"search", searchPath, "Search"}, {"pdap", pdapPath, "PDAP request"}, {"resolve", resolvePath, "Find an identifier"},
	} {
		v := &Application{Frame: s.frame(each.path, each.title), Settings: s.scriptSettings()}
		v.Script, v.Searches, v.OwnSearch = each.name, true, each.path == searchPath
		if err := s.render(each.name, v); err != nil {
			return err
		}
	}
	return nil
}
