package archive

import "testing"

func TestTimesComeBackAsTheyWereSet(t *testing.T) {
	var product Product
	for text, packs := range map[string]bool{
		"": true, "0000-01-01T00:00:00Z": true, "2016-12-31T23:59:60.500Z": true, "2019-03-01T00:00:00.0Z": true, "9999-12-31T23:59:59.999999Z": true,
		"2019-03-01T00:00:00.123456789Z": false, "-0044-03-15T00:00:00Z": false, "12019-03-01T00:00:00Z": false, "2019-03-01T00:00:00": false, "2019-23-01T00:00:00Z": false,
	} {
		product.SetTimes(text, "2020-01-01T00:00:00Z")
		if start, stop := product.Times(); start != text || stop != "2020-01-01T00:00:00Z" {
			t.Errorf("%q came back as %q, until %q", text, start, stop)
		}
		if _, packed := packInstant(text); packed != packs {
			t.Errorf("%q is packed: %t", text, packed)
		}
	}
}
