package spill

import (
	"errors"
	"io"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
)

func TestRecordsWrittenTogetherStayApart(t *testing.T) {
	dir := t.TempDir()
	file, err := New(dir)
	if err != nil {
		t.Fatal(err)
	}
	var writers sync.WaitGroup
	for i := range 200 {
		writers.Go(func() {
			head, tail := strconv.Itoa(i), strings.Repeat("x", i)
			place, err := file.Add([]byte(head), []byte(tail))
			whole, readErr := file.Read(place)
			streamed, streamErr := io.ReadAll(file.Reader(place))
			if err := errors.Join(err, readErr, streamErr); err != nil || string(whole) != head+tail || string(streamed) != head+tail {
				t.Errorf("record %d came back as %q and %q: %v", i, whole, streamed, err)
			}
		})
	}
	writers.Wait()
	_, into := file.Reserve(2)
	if _, err := into.Write([]byte("abc")); err == nil {
		t.Error("a record overran its room")
	}
	err = errors.Join(file.Close(), file.Close())
	if left, _ := os.ReadDir(dir); err != nil || len(left) > 0 {
		t.Errorf("closing gave %v, and left %v", err, left)
	}
}
