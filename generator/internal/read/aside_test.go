package read

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func TestAllThatIsWrittenAsideArrivesInOrder(t *testing.T) {
	random, data := rand.NewChaCha8([32]byte{}), make([]byte, 20*chunkSize+7)
	_, _ = random.Read(data)
	var arrived bytes.Buffer
	writer, wait := writingAside(&arrived)
	buffer := make([]byte, 2*chunkSize) // used again at once, as a reader's is
	for rest := data; len(rest) > 0; {
		n := copy(buffer[:random.Uint64()%uint64(len(buffer))], rest)
		_, _ = writer.Write(buffer[:n])
		rest = rest[n:]
	}
	wait()
	if !bytes.Equal(arrived.Bytes(), data) {
		t.Errorf("%d of %d bytes arrived, or others", arrived.Len(), len(data))
	}
}
