package wasmbuild

import (
	"bytes"
	"compress/gzip"
	"io"
	"math/rand/v2"
	"testing"
)

func TestTightCompressionIsOrdinaryGzip(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{0, 1, 2, 3, 259, blockSize - 1, blockSize, blockSize + 1, 3 * blockSize} {
		for _, alphabet := range []int{1, 3, 256} {
			var data []byte
			for len(data) < size {
				if data = append(data, byte(random.IntN(1+random.IntN(alphabet)))); random.IntN(50) == 0 {
					from := random.IntN(len(data))
					data = append(data, data[from:min(len(data), from+random.IntN(400))]...)
				}
			}
			r, err := gzip.NewReader(bytes.NewReader(compressTightly(data[:size])))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(r); err != nil || !bytes.Equal(got, data[:size]) {
				t.Errorf("%d bytes of %d kinds came back as %d: %v", size, alphabet, len(got), err)
			}
		}
	}
}
