package testenv

import (
	"encoding/json"
	"io"
	"testing"
)

// Findings returns the findings of a report in JSON.
func Findings[Finding any](t testing.TB, report io.Reader) []Finding {
	t.Helper()
	var decoded struct{ Findings []Finding }
	if err := json.NewDecoder(report).Decode(&decoded); err != nil {
		t.Fatalf("the report is not JSON: %v", err)
	}
	return decoded.Findings
}
