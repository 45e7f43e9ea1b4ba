package value

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

func TestPlainGivesWhatDecodeDoesOrNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	digits := func() string { return pick("", "0", "7", "99", fmt.Sprint(random.Uint64()>>random.IntN(64))) }
	plain := 0
	for range 3000 {
		var c Codec
		c.Type, _ = TypeOf(pick("ASCII_Real", "ASCII_Real", "ASCII_Integer", "ASCII_NonNegative_Integer", "ASCII_Numeric_Base8",
			"ASCII_Boolean", "SignedMSB2", "UnsignedLSB8", "IEEE754MSBSingle", "IEEE754LSBDouble"))
		special := pick("", "missing_constant -99", "missing_constant 7.0", "invalid_constant 0x07",
			"valid_minimum 0 valid_maximum 99", "valid_maximum x")
		doc, err := label.Parse([]byte(labels.Special(special)))
		if err != nil {
			t.Fatal(err)
		}
		c.AddConstants(doc.Root)
		for range 30 {
			raw := []byte(pick("", "  ") + pick("", "", "-", "+") + digits() + pick("", ".", "."+digits()) +
				pick("", "", "E+05", "e-19", "e-3", "E+100") + pick("", " "))
			if c.Size > 0 {
				raw = []byte(pick("\xff\xff\xff\xff\xff\xff\xff\xff", "\xff\x9d\x00\x00\x00\x00\x00\x00",
					"\x07\x00\x00\x00\x00\x00\x00\x00", "\x41\x20\x00\x00\x00\x00\x24\x40"))
			}
			word, ok := c.Plain(raw)
			if !ok {
				continue
			}
			plain++
			if v := c.Decode(raw); v.IsNull() || v.Kind != c.Kind || v.word != word {
				t.Fatalf("%s %q with %q: Plain gives %x, and Decode %+v", c.Name, raw, special, word, v)
			}
		}
	}
	if plain < 10_000 {
		t.Errorf("only %d values took the short cut", plain)
	}
}
