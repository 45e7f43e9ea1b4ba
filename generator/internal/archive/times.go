package archive

import (
	"cmp"
	"strings"
)

// instant is the digits of an ISO instant as one number, or 0 for none. Its text
// would take five times the memory.
type instant uint64

// largest has the highest digit of each place.
const (
	largest     = "9999-19-39T29:59:69.999999"
	wholeLength = len("2019-03-01T00:00:00")
	lengths     = instant(len(largest) - wholeLength + 2)
)

// packInstant fails on a negative year, say, or on more than six decimals.
func packInstant(iso string) (packed instant, ok bool) {
	text, zoned := strings.CutSuffix(iso, "Z")
	if !zoned || len(text) < wholeLength || len(text) > len(largest) {
		return 0, iso == ""
	}
	for i := range len(text) {
		switch most := largest[i]; {
		case isDigit(most) && isDigit(text[i]) && text[i] <= most:
			packed = packed*instant(most-'0'+1) + instant(text[i]-'0')
		case isDigit(most) || text[i] != most:
			return 0, false
		}
	}
	return packed*lengths + instant(len(text)-wholeLength+1), true
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func (t instant) String() string {
	if t == 0 {
		return ""
	}
	var text [len(largest) + 1]byte
	length := copy(text[:], largest[:wholeLength+int(t%lengths)-1])
	text[length], t = 'Z', t/lengths
	for i := length - 1; i >= 0; i-- {
		if isDigit(text[i]) {
			base := uint64(text[i] - '0' + 1)
			text[i], t = '0'+byte(uint64(t)%base), t/instant(base)
		}
	}
	return string(text[:length+1])
}

// Times returns the label's own as ISO instants, or empty.
func (p *Product) Times() (start, stop string) {
	if odd := cmp.Or(p.extras, noExtras).times; odd != nil {
		return odd[0], odd[1]
	}
	return p.start.String(), p.stop.String()
}

// SetTimes keeps a copy of them.
func (p *Product) SetTimes(start, stop string) {
	var startFits, stopFits bool
	p.start, startFits = packInstant(start)
	if p.stop, stopFits = packInstant(stop); !startFits || !stopFits {
		p.ownExtras().times = &[2]string{strings.Clone(start), strings.Clone(stop)}
	} else if p.extras != nil {
		p.extras.times = nil
	}
}
