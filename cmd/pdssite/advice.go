package main

import (
	"bytes"
	"io"
	"runtime"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pdssite/pdssite/generator"
)

// A text report's advice for missing schemas is a line with this start and end.
// It names no path, because pages and JSON carry the same sentence elsewhere.
const (
	adviceStart   = "Unchecked: "
	adviceCommand = "pdssite schemas fetch "
	adviceEnd     = adviceCommand + "INPUT\n"
)

// namingInputs returns a writer for a text report, in which the command that
// fetches schemas is ready to paste. It passes on whole lines only.
func namingInputs(out io.Writer, source generator.Source) io.Writer {
	if len(source.Inputs) == 0 {
		return out
	}
	var words []string
	for i, path := range append(append([]string{}, source.Inputs...), source.Schemas...) {
		word, ok := shellWord(path, runtime.GOOS)
		if !ok {
			return out
		}
		if i >= len(source.Inputs) {
			word = "--schemas " + word
		}
		words = append(words, word)
	}
	return &adviceWriter{out: out, end: adviceCommand + strings.Join(words, " ") + "\n"}
}

type adviceWriter struct {
	out     io.Writer
	end     string
	pending []byte
}

func (w *adviceWriter) Write(text []byte) (int, error) {
	w.pending = append(w.pending, text...)
	whole := bytes.LastIndexByte(w.pending, '\n') + 1
	var lines strings.Builder
	for line := range strings.Lines(string(w.pending[:whole])) {
		if start, found := strings.CutSuffix(line, adviceEnd); found && strings.HasPrefix(line, adviceStart) {
			line = start + w.end
		}
		lines.WriteString(line)
	}
	w.pending = w.pending[whole:]
	if _, err := io.WriteString(w.out, lines.String()); err != nil {
		return 0, err
	}
	return len(text), nil
}

// shellWord writes a path as one argument for the system's shells. It fails for
// a path that cannot be both shown and pasted safely.
func shellWord(path, system string) (string, bool) {
	if !utf8.ValidString(path) || strings.ContainsFunc(path, func(r rune) bool { return !unicode.IsGraphic(r) }) {
		return "", false
	}
	if strings.HasPrefix(path, "-") {
		path = "./" + path
	}
	plain := "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./:"
	if system == "windows" {
		plain += `\`
	}
	switch {
	case path != "" && strings.Trim(path, plain) == "":
		return path, true
	case system == "windows":
		// cmd and PowerShell share only double quotes, within which these still act.
		return `"` + path + `"`, !strings.ContainsAny(path, "\"“”„$`%!") && !strings.HasSuffix(path, `\`)
	}
	// A backslash goes outside the quotes too, as fish heeds it within them.
	return "'" + strings.NewReplacer(`'`, `'\''`, `\`, `'\\'`).Replace(path) + "'", true
}
