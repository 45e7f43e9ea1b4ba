package verify

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/cespare/xxhash/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/search/shard"
)

// key is the same for a name that macOS has decomposed.
func key(path string) uint64 { return xxhash.Sum64String(norm.NFC.String(path)) }

func (c *checker) findExtras(ctx context.Context, files []layout.Checksum) error {
	listed := map[uint64]bool{key(layout.ChecksumsFile): true}
	for _, file := range files {
		listed[key(file.Path)] = true
	}
	return c.walk(ctx, ".", listed)
}

func (c *checker) walk(ctx context.Context, dir string, listed map[uint64]bool) error {
	entries, err := os.ReadDir(filepath.Join(c.Site, filepath.FromSlash(dir)))
	if err != nil {
		c.report("unreadable", fmt.Sprintf("%s (%v)", dir, err))
	}
	for _, entry := range entries {
		switch name := path.Join(dir, entry.Name()); {
		case listed[key(name)] || name == layout.UpdateDir:
		case isHarmless(name):
			fmt.Fprintf(c.Out, "extra: %s (harmless)\n", fault.Printable(name))
		case c.isMember(name):
			fmt.Fprintf(c.Out, "extra: %s (harmless: a site of this portal, to verify apart)\n", fault.Printable(name))
		case !entry.IsDir():
			c.report("extra", name)
			c.extras = true
		default:
			if err := c.walk(ctx, name, listed); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

func (c *checker) isMember(name string) bool {
	return c.about != nil && slices.ContainsFunc(c.about.Members, func(member shard.Member) bool {
		root, err := url.PathUnescape(member.Root)
		return err == nil && path.Clean(root) == name
	})
}

// isHarmless knows what hosts, version control and desktops keep beside a site.
func isHarmless(name string) bool {
	base := path.Base(name)
	if strings.HasPrefix(base, "._") || slices.Contains([]string{".DS_Store", "Thumbs.db", "desktop.ini"}, base) {
		return true
	}
	return name == base && (base[0] == '.' ||
		slices.Contains([]string{"CNAME", "_headers", "_redirects", "__MACOSX", "lost+found", "System Volume Information", "$RECYCLE.BIN"}, base))
}
