package config

import (
	"path"
	"slices"
	"strings"
)

// Pattern chooses files as a shell does, whatever their letter case. One without a
// slash matches a name in any folder, and one with a slash a path from the bundle's
// top. A folder that matches stands for all that it holds. No wildcard and no folder
// takes in a name that starts with a period.
type Pattern string

// Matches takes a path within a bundle.
func (p Pattern) Matches(file string) bool {
	text := strings.TrimRight(strings.ToLower(string(p)), "/")
	text, anyDepth := strings.CutPrefix(text, "**/")
	anyDepth = anyDepth || !strings.Contains(text, "/")
	wanted := strings.Split(strings.TrimPrefix(path.Clean(text), "/"), "/")
	names := strings.Split(strings.ToLower(file), "/")
	for start, name := range names {
		if startsWith(names[start:], wanted) {
			return true
		}
		if !anyDepth || isHidden(name) {
			break
		}
	}
	return false
}

// Publishes reports whether the settings choose a file, by its path within a bundle.
func (c *Config) Publishes(file string) bool {
	return slices.ContainsFunc(c.AlsoPublish, func(p Pattern) bool { return p.Matches(file) })
}

func startsWith(names, wanted []string) bool {
	for i, name := range names {
		part := "*"
		if i < len(wanted) {
			part = wanted[i]
		}
		if fits, _ := path.Match(part, name); !fits || isHidden(name) && !isHidden(part) {
			return false
		}
	}
	return len(names) >= len(wanted)
}

func isHidden(name string) bool { return strings.HasPrefix(name, ".") }

func (f settingsFile) checkPatterns(patterns []Pattern) error {
	for _, pattern := range patterns {
		text := string(pattern)
		if _, err := path.Match(text, ""); err != nil || text == "" || strings.Contains(text, `\`) {
			return f.errorAt("also_publish", `%q is not a pattern: write one such as "errata.txt", "*.md5" or "extras/*.pdf"`, text)
		}
	}
	return nil
}
