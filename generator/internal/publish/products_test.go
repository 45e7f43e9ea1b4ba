package publish

import (
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator/internal/archive"
	"github.com/pdssite/pdssite/internal/pds4/label"
	"github.com/pdssite/pdssite/internal/search/field"
)

func TestAProductWhoseLabelCausesAPanicIsPublishedWithoutIt(t *testing.T) {
	record, err := withoutTreeOnPanic(&archive.Detail{Label: new(label.Document)}, func(detail *archive.Detail) (field.Record, error) {
		if detail.Label != nil {
			panic("a defect")
		}
		return field.Record{{Name: field.Title, Values: []string{detail.Findings[0].Message}}}, nil
	})
	if err != nil || !strings.HasSuffix(record.First(field.Title), "a defect") {
		t.Errorf("got %v, %v", record, err)
	}
}
