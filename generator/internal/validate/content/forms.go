package content

import (
	"bytes"
	"regexp"
	"sync"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator/internal/validate"
	"github.com/pdssite/pdssite/internal/pds4/lidvid"
	"github.com/pdssite/pdssite/internal/pds4/pdstime"
)

// textForm is what a type that is no number demands of trimmed text.
type textForm struct {
	words   string
	accepts func(text []byte) bool
	// flaw, if set, tells how accepted text departs from the exact form.
	flaw func(text []byte) string
	// time is set for the types whose values are ordered as times.
	time func(text []byte) (pdstime.Time, bool)
}

// The classes of bytes.
const (
	digit = 1 << iota
	hexDigit
	alphanumeric
	nameByte // of a file's name
	lowerNameByte
	ascii
	lineBreak
	quote
)

var classes = func() (table [256]byte) {
	const digits, lower, upper = "0123456789", "abcdefghijklmnopqrstuvwxyz", "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	for class, members := range map[byte]string{
		digit: digits, hexDigit: digits + "abcdefABCDEF", alphanumeric: digits + lower + upper,
		nameByte: digits + lower + upper + "._-", lowerNameByte: digits + lower + "._-", lineBreak: "\r\n", quote: `"`,
	} {
		for _, b := range []byte(members) {
			table[b] |= class
		}
	}
	for b := range utf8.RuneSelf {
		table[b] |= ascii
	}
	return table
}()

// all reports whether there is text, and all of it is of a class.
func all(text []byte, class byte) bool {
	for _, b := range text {
		class &= classes[b]
	}
	return class != 0 && len(text) > 0
}

var (
	asciiForm = &textForm{
		words: "ASCII characters only (UTF8_String allows others)", accepts: func(text []byte) bool { return all(text, ascii) },
	}
	utf8Form = &textForm{words: "text in UTF-8", accepts: utf8.Valid}
)

var forms = map[string]*textForm{
	"ASCII_Date_DOY":          timeForm{doy: true}.form("a date such as 2020-366"),
	"ASCII_Date_YMD":          timeForm{ymd: true}.form("a date such as 2020-12-31"),
	"ASCII_Date":              timeForm{ymd: true, doy: true}.form("a date such as 2020-12-31"),
	"ASCII_Date_Time":         timeForm{ymd: true, doy: true, clock: true}.form("a time such as 2020-12-31T23:59:59.5"),
	"ASCII_Date_Time_UTC":     timeForm{ymd: true, doy: true, clock: true}.form("a time such as 2020-12-31T23:59:59.5Z"),
	"ASCII_Date_Time_DOY":     timeForm{doy: true, clock: true}.form("a time such as 2020-366T23:59:59.5"),
	"ASCII_Date_Time_YMD":     timeForm{ymd: true, clock: true}.form("a time such as 2020-12-31T23:59:59.5"),
	"ASCII_Date_Time_DOY_UTC": timeForm{doy: true, clock: true, utc: true}.form("a time with its Z, such as 2020-366T23:59:59.5Z"),
	"ASCII_Date_Time_YMD_UTC": timeForm{ymd: true, clock: true, utc: true}.form("a time with its Z, such as 2020-12-31T23:59:59.5Z"),
	"ASCII_Time":              clockForm,

	"ASCII_LID":    {words: "a LID such as urn:nasa:pds:bundle:data:product, in lower case", accepts: isLID, flaw: identifierFlaw},
	"ASCII_LIDVID": {words: "a LIDVID such as urn:nasa:pds:bundle:data:product::1.0", accepts: isLIDVID, flaw: identifierFlaw},
	"ASCII_LIDVID_LID": {
		words: "a LID or LIDVID, in lower case", accepts: func(text []byte) bool { return isLIDVID(text) || isLID(text) }, flaw: identifierFlaw,
	},
	"ASCII_VID": {words: "a version such as 1.0", accepts: lidvid.IsVID[[]byte], flaw: validate.VersionFlaw[[]byte]},
	"ASCII_DOI": {words: "a DOI such as 10.1000/182", accepts: matching(`10\.[!-~]+/[!-~]+`)},
	"ASCII_BibCode": {
		words: "a bibcode of 19 characters, such as 1974AJ.....79..819H", accepts: matching(`\d{4}[A-Za-z\d.&]{5}[A-Za-z\d.]{9}[A-Z.]`),
	},
	"ASCII_AnyURI": {
		words: "a URI, with spaces and the like escaped by %", accepts: matching(`([\w.~:/?#\[\]@!$&'()*+,;=-]|%[0-9a-fA-F]{2})+`),
	},

	"ASCII_MD5_Checksum": {
		words: "32 hexadecimal digits", accepts: func(text []byte) bool { return len(text) == 32 && all(text, hexDigit) },
	},
	"ASCII_File_Name":               {words: "a name with an extension, of letters, digits and . _ -", accepts: isFileName},
	"ASCII_Directory_Path_Name":     {words: "folders of letters, digits and _ -, parted by slashes", accepts: isFolderPath},
	"ASCII_File_Specification_Name": {words: "a path such as data/scan_01.tab, of letters, digits and . _ -", accepts: isFilePath},
}

func formOf(dataType string) *textForm {
	if form := forms[dataType]; form != nil {
		return form
	}
	if dataType[0] == 'U' {
		return utf8Form
	}
	return asciiForm
}

func matching(pattern string) func([]byte) bool {
	compiled := sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)$`) })
	return func(text []byte) bool { return compiled().Match(text) }
}

const maxName = 255

var identifierFlaw = validate.IdentifierFlaw[[]byte]

// isLID leaves surplus fields to identifierFlaw, since NASA's validate lets them pass in tables.
func isLID(text []byte) bool {
	fault, _ := lidvid.CheckLID(text)
	return fault == lidvid.Sound || fault == lidvid.TooManyFields
}

func isLIDVID(text []byte) bool {
	lid, vid, _ := bytes.Cut(text, []byte("::"))
	return lidvid.IsVID(vid) && isLID(lid)
}

func isName(text []byte) bool {
	return all(text, nameByte) && len(text) <= maxName && classes[text[0]]&classes[text[len(text)-1]]&alphanumeric != 0
}

func isFileName(text []byte) bool { return isName(text) && bytes.IndexByte(text, '.') > 0 }

func isFolderPath(text []byte) bool {
	rest, ok := bytes.TrimPrefix(text, []byte("/")), true
	for ok && len(rest) > 0 {
		var folder []byte
		folder, rest, _ = bytes.Cut(rest, []byte("/"))
		ok = isName(folder) && bytes.IndexByte(folder, '.') < 0
	}
	return ok
}

func isFilePath(text []byte) bool {
	name := bytes.LastIndexByte(text, '/') + 1
	return isFolderPath(text[:name]) && isFileName(text[name:])
}
