package xmlregex

import "testing"

// FuzzSchema holds the automaton to Go's own matcher, on any pattern that compiles.
func FuzzSchema(f *testing.F) {
	f.Add(`urn(:[\p{Ll}\p{Nd}\-._]+){3,5}`, "urn:a:b:c")
	f.Add(`[^a-c-[x]]|\P{IsBasicLatin}+`, "é")
	f.Add(`([+-]?\d{2,})*\S\i\c`, "-12a_b")
	f.Fuzz(func(t *testing.T, pattern, text string) {
		if compiled, err := XPath(pattern, "ix"); err == nil {
			compiled.MatchString(text)
		}
		m, err := Schema(pattern)
		if err != nil {
			return
		}
		matches := m.Match(text)
		if matches != m.fallback().MatchString(text) {
			t.Errorf("the automaton says %t, and regexp does not", matches)
		}
		if at := m.Mismatch(text); matches && at != len(text) {
			t.Errorf("the text matches, but is said to fail at %d", at)
		}
	})
}
