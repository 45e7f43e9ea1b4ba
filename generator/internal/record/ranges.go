package record

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
)

const speedOfLight = 299792458 // m/s

// addMeasuredRanges derives the wavelengths and altitudes that PDAP asks for. It
// goes by attributes' names and units, since every dictionary has its own.
func (b *builder) addMeasuredRanges() {
	var wavelengths, altitudes []float64
	for _, each := range b.filled {
		if each.Unit != "m" && each.Unit != "1/cm" && each.Unit != "Hz" || !field.IsAttribute(each.Name) {
			continue
		}
		at := strings.LastIndexByte(each.Name, ':') + 1
		class, attribute := each.Name[:at], each.Name[at:]
		switch {
		case each.Unit == "m" && isAltitude(attribute):
			altitudes = append(altitudes, numbers(each.Values)...)
		case each.Unit == "m" && isWavelength(attribute):
			widths := slices.Concat(b.values(class+"bandwidth"), b.values(class+"bin_width_wavelength"))
			wavelengths = append(wavelengths, widened(numbers(each.Values), numbers(widths))...)
		case each.Unit == "1/cm" && strings.HasSuffix(attribute, "center_wavenumber"):
			wavelengths = append(wavelengths, divided(0.01, numbers(each.Values))...)
		case each.Unit == "Hz" && strings.HasSuffix(attribute, "center_frequency") && strings.HasPrefix(class, "sp:"):
			wavelengths = append(wavelengths, divided(speedOfLight, numbers(each.Values))...)
		}
	}
	wavelengths = slices.DeleteFunc(wavelengths, func(w float64) bool { return w <= 0 || w > 1e300 })
	if len(wavelengths) > 0 {
		b.addNumber(field.MinWavelength, slices.Min(wavelengths)*1e6)
		b.addNumber(field.MaxWavelength, slices.Max(wavelengths)*1e6)
	}
	if len(altitudes) > 0 {
		b.addNumber(field.MinAltitude, slices.Min(altitudes)/1e3)
		b.addNumber(field.MaxAltitude, slices.Max(altitudes)/1e3)
	}
}

func isAltitude(attribute string) bool {
	return strings.HasSuffix(attribute, "spacecraft_altitude") || strings.HasSuffix(attribute, "spacecraft_target_subspacecraft_distance")
}

// isWavelength tells a wavelength that was observed from a difference between two.
func isWavelength(attribute string) bool {
	return strings.Contains(attribute, "wavelength") && !slices.ContainsFunc(
		[]string{"width", "interval", "resolution", "illumination", "step", "error", "uncertainty", "offset", "shift"},
		func(word string) bool { return strings.Contains(attribute, word) })
}

func numbers(values []string) (list []float64) {
	for _, value := range values {
		if number, err := strconv.ParseFloat(value, 64); err == nil && !math.IsNaN(number) && !math.IsInf(number, 0) {
			list = append(list, number)
		}
	}
	return list
}

// widened returns the edges of bands, where each centre has its width.
func widened(centres, widths []float64) (edges []float64) {
	if len(widths) != len(centres) {
		return centres
	}
	for i, centre := range centres {
		edges = append(edges, centre-widths[i]/2, centre+widths[i]/2)
	}
	return edges
}

func divided(dividend float64, divisors []float64) []float64 {
	for i := range divisors {
		divisors[i] = dividend / divisors[i]
	}
	return divisors
}
