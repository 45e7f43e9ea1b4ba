package odl

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
)

// flat writes statements without their layout.
func flat(block *Statement) string {
	var parts []string
	for _, s := range block.Children {
		text := s.Name
		if s.IsBlock {
			text += "{" + flat(s) + "}"
		}
		for _, value := range s.Values {
			text += "=" + value.Text + strings.TrimSuffix("<"+value.Unit+">", "<>")
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

func TestLabelsAsArchivesWriteThem(t *testing.T) {
	for _, c := range []struct {
		text, want string
		slips      int
	}{
		{"CCSD3ZF0000100000001NJPL3IF0PDSX00000001\r\nA = 1\r\nEND\r\n\xff\"(", "A=1", 0},
		{"\xef\xbb\xbfa = N/A /* c */ ros:B = 16#FF#\rEND", "A=N/A ROS:B=16#FF#", 0},
		{"\xff\xfeA\x00=\x001\x00\n\x00E\x00N\x00D\x00", "A=1", 0},
		{"\x05\x00A = 1\x00\x03\x00END\x00", "A=1", 0},
		{"^T = (\"F.TAB\", 3 <BYTES>)\nS = {(1,2),\n(3,4)} <KM>\nEND", "^T=F.TAB=3<BYTES> S=1<KM>=2<KM>=3<KM>=4<KM>", 0},
		{"A = \"x\nEND\n/* y\"\nB = 'caf\xe9'\nEND", "A=x\nEND\n/* y B=caf\uFFFD", 0},
		{"/* never closed\nA = 1\n/* two\nlines */ B =\n 2\nEND", "A=1 B=2", 0},
		{"A = SOLAR WIND\nB =\nC = \"the \"best\" one\"\nEND", "A=SOLAR WIND B C=the \"best\" one", 4},
		{"OBJECT = A\nGROUP = B\nEND_GROUP\nEND_OBJECT = C\nEND", "A{B{}}", 1},
	} {
		parsed, err := Parse([]byte(c.text))
		if err != nil || flat(&parsed.Statement) != c.want || len(parsed.Slips) != c.slips || !parsed.Ended {
			t.Errorf("%q gives %+v, %v", c.text, parsed, err)
		}
	}
}

func TestWhatLeavesADoubtIsAnErrorAtItsLine(t *testing.T) {
	for text, line := range map[string]int{
		"A = 1\nB = \"open\nSCALING_FACTOR = \"2\"\nEND":  2,
		"A = (1, 2\nB = 3\nEND":                           1,
		"A = 1\nOBJECT = COLUMN\nB = 2\nEND":              2,
		"A = 1\r\nEND_OBJECT\r\nEND":                      2,
		"A = 1\rwords alone\rEND":                         2,
		"A = 1 <KM\nEND":                                  1,
		"A = " + strings.Repeat("(", 1e6):                 1,
		strings.Repeat("OBJECT = A\n", 1e5):               MaxDepth + 1,
		"A = \"" + strings.Repeat("x", MaxSize) + "\"END": 1,
	} {
		_, err := Parse([]byte(text))
		if fault, ok := errors.AsType[*Error](err); !ok || fault.Line != line || fault.Fix == "" || fault.Limit != (len(text) > 1000) {
			t.Errorf("%.40q gives %+v", text, fault)
		}
	}
}

type endless struct{}

func (endless) Read(into []byte) (int, error) { return len(into), nil }

func TestReadStopsSoonAfterTheLabel(t *testing.T) {
	for _, lines := range []int{1, 2500, 9000} {
		label := "PDS_VERSION_ID = PDS3\nA = \"" + strings.Repeat("END\nand more\n", lines) + "\"\nEND\n"
		text, err := Read(io.MultiReader(strings.NewReader(label), endless{}), 1<<40)
		if err != nil || len(text) < len(label) || len(text) > 32<<10+5*len(label) {
			t.Errorf("read %d bytes for a label of %d: %v", len(text), len(label), err)
		}
	}
}

// invent writes random statements in a random layout, and returns them flat too.
func invent(random *rand.Rand, depth int) (text, want string) {
	pick := func(all ...string) string { return all[random.IntN(len(all))] }
	gap := func() string { return pick("", " ", "\t  ", " /* = \" ( */ ", "\r\n   ") }
	var parts []string
	for i := range random.IntN(6) {
		name, end := fmt.Sprint(pick("KEY_", "^P", "NS:K"), i), pick("\r\n", "\n", "\r", "   \r\n\r\n", " /* c */\n")
		if depth < 4 && random.IntN(4) == 0 {
			kind := pick("OBJECT", "GROUP", "Object")
			inner, flattened := invent(random, depth+1)
			text += kind + gap() + "=" + gap() + "B" + end + inner + "END_" + kind + pick("", " = B") + end
			parts = append(parts, "B{"+flattened+"}")
			continue
		}
		flattened := name
		var values []string
		for range 1 + random.IntN(3) {
			value := pick("1", "-2.5E+3", "N/A", "2#101#", "1998-001T01:02:03.4Z", "\"a, (b) = c\r\n END\"", "'S Y'", `""`)
			unit := pick("", "", "<KM/S>")
			values, flattened = append(values, value+gap()+unit), flattened+"="+strings.Trim(value, `"'`)+unit
		}
		written := strings.Join(values, ","+gap())
		if len(values) > 1 {
			written = fmt.Sprintf(pick("(%s)", "{ %s }", "((%s))"), written)
		}
		text, parts = text+name+gap()+"="+gap()+written+end, append(parts, flattened)
	}
	return text, strings.Join(parts, " ")
}

func TestLayoutNeverChangesWhatALabelSays(t *testing.T) {
	for seed := range uint64(2000) {
		text, want := invent(rand.New(rand.NewPCG(seed, 0)), 0)
		text += "END\r\n"
		parsed, err := Parse([]byte(text + "\x00\"data"))
		if err != nil || flat(&parsed.Statement) != want || parsed.Slips != nil || parsed.Text != text {
			t.Fatalf("seed %d: %q gives %+v, %v", seed, text, parsed, err)
		}
	}
}
