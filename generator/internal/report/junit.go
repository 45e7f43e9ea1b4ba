package report

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/wording"
)

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suite struct {
		junitCounts
		Properties []junitProperty `xml:"properties>property"`
		Cases      []junitCase     `xml:"testcase"`
	} `xml:"testsuite"`
}

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Skipped  int    `xml:"skipped,attr"`
}

type junitProperty struct {
	Name  string `xml:"name,attr"`
	Value string `xml:"value,attr"`
}

func propertiesOf(evidence finding.Evidence) []junitProperty {
	properties := []junitProperty{{"version", evidence.Version}, {"checked", strings.Join(evidence.Checked, "; ")}}
	for _, option := range evidence.Options {
		properties = append(properties, junitProperty{"option." + option.Name, option.Value})
	}
	for _, schema := range evidence.Schemas {
		properties = append(properties, junitProperty{"schema." + schema.Name, "sha256:" + schema.SHA256})
	}
	return properties
}

type junitCase struct {
	Class   string       `xml:"classname,attr"`
	Name    string       `xml:"name,attr"`
	File    string       `xml:"file,attr,omitempty"`
	Line    int          `xml:"line,attr,omitempty"`
	Failure *junitResult `xml:"failure"`
	Skipped *junitResult `xml:"skipped"`
	Output  string       `xml:"system-out,omitempty"`
}

type junitResult struct {
	Type    string `xml:"type,attr,omitempty"`
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit writes a test case for each group of findings, which fails if they are
// errors, and a skipped one for each check that could not run. Cases are named
// by code, so that a CI system can follow them from run to run, and their
// number does not grow with the archive.
func JUnit(out io.Writer, summary finding.Summary) error {
	counts := junitCounts{Name: "pdssite validate", Skipped: len(summary.Unchecked)}
	cases := []junitCase{{Class: "pdssite", Name: "labels are read", Output: Totals(summary)}}
	for _, group := range summary.Groups {
		var details strings.Builder
		writeGroup(&details, group, finding.MaxExamples)
		first := group.Examples[0]
		test := junitCase{Class: "pdssite." + string(group.Severity), Name: string(first.Code), File: first.File, Line: first.Line}
		if group.Severity == finding.Error {
			message := fmt.Sprintf("%s (%s)", group.Rule.Summary, wording.Counted(group.Count, "time"))
			test.Failure = &junitResult{Type: string(first.Code), Message: message, Text: details.String()}
			counts.Failures++
		} else {
			test.Output = details.String()
		}
		cases = append(cases, test)
	}
	for _, sentence := range summary.Unchecked {
		cases = append(cases, junitCase{Class: "pdssite.unchecked", Name: sentence, Skipped: &junitResult{Message: sentence}})
	}
	counts.Tests = len(cases)

	suites := junitSuites{junitCounts: counts}
	suites.Suite.junitCounts, suites.Suite.Properties, suites.Suite.Cases = counts, propertiesOf(summary.Evidence), cases
	text, err := xml.MarshalIndent(suites, "", "  ")
	if err == nil {
		_, err = fmt.Fprintf(out, "%s%s\n", xml.Header, text)
	}
	return err
}
