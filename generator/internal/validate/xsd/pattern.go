package xsd

import (
	"fmt"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/validate/xmlregex"
)

// pattern is the pattern facets of one type, compiled when first used.
type pattern struct {
	matcher func() (*xmlregex.Matcher, error)
}

func (b *builder) patternFacet(t *simpleType, d definition, sources []string) facet {
	shared, _ := b.compiler.patterns.LoadOrStore(strings.Join(sources, "\x00"), &pattern{
		matcher: sync.OnceValues(func() (*xmlregex.Matcher, error) { return xmlregex.Schema(sources...) }),
	})
	p := shared.(*pattern)
	b.patterns = append(b.patterns, p)
	return func(value string) *flaw {
		matcher, err := p.matcher()
		switch {
		case err != nil:
			return &flaw{doubt: doubt(fmt.Sprintf("%s, line %d: a pattern cannot be used: %v", d.file.Name, d.Line, err))}
		case matcher.Match(value):
			return nil
		}
		return &flaw{message: mismatch(value, matcher.Mismatch(value)), fix: patternAdvice(t.name, sources)}
	}
}

func mismatch(value string, at int) string {
	if value == "" {
		return "is empty"
	}
	if at == len(value) {
		return "is " + finding.Quote(value) + ", which ends too soon"
	}
	r, _ := utf8.DecodeRuneInString(value[at:])
	return fmt.Sprintf("is %s, which goes wrong at character %d, %q", finding.Quote(value), utf8.RuneCountInString(value[:at])+1, string(r))
}

// forms puts the patterns of PDS4's types into words, by a part of the type's
// name. The first that fits is used. It words messages, and decides nothing.
var forms = [...]struct{ name, words string }{
	{"lidvid_lid", "a LID or LIDVID in lower case, such as urn:nasa:pds:bundle:collection:product::1.0"},
	{"lidvid", "a LID in lower case, then :: and a version, such as urn:nasa:pds:bundle:collection:product::1.0"},
	{"ascii_lid", "a LID without a version, in lower-case letters, digits and - . _, such as urn:nasa:pds:bundle:collection:product"},
	{"ascii_vid", "a version as two numbers, such as 1.0"},
	{"date_time_doy_utc", "a real date and time that ends in Z, such as 2020-366T23:59:59Z"},
	{"date_time_doy", "a real date and time such as 2020-366T23:59:59"},
	{"_utc", "a real date and time that ends in Z, such as 2020-12-31T23:59:59Z"},
	{"date_time", "a real date and time such as 2020-12-31T23:59:59"},
	{"date_doy", "a real date such as 2020-366"},
	{"ascii_date", "a real date such as 2020-12-31"},
	{"ascii_time", "a time such as 23:59:59"},
	{"md5", "32 hexadecimal digits"},
	{"doi", "a DOI without doi: or an address in front, such as 10.1234/abcd"},
	{"file_name", "a name of letters, digits and - . _ that has an extension and no folder"},
}

func patternAdvice(typeName string, sources []string) string {
	if len(sources) == 1 && sources[0] == `\p{IsBasicLatin}*` {
		return "use only ASCII characters: replace accented letters, curly quotes, dashes and special spaces"
	}
	for _, form := range forms {
		if strings.Contains(strings.ToLower(typeName), form.name) {
			return "write " + form.words
		}
	}
	return "make it match the pattern " + finding.Clip(strings.Join(sources, " or "))
}
