package demo

import (
	"fmt"
	"slices"
	"strings"
)

// collection is the facts of a collection's label.
type collection struct {
	Name, Title, Type, Description string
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
}

// frame writes all that surrounds the observations: documents, context products,
// collections and the bundle's own label.
func (w *writer) frame(products int) error {
	collections := map[string]*collection{}
	all := []*collection{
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
	for _, each := range all {
		collections[each.Name] = each
	}
	for number := range products {
		kind := kindOf(number)
		home := collections[kind.collection]
		home.list("P", lidOf(number)+"::1.0")
		home.Instrument = kind.instrument
		if !slices.Contains(home.Levels, kind.level) {
			home.Levels = append(home.Levels, kind.level)
		}
	}
	for _, each := range subjects {
		collections["context"].list("S", each.LID()+"::1.0")
		if err := w.label("context/"+strings.NewReplacer(":", "_", ".", "_").Replace(each.ID)+".xml", "context", each); err != nil {
			return err
		}
	}
	for i, each := range []guide{
		{Version: "1.0", Date: "2019-06-01", Change: "First release."}, {Version: "2.0", Date: "2022-03-01", Change: "Adds the known issues."},
	} {
		collections["document"].list("P", guideLID+"::"+each.Version)
		base := fmt.Sprint("document/user_guide_v", i+1)
		var err error
		if each.File, err = w.text(base+".txt", "guide-text", each); err == nil {
			err = w.label(base+".xml", "guide", each)
		}
		if err != nil {
			return err
		}
	}
	var bundle struct {
		Collections []*collection
		File        file
	}
	for _, each := range all {
		if each.Records == 0 {
			continue
		}
		bundle.Collections = append(bundle.Collections, each)
		base := each.Name + "/collection_" + each.Name
		var err error
		if each.File, err = w.file(base+".csv", each.inventory); err == nil {
			err = w.label(base+".xml", "collection", each)
		}
		if err != nil {
			return err
		}
	}
	readme, err := w.text("readme.txt", "readme", nil)
	if err != nil {
		return err
	}
	bundle.File = readme
	return w.label("bundle_kestrel.xml", "bundle", bundle)
}
