// Package reuse lets a build skip work that the last build of the same site did.
//
// The cache lies outside the site, and is only ever a saving: an entry that is
// missing, damaged or from another release of the program is done again, and a
// cache that cannot be written is done without. A nil Cache holds nothing.
package reuse

import (
	"bytes"
	"encoding/binary"
	"encoding/gob"
	"encoding/hex"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/cespare/xxhash/v2"

	"github.com/pdssite/pdssite/internal/lockfile"
)

// Variable names the folder that holds all sites' caches, or is "off".
const Variable = "PDSSITE_BUILD_CACHE"

const (
	// ownerFile, in a cache, holds the path of its site.
	ownerFile = "site"
	// lockFile is held during a build, since a site's first build has no folder yet to show that it is wanted.
	lockFile = "lock"
)

// Cache is the entries of one site. It is safe for concurrent use.
type Cache struct {
	dir  string
	lock *lockfile.Lock
	// used has the names of the files that this build has read or written.
	used sync.Map
}

// Open returns the cache of the site in a folder, or nil if there can be none. The caller must Close it.
func Open(site string) *Cache {
	root := os.Getenv(Variable)
	if root == "" {
		if user, err := os.UserCacheDir(); err == nil {
			root = filepath.Join(user, "pdssite", "builds")
		}
	}
	site, err := filepath.Abs(site)
	if root == "" || root == "off" || err != nil || program() == 0 {
		return nil
	}
	var name Digest
	name.Text(site)
	c := &Cache{dir: filepath.Join(root, fileName(name.Sum()))}
	// a second build of the site is refused later
	c.lock, _ = lockfile.Take(c.Path(lockFile), func() error { return os.MkdirAll(c.dir, 0o700) })
	if os.WriteFile(c.Path(ownerFile), []byte(site), 0o600) != nil {
		c.Close()
		return nil
	}
	return c
}

// Close lets other builds remove the cache once its site is gone.
func (c *Cache) Close() {
	if c != nil && c.lock != nil {
		_ = c.lock.Drop()
	}
}

// program tells this build of the program from all others. It is 0 if it cannot.
var program = sync.OnceValue(func() uint64 {
	path, _ := os.Executable()
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close()
	hash := xxhash.New()
	if _, err := io.Copy(hash, file); err != nil {
		return 0
	}
	return hash.Sum64()
})

// NewDigest starts the key of work that depends on how this program does it.
func NewDigest() *Digest {
	d := new(Digest)
	d.Int(int(program()))
	return d
}

func fileName(key Key) string {
	return hex.EncodeToString(key[:])
}

// Path returns the place of a file whose format is the caller's, or "".
func (c *Cache) Path(name string) string {
	if c == nil {
		return ""
	}
	c.used.Store(name, nil)
	return filepath.Join(c.dir, name)
}

// Keep saves an entry from Tidy without reading it.
func (c *Cache) Keep(key Key) {
	c.Path(fileName(key))
}

// Has reports whether there seems to be an entry, without reading it.
func (c *Cache) Has(key Key) bool {
	if c == nil {
		return false
	}
	_, err := os.Stat(filepath.Join(c.dir, fileName(key)))
	return err == nil
}

// Forget lets Tidy remove an entry that was read.
func (c *Cache) Forget(key Key) {
	if c != nil {
		c.used.Delete(fileName(key))
	}
}

// Read returns the entry of a key, if it is whole.
func (c *Cache) Read(key Key) (data []byte, whole bool) {
	data, err := os.ReadFile(c.Path(fileName(key)))
	end := len(data) - 8
	if err != nil || end < 0 || checksum(key, data[:end]) != binary.LittleEndian.Uint64(data[end:]) {
		return nil, false
	}
	return data[:end], true
}

// Write writes the entry of a key, and may append to data. What is not written whole fails its checksum.
func (c *Cache) Write(key Key, data []byte) {
	if c != nil {
		_ = os.WriteFile(c.Path(fileName(key)), binary.LittleEndian.AppendUint64(data, checksum(key, data)), 0o600)
	}
}

// Load is Read into a pointer.
func (c *Cache) Load(key Key, into any) bool {
	data, whole := c.Read(key)
	return whole && gob.NewDecoder(bytes.NewReader(data)).Decode(into) == nil
}

// Store is Write for any value.
func (c *Cache) Store(key Key, value any) {
	var data bytes.Buffer
	if c != nil && gob.NewEncoder(&data).Encode(value) == nil {
		c.Write(key, data.Bytes())
	}
}

func checksum(key Key, data []byte) uint64 {
	return xxhash.Sum64(data) ^ xxhash.Sum64(key[:])
}

// Tidy ends a successful build. It removes the entries that the build did not
// use, and the caches of sites that are gone.
func (c *Cache) Tidy() {
	if c == nil {
		return
	}
	entries, _ := os.ReadDir(c.dir)
	for _, entry := range entries {
		if _, used := c.used.Load(entry.Name()); !used {
			_ = os.RemoveAll(filepath.Join(c.dir, entry.Name()))
		}
	}
	others, _ := os.ReadDir(filepath.Dir(c.dir))
	for _, other := range others {
		dir := filepath.Join(filepath.Dir(c.dir), other.Name())
		if site, err := os.ReadFile(filepath.Join(dir, ownerFile)); err == nil && isAbandoned(string(site), other.Name()) {
			removeUnlessInUse(dir)
		}
	}
}

func removeUnlessInUse(dir string) {
	if lock, err := lockfile.Take(filepath.Join(dir, lockFile), func() error { return nil }); err == nil {
		_ = lock.Drop() // first, as Windows cannot remove a file that is open
		_ = os.RemoveAll(dir)
	}
}

// isAbandoned also makes sure that the folder is a cache, since the user chooses its parent.
func isAbandoned(site, folder string) bool {
	var name Digest
	name.Text(site)
	_, err := os.Stat(site)
	return os.IsNotExist(err) && fileName(name.Sum()) == folder
}
