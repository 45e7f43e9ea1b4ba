package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"golang.org/x/term"
)

// progress shows how long work is going: one rewritten line on a terminal, a
// few plain lines in a log, and nothing for work that is soon over.
type progress struct {
	out   io.Writer
	width int // of the terminal, or 0 for a log
	now   func() time.Time

	mutex      sync.Mutex
	stage      string
	stageStart time.Time
	next       time.Time // of the next line
	pause      time.Duration
	drawn      int // characters now on the terminal's line
}

const (
	terminalDelay = 500 * time.Millisecond
	terminalPause = 100 * time.Millisecond
	logDelay      = 5 * time.Second
	maxLogPause   = 2 * time.Minute
)

func newProgress(out io.Writer) *progress {
	width := 0
	if file, ok := out.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		width, _, _ = term.GetSize(int(file.Fd()))
		if width <= 1 {
			width = 80
		}
	}
	return startProgress(out, width, time.Now)
}

func startProgress(out io.Writer, width int, now func() time.Time) *progress {
	p := &progress{out: out, width: width, now: now, pause: logDelay, next: now().Add(logDelay)}
	if width > 0 {
		p.pause, p.next = terminalPause, now().Add(terminalDelay)
	}
	return p
}

// Update may be called from any goroutine, for every item. A total of 0 means
// that it is not known yet.
func (p *progress) Update(stage string, done, total int) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	now := p.now()
	if stage != p.stage {
		p.stage, p.stageStart = stage, now
	}
	if now.Before(p.next) {
		return
	}
	line := progressLine(stage, done, total, now.Sub(p.stageStart))
	if p.width == 0 {
		fmt.Fprintln(p.out, line)
		p.pause = min(2*p.pause, maxLogPause)
	} else {
		// Padding, unlike an escape sequence, works on every console.
		line = line[:min(len(line), p.width-1)]
		fmt.Fprintf(p.out, "\r%-*s", p.drawn, line)
		p.drawn = len(line)
	}
	p.next = now.Add(p.pause)
}

// Clear removes the line from the terminal, to make way for other output.
func (p *progress) Clear() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.drawn > 0 {
		fmt.Fprintf(p.out, "\r%*s\r", p.drawn, "")
		p.drawn = 0
	}
}

// Around returns a writer that clears the progress line before it writes to out.
func (p *progress) Around(out io.Writer) io.Writer {
	return clearingWriter{p, out}
}

type clearingWriter struct {
	progress *progress
	out      io.Writer
}

func (w clearingWriter) Write(text []byte) (int, error) {
	w.progress.Clear()
	return w.out.Write(text)
}

func progressLine(stage string, done, total int, elapsed time.Duration) string {
	line := fmt.Sprintf("%s: %d", stage, done)
	if total > 0 {
		line += fmt.Sprintf(" of %d (%d%%)", total, 100*done/total)
	}
	if done == 0 || elapsed < terminalPause {
		return line
	}
	rate := float64(done) / elapsed.Seconds()
	if rate >= 1 {
		line += fmt.Sprintf(", %.0f a second", rate)
	} else {
		line += fmt.Sprintf(", %.1f a minute", 60*rate)
	}
	if total > done {
		left := time.Duration(float64(total-done) / rate * float64(time.Second))
		line += fmt.Sprintf(", %v left", max(left.Round(time.Second), time.Second))
	}
	return line
}
