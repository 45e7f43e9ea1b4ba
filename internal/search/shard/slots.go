package shard

// leastSlots is the room of the shortest stretch.
const leastSlots = 256

// Stretches gives a segment's records the numbers by which shards know them, their slots.
// Each stretch has spare slots after its records, so that adding to it leaves those of the
// other stretches, and so most shards, as they were. Without any, a record's slot is its number.
type Stretches []Stretch

// Stretch has the first record and the first slot after it.
type Stretch struct{ EndRecord, EndSlot int }

// Append adds a stretch of so many records.
func (s Stretches) Append(records int) Stretches {
	slots, last := leastSlots, s.before(len(s))
	for slots < records {
		slots *= 4
	}
	return append(s, Stretch{last.EndRecord + records, last.EndSlot + slots})
}

func (s Stretches) before(at int) Stretch {
	if at == 0 {
		return Stretch{}
	}
	return s[at-1]
}

// Slot returns that of a record, or of the end of all records. A run that ends with
// its stretch thus covers the spare slots, and is the same once they are filled.
func (s Stretches) Slot(record int) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].EndRecord <= record {
			low = middle + 1
		} else {
			high = middle
		}
	}
	start := s.before(low)
	return start.EndSlot + record - start.EndRecord
}

// record is the inverse of Slot. A spare slot gives the record after it.
func (s Stretches) record(slot int) int {
	low, high := 0, len(s)
	for low < high {
		if middle := (low + high) / 2; s[middle].EndSlot <= slot {
			low = middle + 1
		} else {
			high = middle
		}
	}
	start := s.before(low)
	record := start.EndRecord + slot - start.EndSlot
	if low < len(s) {
		return min(record, s[low].EndRecord)
	}
	return record
}

// records turns a set of slots into that of their records. It reports whether the set was well-formed and within limit.
func (s Stretches) records(slots Runs, limit int, into *RunsBuilder) (Runs, bool) {
	for at, end := 0, 0; at < len(slots); {
		var start int
		if start, end, at = slots.Run(at, end); at < 0 {
			return "", false
		}
		into.Add(s.record(start), s.record(end))
	}
	sound := into.end <= limit
	return into.Take(), sound
}
