package e2e

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strconv"
	"testing"

	"github.com/evanw/esbuild/pkg/api"

	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/pds4/value"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// vector is a line of testdata/values.json, which both decoders must satisfy.
// Beside Hex or Text, its stored bytes, it has the members of the viewer's Field.
type vector struct {
	DataType  string `json:"data_type"`
	Hex, Text string
	Scale     []float64
	Constants []string
	Valid     []string
	Bits      []int
	Want      string
	Special   bool
	Outside   bool
}

func (v vector) check(t *testing.T, text string, special, outside bool) {
	t.Helper()
	if text != v.Want || special != v.Special || outside != v.Outside {
		t.Errorf("%+v: got %q, special: %t, outside: %t", v, text, special, outside)
	}
}

func readVectors(t *testing.T) (vectors []vector, source []byte) {
	source = mustRead(t, "../../../testdata/values.json")
	if err := json.Unmarshal(source, &vectors); err != nil || len(vectors) == 0 {
		t.Fatalf("%d vectors: %v", len(vectors), err)
	}
	return vectors, source
}

func TestGoDecodesTheVectors(t *testing.T) {
	t.Parallel()
	vectors, _ := readVectors(t)
	for _, v := range vectors {
		var codec value.Codec
		codec.Type, _ = value.TypeOf(v.DataType)
		if v.Bits != nil {
			codec.Kind = map[string]value.Kind{"SignedBitString": value.Int, "UnsignedBitString": value.Uint}[v.DataType]
		}
		for i, term := range v.Scale {
			codec.Scale(&label.Node{Name: []string{"scaling_factor", "value_offset"}[i], Text: strconv.FormatFloat(term, 'g', -1, 64)})
		}
		for _, constant := range v.Constants {
			codec.AddConstants(&label.Node{Children: []*label.Node{{Name: "missing_constant", Text: constant}}})
		}
		for i, limit := range v.Valid {
			codec.AddConstants(&label.Node{Children: []*label.Node{{Name: []string{"valid_minimum", "valid_maximum"}[i], Text: limit}}})
		}
		raw, _ := hex.DecodeString(v.Hex)
		raw = append(raw, v.Text...)
		var got value.Value
		if v.Bits != nil {
			got = codec.InterpretDecimal(codec.ReadBits(raw, v.Bits[0], v.Bits[1]))
		} else {
			got = codec.Decode(raw)
		}
		if got.Kind == value.Text {
			v.check(t, transform.Text(got), got.Special, got.Outside)
		} else {
			v.check(t, shownText(got), got.Special, got.Outside)
		}
	}
}

func TestTypeScriptDecodesTheVectors(t *testing.T) {
	t.Parallel()
	vectors, source := readVectors(t)
	bundled := api.Build(api.BuildOptions{EntryPoints: []string{"../../../assets/viewer/values.ts"}, Bundle: true, GlobalName: "values"})
	if len(bundled.Errors) > 0 {
		t.Fatal(bundled.Errors[0].Text)
	}
	decoded := browser.Eval[[]vector](browser.New(t), fmt.Sprintf(`%s; %s.map((v) => {
		const raw = v.hex ? Uint8Array.from(v.hex.match(/../g), (pair) => parseInt(pair, 16)) : new TextEncoder().encode(v.text);
		const {text, flag} = values.decoder(v)(raw);
		return {text, special: flag === "special constant", outside: flag === "outside the valid range"};
	})`, bundled.OutputFiles[0].Contents, source))
	for i, v := range vectors {
		v.check(t, decoded[i].Text, decoded[i].Special, decoded[i].Outside)
	}
}
