// Package fault says whose fault an error is, which decides the exit status.
//
// Marks survive wrapping with %w, and the outermost mark wins. An unmarked
// error is the machine's if the operating system gave it for any reason but a
// missing file, and otherwise the input's.
package fault

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// The exit statuses.
const (
	StatusInput       = 1
	StatusUsage       = 2
	StatusMachine     = 3
	StatusInterrupted = 130 // as shells report Ctrl-C
)

// ErrReported fails a command whose output has already said what is wrong with
// the input, so nothing more is printed.
var ErrReported = Input("the input is at fault")

type marked struct {
	error
	status int
}

func (m marked) Unwrap() error { return m.error }

// Input makes an error, as fmt.Errorf does, that blames the input or request.
func Input(format string, args ...any) error {
	return marked{fmt.Errorf(format, args...), StatusInput}
}

// Usage makes an error that blames the command line.
func Usage(format string, args ...any) error {
	return marked{fmt.Errorf(format, args...), StatusUsage}
}

// Machine makes an error that blames the disk, permissions or the like.
func Machine(format string, args ...any) error {
	return marked{fmt.Errorf(format, args...), StatusMachine}
}

// Status returns the exit status for an error, which is 0 for nil.
func Status(err error) int {
	var mark marked
	switch {
	case err == nil:
		return 0
	case errors.Is(err, context.Canceled):
		return StatusInterrupted
	case errors.As(err, &mark):
		return mark.status
	case fromSystem(err) && !errors.Is(err, fs.ErrNotExist):
		return StatusMachine
	}
	return StatusInput
}

func fromSystem(err error) bool {
	var (
		pathErr *fs.PathError
		linkErr *os.LinkError
		callErr *os.SyscallError
	)
	return errors.As(err, &pathErr) || errors.As(err, &linkErr) || errors.As(err, &callErr)
}
