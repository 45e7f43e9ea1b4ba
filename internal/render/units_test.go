package render

import "testing"

func TestUnitsAreTranslatedOrKeptAsRemarks(t *testing.T) {
	for written, want := range map[string]string{
		"km": "km", "DEGREES": "deg", "Seconds": "s", "microseconds": "us", "micrometer": "um", "nT": "nT", "milliVolt": "mV", "hr": "h",
		"m/s**2": "m.s**-2", "1/cm": "cm**-1", "km per second": "km.s**-1", "W/(m**2*sr)": "W.m**-2.sr**-1", "deg/pixel": "deg.pix**-1",
		"W/m**2/sr/μm": "W.m**-2.sr**-1.um**-1", "W m-2 nm^(-1)": "W.m**-2.nm**-1", "counts/sec": "ct.s**-1", "mbar": "hPa",
		"DN": "", "degC": "", "deg C": "", "Degrees Kelvin": "", "C": "", "N/A": "", "n/a": "", "W/m2 sr": "", "m**": "", "(m": "", "m)": "",
		"m**0.5": "", "10 km": "", "m, s": "", "1/": "", "((((((m))))))": "",
	} {
		if unit, remark := VOUnit(written); unit != want || (remark == "Unit: "+written) != (want == "") {
			t.Errorf("%q became %q, with the remark %q", written, unit, remark)
		}
	}
	if unit, _ := CDSUnit("m/s**2"); unit != "m.s-2" {
		t.Errorf("for VOTable 1.1: %q", unit)
	}
}
