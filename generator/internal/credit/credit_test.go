package credit

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

func TestListsAreReadAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]string{
		"":                                   "",
		"Anderson, B. J.; Korth, H.":         "Anderson/B. J.|Korth/H.",
		"Boynton, W.V.; Polit,A.;":           "Boynton/W.V.|Polit/A.",
		"S. Slavney, H. Abarca, E. Marteau":  "Slavney/S.|Abarca/H.|Marteau/E.",
		"Slavney, S., and Weber, R.":         "Slavney/S.|Weber/R.",
		"Yamashita, N. and Prettyman, T. H.": "Yamashita/N.|Prettyman/T. H.",
		"Pinilla-Alonso, N., De Pra, M., Harrington Pinto, O.": "Pinilla-Alonso/N.|De Pra/M.|Harrington Pinto/O.",
		"Costa Sitja M.; Semenov B. V.":                        "Costa Sitja/M.|Semenov/B. V.",
		"Hesman, Brigette E., et al.":                          "Hesman/Brigette E.|et al.",
		"Stern, S. Alan":                                       "Stern/S. Alan",
		"Barnes IV, T.F.; Ray, Jr., J.-P.":                     "Barnes IV/T.F.|Ray Jr./J.-P.",
		"Ann Lee, Bob van Ray & É. De Pra":                     "Lee/Ann|van Ray/Bob|De Pra/É.",
		"Doe, Jane, Roe, Jim":                                  "Doe/Jane|Roe/Jim",
		"PDS":                                                  "{PDS}",
		"Dust and Ice Team":                                    "{Dust and Ice Team}",
		"Jet Propulsion Laboratory, California Institute":      "{Jet Propulsion Laboratory, California Institute}",
		"Weber, R., and the SEIS Team":                         "Weber/R.|{the SEIS Team}",
		"Weber, R., Radio Science Team":                        "Weber/R.|{Radio Science Team}",
	} {
		list := Parse(text)
		var got []string
		for _, name := range list.Names {
			if name.IsOrganisation {
				got = append(got, "{"+name.Text+"}")
			} else {
				got = append(got, name.Family+"/"+name.Given)
			}
		}
		if list.Others {
			got = append(got, "et al.")
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%q gives %q, want %s", text, got, want)
		}
	}
}

func TestAMarkMakesEditorsOfAuthors(t *testing.T) {
	for text, want := range map[string]string{
		"Neese, C., Ed.": "/Neese, C.", "C. Neese (ed.)": "/C. Neese", "Lee, A.; Ray, B., Eds.": "/Lee, A.|Ray, B.",
		"Lee, A.; Neese, C., editor; Ray, B.": "Lee, A.|Ray, B./Neese, C.",
		"Stone, Ed.":                          "Stone, Ed./", "Ed Stone; Reed, A.": "Ed Stone|Reed, A./",
	} {
		cited := &label.Node{Children: []*label.Node{{Name: "author_list", Text: text}}}
		if got := strings.Join(Of(cited, "Author").Texts(), "|") + "/" + strings.Join(Of(cited, "Editor").Texts(), "|"); got != want {
			t.Errorf("%q gives %q", text, got)
		}
	}
}

func FuzzNoNameIsEmpty(f *testing.F) {
	f.Add("A, B. and , ; C D., et al.")
	f.Fuzz(func(t *testing.T, text string) {
		for _, name := range Parse(label.Collapse(text)).Names {
			if name.Text == "" {
				t.Errorf("%q gives %+v", text, name)
			}
		}
	})
}
