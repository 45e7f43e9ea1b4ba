package publish

import (
	"context"
	"regexp"
	"slices"

	"github.com/pdssite/pdssite/internal/search/index"
)

var prefixes = regexp.MustCompile(`[^.:]*:`)

// warnOfUnusedFootprints catches a misspelled name, which would only leave products off the map.
func (p *publisher) warnOfUnusedFootprints(ctx context.Context) error {
	if len(p.Settings.Footprints) == 0 {
		return nil
	}
	ix, err := index.Open(ctx, p.site.Update)
	if err != nil {
		return err
	}
	fields, err := ix.Fields(ctx)
	known := map[string]bool{}
	for _, each := range fields {
		known[prefixes.ReplaceAllString(each.Name, "")] = true
	}
	for i, rule := range p.Settings.Footprints {
		if missing := slices.DeleteFunc(rule.Attributes(), func(name string) bool { return known[name] }); len(missing) > 0 && err == nil {
			p.Warn("[[footprints]] number %d gives no footprint, since no label has %s", i+1, missing[0])
		}
	}
	return err
}
