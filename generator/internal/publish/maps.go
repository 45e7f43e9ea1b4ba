package publish

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// loadMaps publishes the base images of the search page's map.
func (t *Theme) loadMaps(settings *config.Config) error {
	for _, each := range settings.Maps {
		extension := strings.ToLower(filepath.Ext(each.Image))
		if !slices.Contains(imageExtensions, extension) {
			return fault.Input("the map %s is no image that browsers show: give a file that ends in %s", each.Image,
				strings.Join(imageExtensions, ", "))
		}
		data, err := read(settings, "maps", each.Image)
		if err != nil {
			return err
		}
		published := layout.AssetsDir + "/map-" + layout.Stem(each.Target, string(data)) + extension
		t.Files[published] = data
		t.Search.Maps = append(t.Search.Maps, page.BaseImage{Target: each.Target, Image: published, Centre: each.Centre, Credit: each.Credit})
	}
	return nil
}
