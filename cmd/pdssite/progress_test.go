package main

import (
	"strings"
	"testing"
	"time"
)

// showProgress reports 1,000 items, a step of the clock apart.
func showProgress(width int, step time.Duration) string {
	var out strings.Builder
	var clock time.Time
	shown := startProgress(&out, width, func() time.Time { return clock })
	for done := range 1000 {
		shown.Update("Reading", done, 1000)
		clock = clock.Add(step)
	}
	shown.Clear()
	return out.String()
}

func TestQuickWorkShowsNoProgress(t *testing.T) {
	if out := showProgress(80, 100*time.Microsecond) + showProgress(0, time.Millisecond); out != "" {
		t.Errorf("got %q", out)
	}
}

func TestLogGetsAFewPlainLines(t *testing.T) {
	want := `Reading: 50 of 1000 (5%), 10 a second, 1m35s left
Reading: 150 of 1000 (15%), 10 a second, 1m25s left
Reading: 350 of 1000 (35%), 10 a second, 1m5s left
Reading: 750 of 1000 (75%), 10 a second, 25s left
`
	if got := showProgress(0, 100*time.Millisecond); got != want {
		t.Errorf("got:\n%s", got)
	}
}

func TestTerminalLineIsRewrittenAndCleared(t *testing.T) {
	lines := strings.Split(showProgress(30, 10*time.Millisecond), "\r")
	if len(lines) < 50 || strings.TrimSpace(lines[len(lines)-2]) != "" {
		t.Fatalf("got %q", lines)
	}
	for _, line := range lines {
		if len(line) >= 30 || strings.Contains(line, "\n") {
			t.Fatalf("%q does not fit one line", line)
		}
	}
}
