package main

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
)

// refuseFiles says what to do when a site is given as its medium or as one of
// its pages. Any other fault of a site is for the command to find.
func refuseFiles(sites ...string) error {
	for _, site := range sites {
		if info, err := os.Stat(site); err != nil || !info.Mode().IsRegular() {
			continue
		}
		switch strings.ToLower(filepath.Ext(site)) {
		case ".iso":
			return fault.Input("%s is a disc image: mount or extract it, and give that folder", site)
		case ".zip":
			return fault.Input("%s is a ZIP file: unpack it, and give that folder", site)
		}
		return fault.Input("%s is a file: give the site's folder, which holds site.json", site)
	}
	return nil
}
