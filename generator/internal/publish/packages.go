package publish

import (
	"cmp"
	"context"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/deeparchive"
	"github.com/pdssite/pdssite/generator/internal/output"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/generator/internal/reuse"
	"github.com/pdssite/pdssite/internal/fault"
)

// writePackages writes the deep archive's for the latest version of each bundle, and says what any lacks.
func (p *publisher) writePackages(ctx context.Context, _ output.Files) error {
	options := deeparchive.Options{BaseURL: p.BaseURL, Hosts: p.hosts, Provider: cmp.Or(p.Settings.Provider, config.DefaultProvider)}
	taken, anyWithAddress, anyWithout := map[string]bool{}, false, false
	for _, bundle := range p.archive.Products {
		if bundle.Class != archive.BundleClass || bundle.Origin != archive.Labelled || !bundle.Latest() {
			continue
		}
		whole, err := deeparchive.Gather(ctx, p.archive, bundle)
		if err != nil {
			return err
		}
		if taken[whole.AIP()] {
			whole.Gap = cmp.Or(whole.Gap, "another bundle in its folder has the same name and version")
		}
		if whole.Gap != "" {
			p.Note("%s gets no packages for the deep archive, as %s.", fault.Printable(bundle.ID.LID), fault.Printable(whole.Gap))
			continue
		}
		taken[whole.AIP()] = true
		key := reuse.KeyOf([]any{"packages", whole.AIP(), options.Provider, p.allProducts})
		if err := p.site.Make(key, func(files output.Files) error { return whole.Write(files, options) }); err != nil {
			return err
		}
		links := []page.Link{{Text: "AIP", URL: whole.AIP()}}
		if whole.HasAddress(options) {
			links, anyWithAddress = append(links, page.Link{Text: "SIP", URL: whole.SIP()}), true
		} else {
			anyWithout = true
		}
		p.pages.Packages[bundle] = links
	}
	if anyWithout {
		p.Note("A SIP for the deep archive needs the files' public addresses: give --base-url or --data-url.")
	}
	if anyWithAddress && p.Settings.Provider == "" {
		p.Note("Before you submit a SIP to the deep archive, set provider_site_id in %s: its label has %s until then.",
			config.DefaultFile, config.DefaultProvider)
	}
	return nil
}
