//go:build !linux

package input

import "os"

func (*disk) openBeneath(string) *os.File { return nil }
