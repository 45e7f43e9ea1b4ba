// Package firefox runs tests in a real, headless Firefox. It speaks Marionette, the
// protocol that Firefox has built in, so no driver has to be installed.
package firefox

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/testenv"
)

// patience is generous, since tests share the machine with compilers.
const patience = 90 * time.Second

// Keys, as WebDriver numbers them.
const (
	Enter     = "\uE007"
	ArrowDown = "\uE015"
)

// Window is a Firefox with one window, which lasts until its test ends.
type Window struct {
	// Downloads is the folder that files are saved in.
	Downloads string

	t testing.TB
	*marionette
}

// New starts Firefox with a fresh profile, or skips the test where there is none.
func New(t testing.TB) *Window {
	t.Helper()
	program := testenv.Program(t, "firefox-esr", "firefox")
	profile := t.TempDir()
	w := &Window{Downloads: t.TempDir(), t: t}
	if err := os.WriteFile(filepath.Join(profile, "user.js"), preferences(w.Downloads), 0o644); err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), program, "--headless", "--no-remote", "--marionette", "--profile", profile, "about:blank")
	command.Env = append(os.Environ(), "HOME="+profile, "MOZ_DISABLE_NONLOCAL_CONNECTIONS=1", "MOZ_CRASHREPORTER_DISABLE=1",
		"MOZ_HEADLESS_WIDTH=1280", "MOZ_HEADLESS_HEIGHT=1000")
	// Asked to quit, Firefox also ends its other processes, which write to the profile.
	command.Cancel = func() error {
		if w.marionette == nil {
			return command.Process.Kill()
		}
		_, err := w.call("Marionette:Quit", map[string]any{"flags": []string{"eForceQuit"}})
		return err
	}
	command.WaitDelay = 20 * time.Second
	if err := command.Start(); err != nil {
		t.Fatalf("starting Firefox: %v", err)
	}
	t.Cleanup(func() { _ = command.Wait() })
	w.until("Firefox to listen", func() bool {
		port, _ := os.ReadFile(filepath.Join(profile, "MarionetteActivePort"))
		if len(port) > 0 {
			w.marionette, _ = dial(t.Context(), "127.0.0.1:"+strings.TrimSpace(string(port)))
		}
		return w.marionette != nil
	})
	w.do("WebDriver:NewSession", map[string]any{})
	return w
}

func (w *Window) until(what string, holds func() bool) {
	w.t.Helper()
	for end := time.Now().Add(patience); !holds(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(end) {
			w.t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func (w *Window) do(command string, parameters map[string]any) json.RawMessage {
	w.t.Helper()
	value, err := w.call(command, parameters)
	if err != nil {
		w.t.Fatalf("in Firefox, %s %v: %v", command, parameters, err)
	}
	return value
}

// Go loads a page.
func (w *Window) Go(url string) {
	w.t.Helper()
	w.do("WebDriver:Navigate", map[string]any{"url": url})
}

// Back goes back in the history.
func (w *Window) Back() {
	w.t.Helper()
	w.do("WebDriver:Back", map[string]any{})
}

func script(expression string) map[string]any {
	return map[string]any{"script": "return " + expression, "args": []any{}}
}

// Text returns the value of a JavaScript expression as a string.
func (w *Window) Text(expression string) (text string) {
	w.t.Helper()
	if err := json.Unmarshal(w.do("WebDriver:ExecuteScript", script("String("+expression+")")), &text); err != nil {
		w.t.Fatal(err)
	}
	return text
}

// WaitFor waits until a JavaScript expression is true, on this page or one that it leads to.
func (w *Window) WaitFor(expression string) {
	w.t.Helper()
	w.until(expression, func() bool {
		value, _ := w.call("WebDriver:ExecuteScript", script("Boolean("+expression+")")) // a load ends it with an error
		return string(value) == "true"
	})
}

func (w *Window) find(selector string) (id string) {
	w.t.Helper()
	var reference map[string]string
	if err := json.Unmarshal(w.do("WebDriver:FindElement", map[string]any{"using": "css selector", "value": selector}),
		&reference); err != nil {
		w.t.Fatal(err)
	}
	return reference["element-6066-11e4-a52e-4f735466cecf"]
}

// Click clicks the middle of an element with the mouse.
func (w *Window) Click(selector string) {
	w.t.Helper()
	w.do("WebDriver:ElementClick", map[string]any{"id": w.find(selector)})
}

// Type focuses an element and presses keys.
func (w *Window) Type(selector, keys string) {
	w.t.Helper()
	w.do("WebDriver:ElementSendKeys", map[string]any{"id": w.find(selector), "text": keys})
}
