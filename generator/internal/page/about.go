package page

import (
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/generator/internal/credit"
	"github.com/pdssite/pdssite/generator/internal/record"
	"github.com/pdssite/pdssite/generator/internal/topic"
	"github.com/pdssite/pdssite/generator/internal/wording"
)

// About returns what a site says of itself where its settings say nothing.
func About(a *archive.Archive, topics *topic.Topics) (title, description, publisher string, err error) {
	if main := Main(a); main != nil {
		detail, err := a.Load(main)
		if err != nil {
			return "", "", "", err
		}
		return wording.Shorten(main.Heading(), maxTitle), record.Description(detail.Root()).Value(), credit.AuthorityOf(main.ID.LID), nil
	}
	// Where bundles have several publishers, each citation names its own.
	for i, product := range filter(a.Products, func(p *archive.Product) bool {
		return p.Origin == archive.Labelled && p.Class != archive.ContextClass
	}) {
		if i == 0 {
			publisher = credit.AuthorityOf(product.ID.LID)
		} else if publisher != "" && publisher != credit.AuthorityOf(product.ID.LID) {
			publisher = ""
		}
	}
	title = a.Folders[0].Name
	if len(a.Folders) > 1 || len(filter(filter(a.Products, isLatestDataSet), isBundle)) > 1 {
		title = missionsTitle(topics)
	}
	return title, "", publisher, nil
}

// missionsTitle names an archive of several bundles by its largest investigations.
func missionsTitle(topics *topic.Topics) string {
	missions, most := largest(topics, archive.Investigation), 3
	if len(missions) > most {
		most-- // to leave room for the word that says so
	}
	var names []string
	for _, each := range missions[:min(len(missions), most)] {
		names = append(names, wording.Shorten(each.Name, 60))
	}
	if len(missions) > most {
		names = append(names, "more")
	}
	switch last := len(names) - 1; last {
	case -1:
		return "Planetary data"
	case 0:
		return "Data from " + names[0]
	default:
		return "Data from " + strings.Join(names[:last], ", ") + " and " + names[last]
	}
}

// largest returns the topics of a role, those with the most products first.
func largest(topics *topic.Topics, role archive.Role) []*topic.Topic {
	all := slices.DeleteFunc(slices.Clone(topics.All), func(t *topic.Topic) bool { return t.Role != role })
	slices.SortStableFunc(all, func(x, y *topic.Topic) int { return y.Count() - x.Count() })
	return all
}
