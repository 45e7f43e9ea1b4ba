package value

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFloatsAgreesWithRead(t *testing.T) {
	raw := make([]byte, 1024)
	_, _ = rand.NewChaCha8([32]byte{}).Read(raw)
	for _, name := range []string{
		"SignedByte", "UnsignedByte", "SignedLSB2", "UnsignedMSB2", "SignedMSB4", "UnsignedLSB4", "UnsignedLSB8",
		"IEEE754LSBSingle", "IEEE754MSBSingle", "IEEE754LSBDouble", "IEEE754MSBDouble",
	} {
		kind, _ := TypeOf(name)
		numbers := make([]float64, 100)
		for i, got := range numbers[:kind.Floats(numbers, raw)] {
			if want := kind.Read(raw[i*int(kind.Size):]).Float(); got != want && !math.IsNaN(want) {
				t.Errorf("%s %d: got %v, want %v", name, i, got, want)
			}
		}
	}
}

func TestWithinStopsAtTheFirstFourWithAStrayNumber(t *testing.T) {
	random, raw := rand.New(rand.NewPCG(1, 2)), make([]byte, 32)
	for i := range 20000 {
		kind, _ := TypeOf([]string{"SignedMSB2", "UnsignedMSB2", "SignedLSB2", "UnsignedLSB2"}[i%4])
		for j := range raw {
			raw[j] = byte(random.IntN(130))
		}
		low, high, want := float64(random.IntN(4000)-1000)/2, float64(random.IntN(9000)+60000)/2, 0
		for want < len(raw)/2 && kind.Read(raw[2*want:]).Float() >= max(low, 0) && kind.Read(raw[2*want:]).Float() <= min(high, math.MaxInt16) {
			want++
		}
		if got := kind.Within(raw, low, high); got != want/4*4 {
			t.Fatalf("%s %x from %v to %v: got %d, want %d", kind.Name, raw, low, high, got, want)
		}
	}
}

func TestBitsAndWholeScalingAgreeWithBigNumbers(t *testing.T) {
	random, raw := rand.NewChaCha8([32]byte{}), make([]byte, 10)
	pick := rand.New(random)
	for range 5000 {
		_, _ = random.Read(raw)
		skip, count, factor, shift := pick.IntN(16), 1+pick.IntN(64), pick.Int64N(9)-4, pick.Int64N(1<<40)-1<<39
		codec := Codec{Type: Type{Kind: Int + Kind(pick.IntN(2))}, Scaled: true, Factor: float64(factor), Shift: float64(shift)}
		want, modulus := new(big.Int).SetBytes(raw), new(big.Int).Lsh(big.NewInt(1), uint(count))
		want.Rsh(want, uint(80-skip-count)).Mod(want, modulus)
		if codec.Kind == Int && want.Bit(count-1) == 1 {
			want.Sub(want, modulus)
		}
		want.Mul(want, big.NewInt(factor)).Add(want, big.NewInt(shift))
		got := codec.Interpret(codec.ReadBits(raw, skip, count))
		if (want.IsInt64() || want.IsUint64()) && got.String() != want.String() {
			t.Fatalf("%x, %d bits after %d, × %d + %d: got %v, want %v", raw, count, skip, factor, shift, got, want)
		}
	}
}
