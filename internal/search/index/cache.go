package index

import (
	"sync"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// generationWeight bounds the cache at twice this many bytes.
const generationWeight = 40 << 20

// cache keeps recently used blocks. When the young generation is full it
// becomes the old one, and what was not used meanwhile is dropped.
type cache struct {
	lock       sync.Mutex
	young, old map[ref]cached
	weight     int
}

type cached struct {
	block  shard.Block
	weight int
}

func (c *cache) get(key ref) (shard.Block, bool) {
	c.lock.Lock()
	defer c.lock.Unlock()
	item, found := c.young[key]
	if !found {
		if item, found = c.old[key]; found {
			c.keep(key, item)
		}
	}
	return item.block, found
}

func (c *cache) put(key ref, block shard.Block, weight int) {
	c.lock.Lock()
	defer c.lock.Unlock()
	c.keep(key, cached{block, weight})
}

func (c *cache) keep(key ref, item cached) {
	if c.young == nil || c.weight > generationWeight {
		c.young, c.old, c.weight = map[ref]cached{}, c.young, 0
	}
	c.young[key] = item
	c.weight += item.weight
}
