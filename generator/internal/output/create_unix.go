//go:build unix

package output

import (
	"os"
	"syscall"
)

// createNew spares the five calls by which os.OpenFile finds that a file cannot be polled.
func createNew(path string) (*os.File, error) {
	descriptor, err := syscall.Open(path, createFlags|syscall.O_CLOEXEC, 0o666)
	if err != nil {
		return os.OpenFile(path, createFlags, 0o666) // which retries, or explains
	}
	return os.NewFile(uintptr(descriptor), path), nil
}
