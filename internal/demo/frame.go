package demo

import (
	"fmt"
	"slices"
	"strings"
)

// collection is the facts of a collection's label.
type collection struct {
	Name, Title, Type, Description string
	Version                        string
	// Instrument and Levels are those of the observations in it.
	Instrument *subject
	Levels     []string
	Records    int
	File       file
	inventory  []byte
}

func (c *collection) list(status, lidvid string) {
	c.inventory = fmt.Appendf(c.inventory, "%s,%s\r\n", status, lidvid)
	c.Records++
}

// guide is the facts of one version of the user guide's label.
type guide struct {
	Version, Date, Change string
	File                  file
	// History has the versions up to this one.
	History []guide
}

var guides = []guide{
	{Version: "1.0", Date: "2019-06-01", Change: "First release."},
	{Version: "2.0", Date: "2022-03-01", Change: "Adds the known issues."},
}

func emptyCollections() []*collection {
	return []*collection{
		{Name: "data_camera", Title: "Camera Images", Type: "Data", Description: "Calibrated images of Mars, Phobos and Deimos in four colours."},
		{
			Name: "data_spectrometer", Title: "Infrared Spectra and Cubes", Type: "Data",
			Description: "Reflectance spectra and image cubes from 1 to 2.5 micrometres.",
		},
		{
			Name: "data_radiometer", Title: "Thermal Scans", Type: "Data",
			Description: "Surface temperatures and dust opacities along the ground track.",
		},
		{
			Name: "data_magnetometer", Title: "Magnetic Field Records", Type: "Data",
			Description: "The magnetic field vector, once a second, over magnetised crust.",
		},
		{Name: "browse", Title: "Browse Images", Type: "Browse", Description: "Quick-look versions of selected camera images."},
		{Name: "document", Title: "Documents", Type: "Document", Description: "The guide to this archive."},
		{
			Name: "context", Title: "Context Products", Type: "Context",
			Description: "The mission, its spacecraft, its instruments and its targets.",
		},
	}
}

// collectionsOf lists the members of a bundle with so many observations.
func collectionsOf(products int) []*collection {
	all, named := emptyCollections(), map[string]*collection{}
	for _, each := range all {
		each.Version = "1.0"
		named[each.Name] = each
	}
	for number := range products {
		kind := kindOf(number)
		home := named[kind.collection]
		home.list("P", lidOf(number)+"::1.0")
		home.Instrument = kind.instrument
		if !slices.Contains(home.Levels, kind.level) {
			home.Levels = append(home.Levels, kind.level)
		}
	}
	for _, each := range subjects {
		named["context"].list("S", each.LID()+"::1.0")
	}
	for _, each := range guides {
		named["document"].list("P", guideLID+"::"+each.Version)
	}
	return slices.DeleteFunc(all, func(c *collection) bool { return c.Records == 0 })
}

// frame writes all that surrounds the observations: documents, context products,
// collections and the bundle's own label.
func (w *writer) frame(products int) error {
	for _, each := range subjects {
		name := strings.NewReplacer(":", "_", ".", "_").Replace(each.ID)
		if err := w.label("context/"+name+".xml", "context", each); err != nil {
			return err
		}
	}
	for i, each := range guides {
		each.History = guides[:i+1]
		base := fmt.Sprint("document/user_guide_v", i+1)
		var err error
		if each.File, err = w.text(base+".txt", "guide-text", each); err != nil {
			return err
		}
		if err := w.label(base+".xml", "guide", each); err != nil {
			return err
		}
	}
	all := collectionsOf(products)
	for _, each := range all {
		if err := w.collection(each); err != nil {
			return err
		}
	}
	return w.bundle("1.0", all)
}

// deltaFrame writes the second version of the bundle, and of each collection that has observations.
func (w *writer) deltaFrame(products int) error {
	all := collectionsOf(products)
	for _, each := range all {
		if each.Instrument == nil {
			continue
		}
		each.Version = "2.0"
		if err := w.collection(each); err != nil {
			return err
		}
	}
	return w.bundle("2.0", all)
}

func (w *writer) collection(c *collection) (err error) {
	base := c.Name + "/collection_" + c.Name
	if c.File, err = w.file(base+".csv", c.inventory); err != nil {
		return err
	}
	return w.label(base+".xml", "collection", c)
}

func (w *writer) bundle(version string, collections []*collection) error {
	readme, err := w.text("readme.txt", "readme", nil)
	if err != nil {
		return err
	}
	return w.label("bundle_kestrel.xml", "bundle", map[string]any{"Version": version, "Collections": collections, "File": readme})
}
