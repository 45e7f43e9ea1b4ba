package xmlregex

import (
	"math/rand/v2"
	"testing"
)

func TestSchemaPatterns(t *testing.T) {
	for _, c := range [][3]string{ // a pattern, what it matches, and what it does not
		{`a|b`, "b", "ab"}, {`^a$`, "^a$", "a"}, {`a.b`, "aéb", "a\rb"}, {`\d`, "٣", "x"}, {`\w+`, "a+1", "a_1"}, {``, "", "a"},
		{`[\p{Ll}\-.]+`, "é-.", "É"}, {`\P{IsBasicLatin}`, "é", "e"}, {`[^a-c-[x]]`, "d", "x"}, {`[+-]\S{2}`, "-ab", "-a "},
	} {
		m, err := Schema(c[0])
		if err != nil || !m.Match(c[1]) || m.Match(c[2]) {
			t.Errorf("%q: error %v, or wrong on %q or %q", c[0], err, c[1], c[2])
		}
	}
	for _, pattern := range []string{`[a`, `a)(b`, `(?i)a`, `\b`, `\`, `[b-a]`, `\p{IsNone}`, `a{2000}`} {
		if _, err := Schema(pattern); err == nil {
			t.Errorf("%q compiles", pattern)
		}
	}
}

func TestTheAutomatonAgreesWithRegexpEvenWhenFull(t *testing.T) {
	m, err := Schema(`[ab]*a[ab]{13}`, `b+`)
	if err != nil {
		t.Fatal(err)
	}
	r := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		text := make([]byte, r.IntN(40))
		for i := range text {
			text[i] = "ab"[r.IntN(2)]
		}
		if m.Match(string(text)) != m.fallback().Match(text) {
			t.Fatalf("they differ on %s", text)
		}
	}
	if len(m.states) != maxStates {
		t.Errorf("the automaton has %d states", len(m.states))
	}
}
