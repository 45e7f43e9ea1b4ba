package read

import (
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
)

func TestComponentsGetTheirRolesInEveryModelVersion(t *testing.T) {
	const context = "urn:nasa:pds:context:"
	for _, test := range []struct {
		kind, lid, referenceType string
		want                     archive.Role
	}{
		{"Spacecraft", "", "", archive.Host},
		{"Host", context + "instrument_host:spacecraft.x", "is_instrument_host", archive.Host},
		{"Instrument", context + "instrument_host:spacecraft.x", "is_instrument", archive.Host},
		{"Instrument", "", "", archive.Instrument},
		{"", "urn:nasa:pds:x:y:z", "is_instrument", archive.Instrument},
		{"Telescope", context + "telescope:x", "is_instrument", archive.Other},
		{"Laboratory", context + "facility:x", "is_facility", archive.Other},
	} {
		if got := roleOf("Observing_System_Component", archive.Reference{Type: test.kind, LID: test.lid}, test.referenceType); got != test.want {
			t.Errorf("%v has the role %s", test, got)
		}
	}
}
