package credit

import (
	"cmp"
	"net/url"
	"regexp"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/wording"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Licences returns those that a label gives.
func Licences(root *label.Node) (links []wording.Link) {
	for _, licence := range root.Child("Identification_Area").All("License_Information") {
		links = append(links, wording.Link{
			Text: cmp.Or(licence.Get("name"), licence.Get("Internal_Reference", "lid_reference"),
				licence.Get("Internal_Reference", "lidvid_reference")),
			Note: wording.Shorten(licence.Get("description"), 300), URL: licenceURL(licence),
		})
	}
	return links
}

var webAddress = regexp.MustCompile(`https?://[^\s<>"]*[^\s<>".,;)]`)

// licenceURL returns the first web address in a licence's description. The standard has no attribute for it.
func licenceURL(licence *label.Node) (address string) {
	licence.Walk(func(node *label.Node) bool {
		address = cmp.Or(address, webAddress.FindString(node.Value()))
		return true
	})
	return wording.Shorten(address, maxTitle)
}

// BareDOI returns a DOI without the prefixes that labels add, or "" if it is none.
func BareDOI(written string) string {
	if at := strings.Index(written, "10."); at >= 0 && len(written) <= maxTitle && strings.Contains(written[at:], "/") {
		return written[at:]
	}
	return ""
}

// DOIURL returns the address of a DOI, however a label writes it, or "".
func DOIURL(written string) string {
	if doi := BareDOI(written); doi != "" {
		return (&url.URL{Scheme: "https", Host: "doi.org", Path: "/" + doi}).String()
	}
	return ""
}
