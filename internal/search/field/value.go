package field

import (
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/pds4/pdstime"
	"github.com/pdssite/pdssite/internal/search/text"
)

// Kind says how a value compares. It follows from that one value, its Type and
// its field's name, so that indexes built apart agree. The letters give the order of
// kinds in a sorted field that has several, such as numbers and "N/A".
type Kind byte

// The kinds.
const (
	Time    Kind = 'd'
	Number  Kind = 'n'
	Version Kind = 'v'
	Text    Kind = 'x'
)

// Kinds lists every kind in order.
var Kinds = [...]Kind{Time, Number, Version, Text}

func (k Kind) String() string {
	switch k {
	case Time:
		return "time"
	case Number:
		return "number"
	case Version:
		return "version"
	}
	return "text"
}

// Key returns text whose byte order is the order of values of this kind, or
// false if the value is not of this kind. Equal values have equal keys.
func (k Kind) Key(value string) (string, bool) {
	switch k {
	case Time:
		instant, ok := pdstime.Parse(value)
		if !ok {
			return "", false
		}
		return instant.Key(), true
	case Number:
		return numberKey(value)
	case Version:
		return versionKey(value)
	}
	return text.Fold(value), true
}

// KindOf returns the kind of a value whose type is not declared.
func KindOf(name, value string) Kind {
	if value == "" || strings.IndexByte("0123456789+-.", value[0]) < 0 || IsAlwaysText(name) {
		return Text
	}
	if NamesVersion(name) {
		if _, ok := versionKey(value); ok {
			return Version
		}
		return Text
	}
	if instant, ok := pdstime.Parse(value); ok && readsAsTime(name, value, instant.Precision) {
		return Time
	}
	if _, _, _, ok := splitNumber(value); ok {
		return Number
	}
	return Text
}

// NamesVersion reports whether a field's name says that it holds versions.
func NamesVersion(name string) bool {
	return name == VID || strings.HasSuffix(name, "version_id") || strings.HasSuffix(name, "_version")
}

// IsTime reports whether KindOf is Time, and is quicker to see that it is not.
func IsTime(name, value string) bool {
	_, ok := pdstime.Parse(value)
	return ok && KindOf(name, value) == Time
}

// readsAsTime keeps 2013 and 1234-001 from being taken for dates, unless the
// field's name says that they are.
func readsAsTime(name, value string, precision pdstime.Precision) bool {
	leaf := strings.ToLower(name[strings.LastIndexByte(name, ':')+1:])
	dated := strings.HasPrefix(leaf, "date") || strings.Contains(leaf, "_date")
	if precision == pdstime.Year {
		return dated
	}
	return dated || precision > pdstime.Day || strings.Count(value, "-") >= 2 ||
		strings.Contains(leaf, "time") || strings.Contains(leaf, "utc")
}

// IsAlwaysText reports whether a field holds names, even those made of digits.
func IsAlwaysText(name string) bool {
	switch name {
	case LID, LIDVID, Person, InstrumentID, DataSet, ProductClass:
		return true
	}
	for _, ending := range [...]string{
		"name", "title", "alias", "identifier", "alternate_id", "designation", "keyword", "checksum", "description",
	} {
		if strings.HasSuffix(name, ending) {
			return true
		}
	}
	return strings.HasPrefix(name, datesPrefix)
}

// numberKey works on the decimal digits, so that 64-bit counters stay exact: a
// sign class, a three-digit exponent, and the significant digits. A negative
// number has those complemented and closed by "~".
func numberKey(value string) (string, bool) {
	negative, digits, exponent, ok := splitNumber(value)
	switch {
	case !ok:
		return "", false
	case digits == "":
		return "1", true
	}
	key := []byte("2" + strconv.Itoa(1500 + exponent)[1:] + digits)
	if negative {
		key[0] = '0'
		for i := 1; i < len(key); i++ {
			key[i] = '9' - key[i] + '0'
		}
		key = append(key, '~')
	}
	return string(key), true
}

// splitNumber reads a decimal number as ±0.digits × 10^exponent.
func splitNumber(value string) (negative bool, digits string, exponent int, ok bool) {
	const maxExponent = 499
	if value != "" && (value[0] == '-' || value[0] == '+') {
		negative, value = value[0] == '-', value[1:]
	}
	if at := strings.IndexAny(value, "eE"); at >= 0 {
		power, err := strconv.ParseInt(value[at+1:], 10, 16)
		if err != nil {
			return false, "", 0, false
		}
		value, exponent = value[:at], int(power)
	}
	whole, fraction, _ := strings.Cut(value, ".")
	if !allDigits(whole + fraction) {
		return false, "", 0, false
	}
	digits = strings.TrimLeft(whole+fraction, "0")
	exponent += len(digits) - len(fraction)
	return negative, strings.TrimRight(digits, "0"), exponent, max(exponent, -exponent) <= maxExponent
}

// versionKey writes each part after a letter that gives its length, and drops
// final zero parts, so that 1 equals 1.0.
func versionKey(value string) (string, bool) {
	var key []byte
	for part := range strings.SplitSeq(value, ".") {
		if !allDigits(part) || len(part) > 20 {
			return "", false
		}
		part = strings.TrimLeft(part, "0")
		key = append(append(key, byte('a'+len(part))), part...)
	}
	return strings.TrimRight(string(key), "a"), true
}

func allDigits(text string) bool {
	for i := range len(text) {
		if text[i] < '0' || text[i] > '9' {
			return false
		}
	}
	return text != ""
}
