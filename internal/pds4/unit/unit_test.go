package unit

import "testing"

func TestQuantitiesGetTheFixedUnitOfTheirKind(t *testing.T) {
	for _, test := range [][5]string{
		{"radius", "1.1", "km", "1100", "m"},
		{"wavelength", "650", "nm", "6.5e-07", "m"},
		{"radius", "0012.50", "m", "0012.50", "m"},
		{"temperature", "-40", "degC", "233.15", "K"},
		{"exposure_duration", "2", "hr", "7200", "s"},
		{"right_ascension_angle", "2", "hr", "30", "deg"},
		{"power", "30", "dBm", "1", "W"},
		{"radius", "N/A", "km", "N/A", "m"},
		{"gain", "3", "electron/DN", "3", "electron/DN"},
	} {
		if value, unit := Fixed(test[0], test[1], test[2]); value != test[3] || unit != test[4] {
			t.Errorf("%v gave %s %s", test, value, unit)
		}
	}
}
