package text

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/blevesearch/snowballstem"
	"github.com/blevesearch/snowballstem/english"
)

func TestStemsAreSnowballs(t *testing.T) {
	letters := strings.Split("aabcdeefghiiklmnoprsstuvwxyyz7ñ火", "")
	pieces := slices.Concat(irregular, derivations, adjectives, residues, tenses, uninflected,
		strings.Fields("gener commun arsen sses ied ies us ss s s ing ed ly at bl iz tt pp ll e y"))
	random := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		word := ""
		for range random.IntN(7) {
			word += letters[random.IntN(len(letters))]
		}
		for range random.IntN(4) {
			word += strings.Trim(pieces[random.IntN(len(pieces))], "-")
		}
		env := snowballstem.NewEnv(word)
		if english.Stem(env); Stem(word) != env.Current() {
			t.Fatalf("%q becomes %q, not %q", word, Stem(word), env.Current())
		}
	}
}
