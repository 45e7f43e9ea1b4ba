package unit

import (
	"math"
	"testing"
)

func TestBetweenConvertsWhatMeasuresTheSame(t *testing.T) {
	for _, c := range []struct {
		column, from, to string
		factor, shift    float64
	}{
		{"x", "km", "m", 1000, 0}, {"x", "cm", "mm", 10, 0}, {"x", "KILOMETERS", "km", 1, 0}, {"x", "Angstrom", "nm", 0.1, 0},
		{"x", "nT", "pT", 1000, 0}, {"x", "g", "kg", 0.001, 0}, {"x", "km/s", "m s^-1", 1000, 0}, {"x", "min", "hours", 1.0 / 60, 0},
		{"x", "rad", "degree", 180 / math.Pi, 0}, {"x", "mbar", "hPa", 1, 0}, {"x", "DN", "dn", 1, 0}, {"x", "N/A", "", 1, 0},
		{"x", "W/m**2/sr/nm", "W*m**-2*sr**-1*um**-1", 1000, 0}, {"Right Ascension", "hr", "deg", 15, 0},
		{"Temperature", "degC", "K", 1, 273.15}, {"Temperature", "Kelvin", "degC", 1, -273.15}, {"TEMP_ERROR", "degC", "K", 1, 0},
	} {
		if factor, shift, ok := Between(c.column, c.from, c.to); !ok || factor != c.factor || shift != c.shift {
			t.Errorf("%+v: got %v, %v, %v", c, factor, shift, ok)
		}
	}
	for _, pair := range [][2]string{
		{"km", "s"}, {"K", ""}, {"DN", "K"}, {"m", "m/s"}, {"dBm", "W"}, {"C", "K"}, {"hr", "deg"}, {"degF", "K"},
	} {
		if _, _, ok := Between("x", pair[0], pair[1]); ok {
			t.Errorf("%s is converted to %s", pair[0], pair[1])
		}
	}
}
