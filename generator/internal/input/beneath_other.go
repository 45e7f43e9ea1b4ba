//go:build !linux

package input

import "os"

func (r *Root) openBeneath(string) *os.File { return nil }
