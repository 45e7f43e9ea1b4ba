//go:build bench

package bench

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/testenv"
)

var otherProgram = flag.String("other", "", "another build of pdssite, such as the last release, to measure beside this one")

// realLabels have 22 to 28 kB each: three of tables, one of a cube and one of an image.
var realLabels = [][2]string{
	{"data_calibrated", "bundles/insight_rad/data_calibrated/hp3_rad_cal_00478_20200401_121608.xml"},
	{"data_raw", "bundles/insight_rad/data_raw/hp3_rad_raw_00478_20200401_121608.xml"},
	{"data_density", "validate-cases/github970/V11979060.xml"},
	{"data_spectra", "validate-cases/github87/2t126632959btr0200p3002n0a1.xml"},
	{"data_camera", "products/transform/C000M5232T493378259EDR_F0000_0134M1.xml"},
}

var (
	ownNames = regexp.MustCompile(`<(logical_identifier|title|file_name)>[^<]*`)
	// measured finds what differs between observations: the fractions of times, and of the dictionaries' numbers.
	measured = regexp.MustCompile(`(_date_time>[^<.]+|<\w+:\w+[^<>]*>-?\d+)\.\d{3,}`)
)

// writeCopy gives a label its own identifier, title, measurements and empty data file.
func writeCopy(bundle, label string, o observation) {
	random := seeded(o.number)
	label = measured.ReplaceAllStringFunc(label, func(found string) string {
		text := []byte(found)
		for i := strings.LastIndexByte(found, '.') + 1; i < len(text); i++ {
			text[i] = byte('0' + random.IntN(10))
		}
		return string(text)
	})
	label = ownNames.ReplaceAllStringFunc(label, func(found string) string {
		switch tag, _, _ := strings.Cut(found, ">"); tag {
		case "<logical_identifier":
			return tag + ">" + o.lid()
		case "<file_name":
			return tag + ">" + o.name() + filepath.Ext(found)
		}
		return found + " " + o.name()
	})
	writeFile(filepath.Join(bundle, o.path()+".xml"), []byte(label))
	_, name, _ := strings.Cut(label, "<file_name>")
	name, _, _ = strings.Cut(name, "<")
	writeFile(filepath.Join(bundle, o.path()+filepath.Ext(name)), nil)
}

// BenchmarkRealLabels builds copies of large labels, a collection of each, without their data.
func BenchmarkRealLabels(b *testing.B) {
	s, isNew := workload(b)
	count := *products / 2
	if isNew {
		var collections, labels []string
		for _, each := range realLabels {
			collections = append(collections, each[0])
			labels = append(labels, string(must(os.ReadFile(testenv.Corpus(b, each[1])))))
		}
		writeBundle(s.path("bundle"), count, count, nil, collections...)
		for number := range count {
			kind := number % len(labels)
			writeCopy(s.path("bundle"), labels[kind], observation{collection: collections[kind], number: number})
		}
	}
	build := func(program string) cost {
		must(0, os.RemoveAll(s.path("site")))
		must(0, os.RemoveAll(s.path("cache")))
		return s.run(nil, program, "build", s.path("bundle"), "--schemas", s.schemas, "--no-content", "-o", s.path("site"))
	}
	var ours, others []cost
	for range 3 {
		if *otherProgram != "" {
			others = append(others, build(*otherProgram))
		}
		ours = append(ours, build(*program))
	}
	full := middle(ours)
	s.report(fmt.Sprint("\nbuild of ", count), "%v; %.2f ms of CPU a label", full, full.cpu.Seconds()*1e3/float64(count))
	if others != nil {
		other := middle(others)
		s.report("the other program", "%v; this one takes %.2f of its CPU", other, float64(full.cpu)/float64(other.cpu))
	}
}
