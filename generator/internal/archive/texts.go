package archive

import "strings"

// Texts packs strings that last as long as the archive into blocks. Allocations of
// their own would be rounded up, and each would cost every collection some time.
type Texts struct {
	block strings.Builder
}

const blockSize = 32 << 10

// Keep replaces each string by a copy.
func (t *Texts) Keep(texts ...*string) {
	for _, text := range texts {
		if *text == "" || len(*text) > blockSize/16 {
			*text = strings.Clone(*text)
			continue
		}
		if t.block.Cap()-t.block.Len() < len(*text) {
			t.block.Reset()
			t.block.Grow(blockSize)
		}
		t.block.WriteString(*text)
		*text = t.block.String()[t.block.Len()-len(*text):]
	}
}

// KeepSummary keeps what Summarize took, so that the label's text can go.
func (t *Texts) KeepSummary(p *Product) {
	t.Keep(&p.ID.LID, &p.ID.VID, &p.Title, &p.Start, &p.Stop)
}

// Clone replaces each string by a copy in memory of its own.
func Clone(texts ...*string) {
	for _, text := range texts {
		*text = strings.Clone(*text)
	}
}
