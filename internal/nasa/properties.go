package nasa

import (
	"cmp"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/pds4/charset"
)

// readText reads a file in whatever encoding an editor left it, with line feeds.
func readText(path string) (string, error) {
	data, err := os.ReadFile(path)
	text := charset.File(data)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), err
}

var settingLine = regexp.MustCompile(`(?m)^\s*validate\.\w+\s*[=:]`)

// isConfiguration tells that tool's file of settings from a pdssite.toml, since --config takes both.
func isConfiguration(path string) bool {
	text, _ := readText(path)
	return settingLine.MatchString(text)
}

var keyAndValue = regexp.MustCompile(`^([^\s=:]+)\s*[=:]?\s*(.*?)\s*$`)

// readConfiguration takes from a file of Java properties what the command line left unsaid.
func (c *call) readConfiguration(path string) error {
	text, err := readText(path)
	if err != nil {
		return fault.Input("cannot read the configuration: %w", err)
	}
	return c.takeProperties(path, text)
}

func (c *call) takeProperties(path, text string) error {
	var file call
	lines := strings.Split(text, "\n")
	for i := 0; i < len(lines); i++ {
		first, line := i+1, strings.TrimSpace(lines[i])
		if line == "" || line[0] == '#' || line[0] == '!' {
			continue
		}
		for (len(line)-len(strings.TrimRight(line, `\`)))%2 == 1 && i+1 < len(lines) {
			i++
			line = line[:len(line)-1] + strings.TrimSpace(lines[i])
		}
		parts := keyAndValue.FindStringSubmatch(line)
		at := slices.IndexFunc(options, func(o option) bool {
			return parts != nil && o.key != "" && cmp.Or(olderKeys[parts[1]], parts[1]) == "validate."+o.key
		})
		if at < 0 {
			return fault.Input("%s:%d: %q is no setting of NASA's validate: correct it, or remove it", path, first, line)
		}
		if file.set(options[at], unescape(parts[2])) != nil {
			return fault.Input("%s:%d: %s must be true or false", path, first, parts[1])
		}
	}
	for long, values := range file.values {
		if c.values[long] == nil {
			c.values[long] = values
		}
	}
	return nil
}

var escapeSequence = regexp.MustCompile(`\\(u[0-9a-fA-F]{4}|.)`)

func unescape(value string) string {
	return escapeSequence.ReplaceAllStringFunc(value, func(sequence string) string {
		if meant, err := strconv.Unquote(`"` + sequence + `"`); err == nil && strings.Contains("tnrfu", sequence[1:2]) {
			return meant
		}
		return sequence[1:]
	})
}
