package publish

import "testing"

// UseBatchesOfOne keeps a product from being made again merely because its
// neighbour changed, which would hide a gap in its fingerprint.
func UseBatchesOfOne(t *testing.T) {
	usual := batchBytes
	batchBytes = 2
	t.Cleanup(func() { batchBytes = usual })
}
