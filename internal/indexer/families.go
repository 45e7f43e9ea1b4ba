package indexer

import (
	"strings"

	"github.com/pdssite/pdssite/internal/search/shard"
)

// Family is consecutive records whose LIDs differ only in their last field, as a collection's members do.
type Family struct {
	Prefix  string
	Records int
}

// A family of leastFamily records has a stretch of its own. Every query loads the
// list of stretches, so where over mostFamilies would, only the larger ones do.
const leastFamily, mostFamilies = 64, 128

func familyOf(lid string) Family {
	return Family{lid[:strings.LastIndexByte(lid, ':')+1], 1}
}

// joinFamily adds the next records to a list of families.
func joinFamily(families []Family, next Family) []Family {
	if last := len(families) - 1; last >= 0 && families[last].Prefix == next.Prefix {
		families[last].Records += next.Records
		return families
	}
	return append(families, Family{strings.Clone(next.Prefix), next.Records})
}

// stretchesOf gives a stretch to each family of at least so many records, and one to all that lies
// between two. A release adds to collections, and to the versions between them, so it moves slots only
// where a family first gets a stretch, or a stretch outgrows its room.
func stretchesOf(families []Family, least int) (stretches shard.Stretches) {
	between, large := 0, 0
	for _, each := range families {
		if each.Records < least {
			between += each.Records
			continue
		}
		if between > 0 {
			stretches = stretches.Append(between)
		}
		stretches, between = stretches.Append(each.Records), 0
		large++
	}
	if large > mostFamilies {
		return stretchesOf(families, 4*least)
	}
	if between > 0 {
		return stretches.Append(between)
	}
	return stretches
}
