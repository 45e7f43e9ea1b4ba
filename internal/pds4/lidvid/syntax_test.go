package lidvid

import (
	"strings"
	"testing"
)

func TestALIDHasFourToSixPlainFields(t *testing.T) {
	for lid, want := range map[string]Fault{
		"urn:a:b:c": Sound, "urn:a:b:c.1:d-2:e_3": Sound, "urn:a:B:c": BadCharacter, "urn:a:b:é": BadCharacter, "": NoURN, "urx:a:b:c": NoURN,
		"urn:a::c": EmptyField, "urn:a:b:c:": EmptyField, "urn:a:b": TooFewFields, "urn:a:b:c:d:e:f": TooManyFields,
		"urn:a:b:" + strings.Repeat("c", MaxLength): TooLong,
	} {
		if got, _ := CheckLID([]byte(lid)); got != want {
			t.Errorf("%q has fault %d, want %d", lid, got, want)
		}
	}
}

func TestAVersionIsTwoIntegers(t *testing.T) {
	for vid, want := range map[string]bool{
		"1.0": true, "10.13": true, "1": false, "1.": false, ".1": false, "1.2.3": false, "a.1": false, "": false,
	} {
		if IsVID(vid) != want {
			t.Errorf("IsVID(%q) is %t", vid, !want)
		}
	}
}
