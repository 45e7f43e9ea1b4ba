package schemas

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
)

// noteUsed takes the names of the files that a label was checked against, parted by
// slashes. The caller holds the lock.
func (c *Checker) noteUsed(line string) {
	if line == c.lastUsed {
		return
	}
	c.lastUsed = strings.Clone(line)
	for name := range strings.SplitSeq(c.lastUsed, "/") {
		c.used[name] = true
	}
}

// Used returns the files that the labels so far were checked against.
func (c *Checker) Used() (used []finding.Schema) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, name := range sortedKeys(c.used) {
		file, found := c.library.find(name)
		if !found {
			continue
		}
		schema := finding.Schema{Name: file.name, SHA256: "unknown"}
		if data, err := file.read(); err == nil {
			sum := sha256.Sum256(data)
			schema.SHA256 = hex.EncodeToString(sum[:])
		}
		used = append(used, schema)
	}
	return used
}
