package generator_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"

	"github.com/pdssite/pdssite/generator"
)

// A program gets the findings from the report in JSON.
func ExampleValidate() {
	var report bytes.Buffer
	options := generator.ValidateOptions{Source: generator.Source{Inputs: []string{"my_bundle"}}, Report: &report, Format: "json"}
	if _, err := generator.Validate(context.Background(), options); err != nil {
		log.Fatal(err)
	}
	var decoded struct{ Findings []generator.Finding }
	if err := json.Unmarshal(report.Bytes(), &decoded); err != nil {
		log.Fatal(err)
	}
	for _, f := range decoded.Findings {
		fmt.Println(f.File, f.Line, f.Message)
	}
}
