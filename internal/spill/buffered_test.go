package spill

import (
	"bytes"
	"testing"
)

func TestBufferedRecordsAreTheSameInMemoryAndOnDisk(t *testing.T) {
	defer func(size int) { blockSize = size }(blockSize)
	blockSize = 40
	b, err := NewBuffered(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	records := map[Span][]byte{}
	for i := range 100 {
		part := bytes.Repeat([]byte{byte(i)}, i*i%29*(1+i%4*15))
		place, err := b.Add(part, []byte("-"), part)
		if err != nil {
			t.Fatal(err)
		}
		records[place] = bytes.Join([][]byte{part, part}, []byte("-"))
		for place, want := range records {
			if got, err := b.Read(place); err != nil || !bytes.Equal(got, want) {
				t.Fatalf("after %d records, %v holds %v: %v", i+1, place, got, err)
			}
		}
	}
	if len(b.tail) > blockSize {
		t.Errorf("%d bytes are still in memory", len(b.tail))
	}
}
