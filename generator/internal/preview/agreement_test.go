package preview

import (
	"bytes"
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/pds4/array"
	"github.com/pdssite/pdssite/internal/pds4/object"
	"github.com/pdssite/pdssite/internal/pds4/transform"
	"github.com/pdssite/pdssite/internal/testenv/labels"
)

// numberType has NumPy's letter for its kind.
type numberType struct {
	name string
	kind byte
	size int
}

func (n numberType) encode(number float64, little bool) []byte {
	word := uint64(int64(number))
	if n.kind == 'f' && n.size == 4 {
		word = uint64(math.Float32bits(float32(number)))
	} else if n.kind == 'f' {
		word = math.Float64bits(number)
	}
	raw := binary.BigEndian.AppendUint64(nil, word)[8-n.size:]
	if little {
		slices.Reverse(raw)
	}
	return raw
}

func (n numberType) decode(data []byte, little bool, count int) (numbers []float64) {
	for raw := range slices.Chunk(bytes.Clone(data[:count*n.size]), n.size) {
		if little {
			slices.Reverse(raw)
		}
		word, spare := binary.BigEndian.Uint64(append(make([]byte, 8-n.size), raw...)), 64-8*n.size
		switch {
		case n.kind == 'u':
			numbers = append(numbers, float64(word))
		case n.kind == 'i':
			numbers = append(numbers, float64(int64(word<<spare)>>spare))
		case n.size == 4:
			numbers = append(numbers, float64(math.Float32frombits(uint32(word))))
		default:
			numbers = append(numbers, math.Float64frombits(word))
		}
	}
	return numbers
}

func numbersOf(texts []string) (numbers []float64) {
	for _, text := range texts {
		number, err := strconv.ParseFloat(text, 64)
		if text == "" {
			number = math.NaN()
		} else if err != nil {
			number = math.Inf(1) // which no case expects
		}
		numbers = append(numbers, number)
	}
	return numbers
}

var (
	voCell   = regexp.MustCompile(`<TD>([^<]*)</TD>`)
	npyType  = regexp.MustCompile(`'([<>])(.)(\d)'`)
	fitsWord = regexp.MustCompile(`(BITPIX|BZERO|BLANK) *= *(-?\d+)`)
)

// readBack reads each format as its specification says, with NaN for a null.
func readBack(format string, data []byte, count int) []float64 {
	var texts []string
	switch format {
	case "csv":
		rows, _ := csv.NewReader(bytes.NewReader(data)).ReadAll()
		texts = slices.Concat(rows[1:]...)
	case "votable":
		for _, cell := range voCell.FindAllStringSubmatch(string(data), -1) {
			texts = append(texts, strings.Split(cell[1], " ")...)
		}
	case "npy":
		found := npyType.FindSubmatch(data)
		stored := numberType{kind: found[2][0], size: int(found[3][0] - '0')}
		return stored.decode(data[bytes.IndexByte(data[10:], '\n')+11:], found[1][0] == '<', count)
	case "fits":
		header := map[string]float64{"BLANK": math.NaN()}
		for _, card := range fitsWord.FindAllStringSubmatch(string(data[:2880]), -1) {
			header[card[1]], _ = strconv.ParseFloat(card[2], 64)
		}
		stored := map[float64]numberType{
			8: {"", 'u', 1}, 16: {"", 'i', 2}, 32: {"", 'i', 4}, 64: {"", 'i', 8}, -32: {"", 'f', 4}, -64: {"", 'f', 8},
		}
		if header["BZERO"] == 1<<63 { // too large to add to a float
			for at := 2880; at < len(data); at += 8 {
				data[at] ^= 0x80
			}
			header["BZERO"] = 0
		}
		numbers := stored[header["BITPIX"]].decode(data[2880:], false, count)
		for i, number := range numbers {
			numbers[i] += header["BZERO"]
			if number == header["BLANK"] {
				numbers[i] = math.NaN()
			}
		}
		return numbers
	}
	return numbersOf(texts)
}

