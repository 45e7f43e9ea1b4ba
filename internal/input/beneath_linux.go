package input

import (
	"os"

	"golang.org/x/sys/unix"
)

// openBeneath has the kernel confine the path, in one call where os.Root takes a
// dozen. It returns nil on any failure, for os.Root to try and to explain.
func (d *disk) openBeneath(path string) *os.File {
	how := unix.OpenHow{Flags: unix.O_RDONLY | unix.O_CLOEXEC, Resolve: unix.RESOLVE_BENEATH | unix.RESOLVE_NO_SYMLINKS}
	descriptor, err := unix.Openat2(int(d.handle.Fd()), path, &how)
	if err != nil {
		return nil
	}
	return os.NewFile(uintptr(descriptor), path)
}
