package input

import (
	"io/fs"
	"syscall"
	"time"
)

// changeTime, unlike the modification time, cannot be set back by cp -p or touch.
func changeTime(info fs.FileInfo) time.Time {
	if stat, ok := info.Sys().(*syscall.Stat_t); ok {
		return time.Unix(stat.Ctim.Unix())
	}
	return info.ModTime()
}
