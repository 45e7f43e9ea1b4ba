package input

import (
	"io/fs"
	"os"
	"time"
)

// Unchanged reports whether the file is surely as it was when its folder was listed.
func (f *File) Unchanged() bool {
	info, err := os.Lstat(f.DiskPath())
	return err == nil && f.Stamp != 0 && stampOf(info) == f.Stamp
}

// stampOf returns a number that changes whenever the file does. It is 0 for a
// file changed so lately that it could change again within the same tick of the
// disk's clock.
func stampOf(info fs.FileInfo) uint64 {
	changed := changeTime(info)
	tick := 20 * time.Millisecond
	if changed.Nanosecond() == 0 {
		tick = 2 * time.Second // as on FAT
	}
	if age := time.Since(changed); age < tick && age > -time.Hour {
		return 0
	}
	const prime = 0x9E3779B97F4A7C15
	return (uint64(info.ModTime().UnixNano())*prime+uint64(changed.UnixNano()))*prime + uint64(info.Size())<<1 | 1
}
