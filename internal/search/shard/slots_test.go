package shard

import (
	"testing"

	"pgregory.net/rapid"
)

func stretchesOf(lengths ...int) (s Stretches) {
	for _, length := range lengths {
		s = s.Append(length)
	}
	return s
}

func TestSlotsAreThoseOfTheFormatsExample(t *testing.T) {
	for record, want := range map[int]int{0: 0, 1: 1, 2: 256, 301: 555, 302: 1280, 306: 1284, 307: 1536} {
		if got := stretchesOf(2, 300, 5).Slot(record); got != want {
			t.Errorf("record %d has slot %d, not %d", record, got, want)
		}
	}
}

func TestASetOfSlotsIsReadAsItsRecords(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lengths := rapid.SliceOfN(rapid.SampledFrom([]int{1, 2, 7, 255, 256, 257, 1024}), 1, 6).Draw(t, "lengths")
		written := Manifest{Segments: []Segment{{Stretches: stretchesOf(lengths...)}}}
		segment := &written.Segments[0]
		segment.Records = segment.Stretches[len(lengths)-1].EndRecord
		var records, slots RunsBuilder
		for start := rapid.IntRange(0, 300).Draw(t, "first"); start < segment.Records; {
			end := min(start+rapid.IntRange(1, 300).Draw(t, "length"), segment.Records)
			records.Add(start, end)
			slots.Add(segment.Stretches.Slot(start), segment.Stretches.Slot(end))
			start = end + rapid.IntRange(0, 300).Draw(t, "skipped")
		}
		site, err := DecodeManifest(written.Encode())
		if err != nil {
			t.Fatal(err)
		}
		block, _, err := Decode(Encode(Block{{Key: "k", Runs: slots.Take()}}), &site.Segments[0])
		if want := records.Take(); err != nil || block[0].Runs != want {
			t.Fatalf("got %v, %v; want %s", block, err, want)
		}
	})
}

func TestSpareSlotsStandForNothingAndLaterOnesAreDamage(t *testing.T) {
	segment := &Segment{Records: 5, Stretches: stretchesOf(2, 3)}
	decode := func(start, end int) (Block, error) {
		var slots RunsBuilder
		slots.Add(start, end)
		block, _, err := Decode(Encode(Block{{Key: "k", Runs: slots.Take()}}), segment)
		return block, err
	}
	if block, err := decode(100, 200); err != nil || block[0].Runs != "" {
		t.Errorf("spare slots give %v, %v", block, err)
	}
	if _, err := decode(512, 513); err == nil {
		t.Error("a slot past the last stretch is accepted")
	}
}

func TestStretchesMustHoldAllRecords(t *testing.T) {
	for records, sound := range map[int]bool{4: false, 5: true, 6: false} {
		site := Manifest{Segments: []Segment{{Records: records, Stretches: stretchesOf(2, 3)}}}
		if _, err := DecodeManifest(site.Encode()); (err == nil) != sound {
			t.Errorf("for %d records: %v", records, err)
		}
	}
}
