// Package datatype knows the built-in atomic types of XML Schema 1.0: what each
// accepts, and how its values are ordered and measured.
package datatype

import (
	"encoding/base64"
	"iter"
	"maps"
	"strings"
	"sync"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/validate/xmlregex"
	"github.com/pdssite/pdssite/internal/pds4/label"
)

// Namespace is that of XML Schema itself.
const Namespace = "http://www.w3.org/2001/XMLSchema"

// Type is a built-in type. Its functions take text whose white space has been
// normalised, and Compare and Length only text that is Valid.
type Type struct {
	Words string // what a value looks like, to follow "must be"
	Valid func(text string) bool
	// Compare orders two values, if they have an order. Where it is nil, values
	// are equal only if their texts are.
	Compare func(a, b string) (order int, ok bool)
	// Length is nil for a type that is measured in characters.
	Length func(text string) int

	against func(b string) func(a string) (int, bool)
}

// Against returns Compare with its second value fixed, and if possible read once.
func (t *Type) Against(b string) func(a string) (order int, ok bool) {
	if t.against != nil {
		return t.against(b)
	}
	return func(a string) (int, bool) { return t.Compare(a, b) }
}

// Lookup returns the type with the local name, or nil.
func Lookup(name string) *Type { return types[name] }

// Names yields the local name of every type.
func Names() iter.Seq[string] { return maps.Keys(types) }

var types = map[string]*Type{
	"anySimpleType": text, "string": text, "normalizedString": text, "token": text,
	"NCName": plainName, "ID": plainName, "IDREF": plainName,
	"Name":     {Words: "an XML name", Valid: isName},
	"NMTOKEN":  {Words: "one word of letters, digits and . - _ :", Valid: isNameToken},
	"QName":    {Words: "an XML name with at most one prefix", Valid: isQualifiedName},
	"language": {Words: "a language code such as en-GB", Valid: matching(`[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*`)},
	"anyURI":   {Words: "a URI", Valid: matching(uriPattern)},
	"boolean":  {Words: "true or false", Valid: matching(`true|false|1|0`), Compare: compareBooleans},

	"hexBinary": {
		Words: "pairs of hexadecimal digits", Valid: matching(`([0-9a-fA-F]{2})*`),
		Compare: func(a, b string) (int, bool) { return 0, strings.EqualFold(a, b) },
		Length:  func(text string) int { return len(text) / 2 },
	},
	"base64Binary": {Words: "Base64 text", Valid: func(text string) bool { return base64Length(text) >= 0 }, Length: base64Length},

	"double": floating(64), "float": floating(32),
	"decimal":            {Words: "a decimal number without an exponent", Valid: isDecimal, Compare: compareDecimals},
	"integer":            integer("", ""),
	"nonNegativeInteger": integer("0", ""),
	"positiveInteger":    integer("1", ""),
	"nonPositiveInteger": integer("", "0"),
	"negativeInteger":    integer("", "-1"),
	"long":               integer("-9223372036854775808", "9223372036854775807"),
	"int":                integer("-2147483648", "2147483647"),
	"short":              integer("-32768", "32767"),
	"byte":               integer("-128", "127"),
	"unsignedLong":       integer("0", "18446744073709551615"),
	"unsignedInt":        integer("0", "4294967295"),
	"unsignedShort":      integer("0", "65535"),
	"unsignedByte":       integer("0", "255"),

	"dateTime": calendar("dateTime"), "date": calendar("date"), "time": calendar("time"),
	"gYearMonth": calendar("gYearMonth"), "gYear": calendar("gYear"), "gMonthDay": calendar("gMonthDay"),
	"gMonth": calendar("gMonth"), "gDay": calendar("gDay"),
	"duration": {Words: "a duration such as P1DT2H", Valid: isDuration, Compare: compareDurations},
}

var (
	text      = &Type{Words: "text", Valid: func(string) bool { return true }}
	plainName = &Type{Words: "one word that starts with a letter or _ and holds only letters, digits and . - _", Valid: isPlainName}
)

// uriPattern is a reference of RFC 3986, in which characters that XML Schema
// escapes for the author, such as spaces, count as letters.
const (
	uriLetter    = `([^%:/?#\[\]@]|%[0-9a-fA-F]{2})`
	uriPath      = `(` + uriLetter + `|[:@/])*`
	uriAuthority = `//((` + uriLetter + `|:)*@)?(\[[^\]]*\]|` + uriLetter + `*)(:[0-9]*)?(/` + uriPath + `)?`
	uriRooted    = `/((` + uriLetter + `|[:@])` + uriPath + `)?`
	uriPattern   = `([a-zA-Z][a-zA-Z0-9+.\-]*:(` + uriAuthority + `|/?((` + uriLetter + `|[:@])` + uriPath + `)?)|` +
		uriAuthority + `|` + uriRooted + `|((` + uriLetter + `|@)+(/` + uriPath + `)?)?)` +
		`(\?(` + uriLetter + `|[:@/?])*)?(#(` + uriLetter + `|[:@/?\[\]])*)?`
)

func matching(pattern string) func(string) bool {
	matcher := sync.OnceValue(func() *xmlregex.Matcher {
		m, err := xmlregex.Schema(pattern)
		if err != nil {
			panic(err) // the patterns are this package's constants
		}
		return m
	})
	return func(text string) bool { return matcher().Match(text) }
}

func isNameToken(text string) bool {
	return text != "" && strings.TrimLeftFunc(text, label.IsNameChar) == ""
}

func isName(text string) bool {
	first, _ := utf8.DecodeRuneInString(text)
	return label.IsNameStart(first) && isNameToken(text)
}

func isPlainName(text string) bool { return isName(text) && !strings.Contains(text, ":") }

func isQualifiedName(text string) bool {
	prefix, name, prefixed := strings.Cut(text, ":")
	return isPlainName(prefix) && (!prefixed || isPlainName(name))
}

func compareBooleans(a, b string) (int, bool) {
	return 0, (a == "true" || a == "1") == (b == "true" || b == "1")
}

// base64Length returns -1 for text that is not Base64.
func base64Length(text string) int {
	data, err := base64.StdEncoding.Strict().DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		return -1
	}
	return len(data)
}
