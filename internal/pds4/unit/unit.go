// Package unit converts the quantities of labels to one fixed unit for each kind,
// so that values can be compared whatever unit each label chose.
package unit

import (
	"math"
	"strconv"
	"strings"
)

type conversion struct {
	to             string
	factor, offset float64
}

const degreesPerRadian = 180 / math.Pi

type factor struct {
	unit  string
	times float64
}

// factors gives, for each fixed unit, how many of it each other unit is. Maps would
// be filled by code, which the browser's engine would have to carry.
var factors = []struct {
	to   string
	from []factor
}{
	{"m", []factor{
		{"AU", 149597870700}, {"km", 1e3}, {"cm", 1e-2}, {"mm", 1e-3}, {"micrometer", 1e-6}, {"nm", 1e-9}, {"Angstrom", 1e-10},
	}},
	{"s", []factor{
		{"yr", 31557600}, {"julian day", 86400}, {"day", 86400}, {"hr", 3600}, {"min", 60}, {"ms", 1e-3}, {"microseconds", 1e-6},
		{"ns", 1e-9},
	}},
	{"deg", []factor{
		{"rad", degreesPerRadian}, {"mrad", degreesPerRadian / 1e3}, {"microrad", degreesPerRadian / 1e6}, {"arcmin", 1.0 / 60},
		{"arcsec", 1.0 / 3600},
	}},
	{"deg/s", []factor{{"deg/day", 1.0 / 86400}, {"rad/s", degreesPerRadian}}},
	{"m/s", []factor{{"km/s", 1e3}, {"cm/s", 1e-2}}},
	{"m/s**2", []factor{{"km/s**2", 1e3}, {"cm/s**2", 1e-2}}},
	{"A", []factor{{"mA", 1e-3}, {"microA", 1e-6}, {"nA", 1e-9}}},
	{"V", []factor{{"mV", 1e-3}}},
	{"eV", []factor{{"keV", 1e3}, {"MeV", 1e6}, {"J", 1 / 1.602176634e-19}}},
	{"Hz", []factor{{"mHz", 1e-3}, {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}, {"THz", 1e12}}},
	{"kg", []factor{{"g", 1e-3}}},
	{"kg/m**3", []factor{{"g/cm**3", 1e3}}},
	{"m**3", []factor{{"L", 1e-3}}},
	{"Pa", []factor{{"hPa", 100}, {"mbar", 100}, {"bar", 1e5}}},
	{"m/pixel", []factor{{"km/pixel", 1e3}, {"mm/pixel", 1e-3}}},
	{"pixel/m", []factor{{"pixel/km", 1e-3}, {"pixel/mm", 1e3}}},
	{"deg/pixel", []factor{
		{"HA/pixel", 15}, {"arcsec/pixel", 1.0 / 3600}, {"radian/pixel", degreesPerRadian}, {"mrad/pixel", degreesPerRadian / 1e3},
	}},
	{"pixel/deg", []factor{{"pixel/arcsec", 3600}, {"pixel/radian", 1 / degreesPerRadian}}},
	{"1/cm", []factor{{"cm**-1", 1}, {"1/m", 1e-2}, {"m**-1", 1e-2}, {"1/nm", 1e7}, {"nm**-1", 1e7}}},
	{"W/(m**2*sr)", []factor{{"W*m**-2*sr**-1", 1}}},
	{"W/m**2/Hz", []factor{{"W*m**-2*Hz**-1", 1}, {"SFU", 1e-22}}},
	{"W/m**2/sr/Hz", []factor{{"W*m**-2*sr**-1*Hz**-1", 1}}},
	{"W/m**2/nm", []factor{
		{"W*m**-2*nm**-1", 1}, {"W*m**-3", 1e-9}, {"W/m**3", 1e-9}, {"uW*cm**-2*um**-1", 1e-5}, {"μW/cm**2/μm", 1e-5},
	}},
	{"W/m**2/sr/μm", []factor{
		{"W*m**-2*sr**-1*um**-1", 1}, {"W*m**-2*sr**-1*nm**-1", 1e3}, {"W/m**2/sr/nm", 1e3}, {"W*m**-3*sr**-1", 1e-6},
		{"W/m**3/sr", 1e-6}, {"W/cm**2/sr/μm", 1e4}, {"uW*cm**-2*sr**-1*um**-1", 1e-2}, {"μW/cm**2/sr/μm", 1e-2},
	}},
	{"W", []factor{
		{"YW", 1e24}, {"ZW", 1e21}, {"EW", 1e18}, {"PW", 1e15}, {"TW", 1e12}, {"GW", 1e9}, {"MW", 1e6}, {"kW", 1e3}, {"hW", 1e2},
		{"daW", 10}, {"dW", 1e-1}, {"cW", 1e-2}, {"mW", 1e-3}, {"microW", 1e-6}, {"nW", 1e-9}, {"pW", 1e-12}, {"fW", 1e-15},
		{"aW", 1e-18}, {"zW", 1e-21}, {"yW", 1e-24},
	}},
}

var conversions = func() map[string]conversion {
	all := map[string]conversion{"degC": {"K", 1, 273.15}}
	for _, kind := range factors {
		for _, each := range kind.from {
			all[each.unit] = conversion{to: kind.to, factor: each.times}
		}
	}
	return all
}()

// Fixed returns a value in the fixed unit of its kind, and that unit. The
// attribute's name tells hours of angle from hours of time. A value that is in
// its fixed unit already, or is no number, comes back as written.
func Fixed(attribute, value, unit string) (fixedValue, fixedUnit string) {
	c, known := conversions[unit]
	if unit == "hr" && isAngle(attribute) {
		c = conversion{to: "deg", factor: 15}
	}
	if unit == "dBm" {
		c, known = conversion{to: "W"}, true
	}
	if !known {
		return value, unit
	}
	number, err := strconv.ParseFloat(value, 64)
	converted := float64(number*c.factor) + c.offset // not fused, so that all processors agree
	if unit == "dBm" {
		converted = math.Pow(10, number/10-3)
	}
	if err != nil || math.IsInf(converted, 0) || math.IsNaN(converted) {
		return value, c.to
	}
	return Format(converted), c.to
}

// Format writes a computed number to 15 digits, which hides binary rounding:
// 1.1 km is 1100 m, not 1100.0000000000002.
func Format(number float64) string {
	if number == 0 {
		return "0" // never "-0"
	}
	return strconv.FormatFloat(number, 'g', 15, 64)
}

func isAngle(attribute string) bool {
	return strings.Contains(attribute, "ascension") || strings.Contains(attribute, "angle") || strings.Contains(attribute, "longitude")
}
