package render

import (
	"strings"
	"testing"
)

func TestOnlyTextThatCouldCallSomethingIsGuarded(t *testing.T) {
	for _, text := range strings.Split(`-24:23:12 ; +22:00:52 ; +X ; -Z axis ; - ; -- ; `+
		`-1.5E3|2e5 ; -24°23'12" ; +/-5 ; -5 (about) ; a=B1 ; @`, " ; ") {
		if got := inert(text); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
	for _, text := range strings.Split("=1+1 ; @NOW ; +SUM(1) ; -2+sum (1) ; -A1 ; +$b$2 ; -R1C1 ; +A:B ; -Sheet1.A1 ; "+
		"-2+3+cmd|' /C calc'!A0 ; \t=A1 ; \r+СУММ(1) ; +[1]x ; -1+_xlfn.CONCAT(1)", " ; ") {
		if got := inert(text); got != "'"+text {
			t.Errorf("%q became %q", text, got)
		}
	}
}
