package read

import (
	"bufio"
	"io"
)

// hugeFile is the size from which a file's checksum gets a core of its own. Below it, other files keep the cores busy.
const hugeFile = 64 << 20

// aside passes what is written to it on to a hash, in another goroutine.
type aside struct {
	full, empty chan []byte
	done        chan struct{}
}

// writingAside returns a writer to the hash, and a function that waits until all has arrived.
func writingAside(hash io.Writer) (io.Writer, func()) {
	const buffers = 8
	a := &aside{full: make(chan []byte, buffers), empty: make(chan []byte, buffers), done: make(chan struct{})}
	for range buffers {
		a.empty <- nil
	}
	go func() {
		defer close(a.done)
		for chunk := range a.full {
			_, _ = hash.Write(chunk) // a hash never fails
			a.empty <- chunk
		}
	}()
	gathered := bufio.NewWriterSize(a, chunkSize)
	return gathered, func() {
		_ = gathered.Flush()
		close(a.full)
		<-a.done
	}
}

func (a *aside) Write(data []byte) (int, error) {
	a.full <- append((<-a.empty)[:0], data...)
	return len(data), nil
}
