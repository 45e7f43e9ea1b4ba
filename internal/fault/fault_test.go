package fault

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"testing"
)

func TestStatusFollowsTheBlame(t *testing.T) {
	denied := &fs.PathError{Op: "open", Path: "x", Err: fs.ErrPermission}
	for _, test := range []struct {
		err  error
		want int
	}{
		{nil, 0},
		{errors.New("unmarked"), StatusInput},
		{ErrReported, StatusInput},
		{fmt.Errorf("wrapped: %w", Usage("no such flag")), StatusUsage},
		{Machine("outermost: %w", Input("inner")), StatusMachine},
		{fmt.Errorf("reading: %w", denied), StatusMachine},
		{&fs.PathError{Op: "open", Path: "x", Err: fs.ErrNotExist}, StatusInput},
		{Machine("writing: %w", context.Canceled), StatusInterrupted},
	} {
		if got := Status(test.err); got != test.want {
			t.Errorf("Status(%v) = %d, want %d", test.err, got, test.want)
		}
	}
}
