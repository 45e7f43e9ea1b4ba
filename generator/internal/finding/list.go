package finding

import (
	"strings"
	"unicode/utf8"
)

// How many findings of one kind a List keeps in full.
const (
	keptPerFile  = 20
	keptPerField = 3
)

const (
	maxEvidence = 240
	maxSentence = 2000
)

// List gathers the findings about one product. Past the first few with the same
// code, severity, file and field, it only counts them, in the last one's Repeats.
// The zero List is ready for use.
type List struct {
	findings []Finding
	kinds    map[kind]*run
	// A fault usually repeats at once, which then costs no hashing.
	lastKind kind
	lastRun  *run
}

type kind struct {
	code        Code
	severity    Severity
	file, field string
}

type run struct{ kept, last int }

// Add records a finding, and those that its Repeats stands for.
func (l *List) Add(f Finding) {
	if this := (kind{f.Code, f.Severity, f.File, f.Field}); l.lastRun == nil || this != l.lastKind {
		if l.kinds == nil {
			l.kinds = map[kind]*run{}
		}
		l.lastKind, l.lastRun = this, l.kinds[this]
		if l.lastRun == nil {
			l.lastRun = &run{}
			l.kinds[this] = l.lastRun
		}
	}
	// A patch needs every mend, and a label has no more of them than elements.
	if full := l.lastRun.kept >= keptPerFile || f.Field != "" && l.lastRun.kept >= keptPerField; full && f.Mend.Element == 0 {
		l.findings[l.lastRun.last].Repeats += 1 + f.Repeats
		return
	}
	l.lastRun.kept++
	l.lastRun.last = len(l.findings)
	f.Message, f.Fix = clip(f.Message, maxSentence), clip(Phrase(f.Fix), maxSentence)
	f.Evidence, f.Field = clip(f.Evidence, maxEvidence), clip(f.Field, maxSentence)
	f.Mark = clip(f.Mark, maxEvidence)
	l.findings = append(l.findings, f)
}

// Findings returns what was kept, in the order of arrival.
func (l *List) Findings() []Finding {
	return l.findings
}

// Phrase gives a single sentence the form that findings use, as compilers do:
// no capital and no period. Other text stays as it is.
func Phrase(text string) string {
	sentence, ended := strings.CutSuffix(text, ".")
	word, _, _ := strings.Cut(sentence, " ")
	if !ended || word == "" || strings.Contains(sentence, ". ") {
		return text
	}
	if word[0] >= 'A' && word[0] <= 'Z' && strings.Trim(word[1:], "abcdefghijklmnopqrstuvwxyz,") == "" {
		return strings.ToLower(word) + sentence[len(word):]
	}
	return sentence
}

func clip(text string, limit int) string {
	if len(text) <= limit {
		return text
	}
	end := limit - len("…")
	for end > limit-2*utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return text[:end] + "…"
}
