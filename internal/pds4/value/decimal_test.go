package value

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

func TestScalingAgreesWithExactArithmetic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		var texts [3]string
		var exact [3]big.Rat
		for i := range texts {
			texts[i] = fmt.Sprintf("%de%d", random.IntN(20000)-10000, random.IntN(6)-4)
			exact[i].SetString(texts[i])
		}
		codec := Codec{Type: Type{Kind: Real}}
		codec.Scale(&label.Node{Name: "scaling_factor", Text: texts[1]})
		codec.Scale(&label.Node{Name: "value_offset", Text: texts[2]})
		want, _ := exact[0].Add(exact[0].Mul(&exact[0], &exact[1]), &exact[2]).Float64()
		if got := codec.Decode([]byte(texts[0])).Float(); got != want {
			t.Fatalf("%v: got %v, want %v", texts, got, want)
		}
	}
}
