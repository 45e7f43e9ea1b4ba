package browser

import (
	"fmt"
	"strings"
	"testing"
)

type recorder struct {
	testing.TB
	strings.Builder
}

func (r *recorder) Errorf(format string, args ...any) { fmt.Fprintf(&r.Builder, format+"\n", args...) }

func TestTheChecksFindWhatIsWrong(t *testing.T) {
	found := &recorder{TB: t}
	tab := New(found)
	tab.Go(`data:text/html,<!DOCTYPE html><html lang="en"><title>Page</title><p style="width: 500px">Some text</p>
		<style>@media (prefers-color-scheme: dark) { p { color: silver; background: white } }</style>`)
	tab.CheckNarrow("page")
	tab.CheckAccessible("page")
	got := found.String()
	if !strings.Contains(got, "page overflows 360 px") || !strings.Contains(got, "page, dark: color-contrast") ||
		strings.Contains(got, "page, light") {
		t.Errorf("the checks say:\n%s", got)
	}
}
