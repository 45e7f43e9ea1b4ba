package lidvid

// MaxLength is the most characters that an identifier may have.
const MaxLength = 255

// Fault is a way in which text is no LID.
type Fault uint8

// The faults, in the order in which they are looked for.
const (
	Sound Fault = iota
	BadCharacter
	NoURN
	EmptyField
	TooFewFields
	TooLong
	TooManyFields
)

// CheckLID returns a LID's first fault, and the offset of a bad character or an
// empty field. A LID is "urn" and three to five more fields.
func CheckLID[T string | []byte](lid T) (fault Fault, at int) {
	fields, empty := 1, 0
	for i := range len(lid) {
		switch c := lid[i]; {
		case c == ':':
			fields++
			if empty == 0 && (i+1 == len(lid) || lid[i+1] == ':') {
				empty = i + 1
			}
		case c-'a' > 'z'-'a' && c-'0' > 9 && c != '_' && c != '.' && c != '-':
			return BadCharacter, i
		}
	}
	switch {
	case len(lid) < 4 || string(lid[:4]) != "urn:":
		return NoURN, 0
	case empty > 0:
		return EmptyField, empty
	case fields < 4:
		return TooFewFields, 0
	case len(lid) > MaxLength:
		return TooLong, 0
	case fields > 6:
		return TooManyFields, 0
	}
	return Sound, 0
}

// IsVID reports whether text is two integers joined by a period.
func IsVID[T string | []byte](vid T) bool {
	point := 0
	for i := range len(vid) {
		if vid[i] == '.' && point == 0 && i > 0 {
			point = i
		} else if vid[i]-'0' > 9 {
			return false
		}
	}
	return point > 0 && point < len(vid)-1
}
