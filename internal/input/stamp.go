package input

import (
	"io/fs"
	"time"
)

// stampOf returns a number that changes whenever the file does. It is 0 for a
// file changed so lately that it could change again within the same tick of the
// disk's clock, and for one that has no time.
func stampOf(info fs.FileInfo) uint64 {
	changed := changeTime(info)
	tick := 20 * time.Millisecond
	if changed.Nanosecond() == 0 {
		tick = 2 * time.Second // as on FAT
	}
	if age := time.Since(changed); age < tick && age > -time.Hour || changed.IsZero() {
		return 0
	}
	const prime = 0x9E3779B97F4A7C15
	return (uint64(info.ModTime().UnixNano())*prime+uint64(changed.UnixNano()))*prime + uint64(info.Size())<<1 | 1
}
