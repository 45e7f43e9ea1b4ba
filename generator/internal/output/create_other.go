//go:build !unix

package output

import "os"

func createNew(path string) (*os.File, error) {
	return os.OpenFile(path, createFlags, 0o666)
}
