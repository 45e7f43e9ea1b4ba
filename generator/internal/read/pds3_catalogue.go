package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds3"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

var subjectRoles = map[string]archive.Role{
	"MISSION": archive.Investigation, "INSTRUMENT_HOST": archive.Host, "INSTRUMENT": archive.Instrument, "TARGET": archive.Target,
}

// catalogued is a mission, host, instrument or target that has a catalogue file.
type catalogued struct {
	*pds3.Subject
	archive.Reference
}

type catalogue struct {
	// named has each by its role with its name, and with its ID, in upper case.
	named    map[archive.Reference][]*catalogued
	missions []*catalogued
}

// linkCatalogue leads labels' mentions to the catalogue files with those names or IDs. A product that names
// no host, instrument or mission gets that of its data set or host, where there is only one.
func (r *reading) linkCatalogue(products []*archive.Product) {
	c, met := catalogue{named: map[archive.Reference][]*catalogued{}}, map[string]bool{}
	dataSets := map[string][]*archive.Reference{}
	for _, product := range slices.Backward(products) { // the last is the one that settleRepeats keeps
		subject := r.pds3.subjects[product]
		if subject == nil && product.Class != pds3.DataSetClass || met[product.ID.LID] {
			continue
		}
		met[product.ID.LID] = true
		if subject == nil {
			dataSets[product.ID.LID] = product.Context
			continue
		}
		each := &catalogued{subject, archive.Reference{Role: subjectRoles[subject.Kind], Name: subject.Name, LID: product.ID.LID}}
		for _, name := range slices.Compact([]string{strings.ToUpper(subject.Name), strings.ToUpper(subject.ID)}) {
			key := archive.Reference{Role: each.Role, Name: name}
			c.named[key] = append(c.named[key], each)
		}
		if each.Role == archive.Investigation {
			c.missions = append(c.missions, each)
		}
	}
	type lists [2]archive.ListID[*archive.Reference]
	linked := map[lists][]*archive.Reference{}
	for i := 0; len(met) > 0 && i < len(products); i++ {
		product := products[i]
		dataSet, _ := product.ID.Native()
		above := dataSets[lidvid.PDS3(dataSet).LID]
		key := lists{archive.IDOf(product.Context), archive.IDOf(above)}
		if linked[key] == nil {
			linked[key] = r.contexts.share(c.link(product.Context, above))
		}
		product.Context = linked[key]
	}
}

func (c *catalogue) link(own, ofDataSet []*archive.Reference) (mentions []archive.Reference) {
	var hosts []string
	isHosted := func(each *catalogued) bool {
		return slices.ContainsFunc(each.Hosts, func(id string) bool { return slices.Contains(hosts, strings.ToUpper(id)) })
	}
	for _, role := range []archive.Role{archive.Host, archive.Instrument, archive.Target, archive.Investigation} {
		isOther := func(mention *archive.Reference) bool { return mention.Role != role }
		named := slices.DeleteFunc(slices.Clone(own), isOther)
		if above := slices.DeleteFunc(slices.Clone(ofDataSet), isOther); len(named) == 0 && len(above) == 1 && role != archive.Target {
			named = above
		}
		for _, mention := range named {
			linked, id := *mention, mention.Name
			fitting := c.named[archive.Reference{Role: role, Name: strings.ToUpper(mention.Name)}]
			if len(fitting) > 1 {
				fitting = only(fitting, isHosted)
			}
			if len(fitting) == 1 {
				linked.Name, linked.LID, id = fitting[0].Subject.Name, fitting[0].LID, cmp.Or(fitting[0].ID, id)
			}
			if role == archive.Host {
				hosts = append(hosts, strings.ToUpper(id))
			}
			if !slices.Contains(mentions, linked) {
				mentions = append(mentions, linked)
			}
		}
		if flown := only(c.missions, isHosted); role == archive.Investigation && len(named) == 0 && len(flown) == 1 {
			mentions = append(mentions, flown[0].Reference)
		}
	}
	return mentions
}

func only(all []*catalogued, keep func(*catalogued) bool) []*catalogued {
	return slices.DeleteFunc(slices.Clone(all), func(each *catalogued) bool { return !keep(each) })
}
