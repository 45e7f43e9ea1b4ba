package config

import (
	"math"
	"net/url"
	"strings"

	"github.com/pdssite/pdssite/internal/userinfo"
)

// Map is a picture of a whole target, in the simple cylindrical projection, for the search page's map.
type Map struct {
	Target string `toml:"target"`
	Image  string `toml:"image"`
	// Centre is the east longitude of the picture's middle.
	Centre float64 `toml:"centre"`
	Credit string  `toml:"credit"`
}

func (f settingsFile) checkMaps(maps []Map) error {
	for i, each := range maps {
		if each.Target == "" || each.Image == "" {
			return f.errorAt("maps", "[[maps]] number %d needs a target and an image", i+1)
		}
		if !(math.Abs(each.Centre) <= 360) {
			return f.errorAt("centre", "the centre of the map of %s is %v: give a longitude from -360 to 360", each.Target, each.Centre)
		}
		for _, earlier := range maps[:i] {
			if strings.EqualFold(earlier.Target, each.Target) {
				return f.errorAt("maps", "%s has two [[maps]]: keep one of them", each.Target)
			}
		}
	}
	return nil
}

// checkPublic refuses credentials in the settings that are written into the site.
func (f settingsFile) checkPublic(c *Config) error {
	published := [][2]string{
		{"title", c.Title}, {"publisher", c.Publisher}, {"contact", c.Contact}, {"rights", c.Rights}, {"portal", c.Portal},
	}
	for _, service := range c.Services {
		published = append(published, [2]string{"services", service.URL})
	}
	for _, each := range c.Maps {
		published = append(published, [2]string{"credit", each.Credit})
	}
	for _, each := range published {
		if userinfo.In(each[1]) {
			return f.errorAt(each[0], "a URL in %s cannot be used: %v", each[0], userinfo.ErrPublic)
		}
	}
	return nil
}

// checkPortal makes the setting name the portal's home page, as a link on a disc must.
func (f settingsFile) checkPortal(portal *string) error {
	if *portal == "" {
		return nil
	}
	address, err := url.Parse(*portal)
	isURL := err == nil && address.Host != "" && (address.Scheme == "http" || address.Scheme == "https")
	if err != nil || !isURL && !strings.HasPrefix(*portal, "..") {
		return f.errorAt("portal", `the portal is %q: give its http or https address, or the way from this site's folder to it, such as "../../"`,
			*portal)
	}
	if !strings.HasSuffix(address.Path, ".html") {
		address.Path = strings.TrimSuffix(address.Path, "/") + "/index.html"
	}
	*portal = address.String()
	return nil
}
