package search_test

import "testing"

func TestAStopWordAmongAFieldsWordsIsLeftOut(t *testing.T) {
	newSite(t, archive()).checkFinds("search?", [][2]string{
		{"q=title:(waveform AND of AND saturn)", "saturn"},
		{"q=title:(waveform of saturn)&q.op=AND", "saturn"},
		{"q=title:(+waveform +of)", "saturn"},
		{"q=title:(waveform AND of AND mars)", ""},
		{"q=title:(waveform AND z*)", ""},
	})
}
