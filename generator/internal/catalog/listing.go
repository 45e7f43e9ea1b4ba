package catalog

import (
	"encoding/json"

	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/internal/layout"
)

// Listing is catalog/index.json. Its URLs are relative to the site's root, so they hold for
// any copy. A portal's are absolute where its links to the member are.
type Listing struct {
	Files   []listed `json:"files"`
	EPNCore []listed `json:"epncore"`
	Columns []column `json:"columns,omitempty"`
	// Sites are a portal's members. Each has its columns in a listing of its own.
	Sites []listedSite `json:"sites,omitempty"`
}

type listed struct {
	URL     string `json:"url"`
	Rows    int    `json:"rows"`
	DataSet string `json:"collection_lid,omitempty"`
	Body    string `json:"body,omitempty"`
	// Site is the member's root, from which relative URLs within the file start.
	Site string `json:"site,omitempty"`
}

type listedSite struct {
	URL string `json:"url"`
	// Catalog is null for a site of format 1, which has none.
	Catalog *string `json:"catalog"`
}

func listingOf(groups []Group, columns *schema) *Listing {
	l := &Listing{}
	for _, group := range groups {
		for _, file := range group.Parquet {
			l.Files = append(l.Files, listed{URL: file.Path, Rows: file.Rows, DataSet: group.LID, Body: file.Body})
		}
		for _, file := range group.EPNCore {
			l.EPNCore = append(l.EPNCore, listed{URL: file.Path, Rows: file.Rows, DataSet: group.LID})
		}
	}
	for place, c := range columns.all {
		l.Columns = append(append(l.Columns, c), c.beside()...)
		if place == len(common)-1 {
			l.Columns = append(l.Columns, column{Name: filesColumn, Type: "struct", List: true}, column{Name: geometryColumn, Type: "geometry"})
		}
	}
	return l
}

// Write adds the listing to a site.
func (l *Listing) Write(write output.WriteFunc) error {
	l.Files, l.EPNCore = append([]listed{}, l.Files...), append([]listed{}, l.EPNCore...) // never null
	data, err := json.MarshalIndent(l, "", " ")
	if err != nil {
		return err
	}
	return write(layout.Catalog, append(data, '\n'))
}

// Join adds the listing of a portal's member, which is nil if the site has none.
func (l *Listing) Join(root string, listing []byte) error {
	if listing == nil {
		l.Sites = append(l.Sites, listedSite{URL: root})
		return nil
	}
	var own Listing
	if err := json.Unmarshal(listing, &own); err != nil {
		return err
	}
	adopt := func(to, files []listed) []listed {
		for _, file := range files {
			file.URL, file.Site = root+file.URL, root
			to = append(to, file)
		}
		return to
	}
	l.Files, l.EPNCore = adopt(l.Files, own.Files), adopt(l.EPNCore, own.EPNCore)
	l.Sites = append(l.Sites, listedSite{root, new(root + layout.Catalog)})
	return nil
}