// randomCase returns stored numbers, what a label says of them, and what they then mean.
func randomCase(random *rand.Rand, n numberType, count int) (stored, meant []float64, scaling, special string) {
	pool := []float64{0, 1, 2, 27, 100, 127}
	if half := math.Ldexp(1, 8*min(n.size, 4)-1); n.kind == 'u' {
		pool = append(pool, half, 2*half-1)
	} else if n.kind == 'i' {
		pool = append(pool, -1, -half, half-1)
	} else {
		pool = append(pool, -1, 0.5, -1e6)
	}
	pick := func(from ...float64) float64 { return from[random.IntN(len(from))] }
	factor, shift := pick(1, 1, 1, 2, -1, 0.25), pick(0, 0, 100, -27, 128, 32768, 0.5)
	constants, least, most := map[float64]bool{}, math.Inf(-1), math.Inf(1)
	for _, name := range strings.Fields("missing_constant invalid_constant high_instrument_saturation valid_minimum valid_maximum") {
		if random.IntN(3) > 0 {
			continue
		}
		number := pick(pool...)
		written := strconv.FormatFloat(number, 'f', -1, 64)
		if bare := fmt.Sprintf("%X", n.encode(number, false)); strings.ContainsAny(bare, "ABCDF") {
			written = []string{written, bare, "0x" + bare}[random.IntN(3)]
		}
		special += name + " " + written + " "
		switch name {
		case "valid_minimum":
			least = number
		case "valid_maximum":
			most = number
		default:
			constants[number] = true
		}
	}
	for range count {
		number := pick(pool...)
		stored = append(stored, number)
		if constants[number] || number < least || number > most {
			number = math.NaN()
		}
		meant = append(meant, number*factor+shift)
	}
	return stored, meant, fmt.Sprint("scaling_factor ", factor, " value_offset ", shift), labels.Special(special)
}

func shownNumbers(p *Preview) []float64 {
	var texts []string
	for _, reading := range slices.Concat(slices.Concat(p.Table.Rows...)...) {
		texts = append(texts, reading.Text)
		if reading.Flagged {
			texts[len(texts)-1] = ""
		}
	}
	return numbersOf(texts)
}

func TestEveryFormatAndThePreviewAgreeOnNullsAndValues(t *testing.T) {
	const count = 9
	random := rand.New(rand.NewPCG(20, 1))
	types := []numberType{{"SignedByte", 'i', 1}, {"UnsignedByte", 'u', 1}, {"IEEE754MSBSingle", 'f', 4}, {"IEEE754LSBDouble", 'f', 8}}
	for _, size := range []int{2, 4, 8} {
		types = append(types, numberType{fmt.Sprint("SignedLSB", size), 'i', size}, numberType{fmt.Sprint("UnsignedMSB", size), 'u', size})
	}
	for i := range 600 {
		n := types[i%len(types)]
		stored, meant, scaling, special := randomCase(random, n, count)
		var data []byte
		for _, number := range stored {
			data = append(data, n.encode(number, strings.Contains(n.name, "LSB"))...)
		}
		field := labels.Field("Binary", "n", n.name, 1, n.size, labels.Leaves(scaling), special)
		for _, described := range []string{
			labels.Array(n.name, scaling, special, count), labels.Binary(count, int64(n.size), field),
			labels.Binary(count/3, 3*int64(n.size), labels.Group("Binary", 3, 1, 3*n.size, field)),
		} {
			check := func(what string, got, want []float64) {
				if slices.Compare(got, want) != 0 {
					t.Fatalf("%s of %v in %s:\n got %v\nwant %v", what, stored, described, got, want)
				}
			}
			check("the preview", shownNumbers(sound(t, described, fileOf(data))), meant)
			node := object.All(sourceOf(t, "data", "", described, nil).Detail.Root())[0].Node
			if layout, err := array.Parse(node); err == nil {
				raster, _ := transform.ViewOf(layout).Sample(object.NewStream(bytes.NewReader(data), 0), count)
				check("the picture", raster.Values, meant)
			}
			source := transform.Source{Node: node, Open: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(data)), nil }}
			for _, format := range transform.Formats() {
				if !transform.Suits(node, format) {
					continue
				}
				var plain, raw bytes.Buffer
				asStored := source
				asStored.Raw = true
				if err := errors.Join(transform.Write(&plain, format, source), transform.Write(&raw, format, asStored)); err != nil {
					t.Fatal(err)
				}
				check(format, readBack(format, plain.Bytes(), count), meant)
				check("raw "+format, readBack(format, raw.Bytes(), count), stored)
			}
		}
	}
}
