package archive

import (
	"iter"
	"maps"
	"slices"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/internal/input"
)

// IsPublished reports whether a site holds a file. Whatever else lies among the
// labels may be anything, a password too, so it is withheld.
func IsPublished(file *input.File) bool {
	return file.Has(MarkProduct | MarkDescribed | MarkMentioned | MarkWanted)
}

// Withheld visits the files of the input that no site holds.
func (a *Archive) Withheld() iter.Seq[*input.File] {
	return func(yield func(*input.File) bool) {
		for _, root := range a.Roots {
			if !root.Whole() {
				continue
			}
			for file := range root.Input.Files() {
				if !IsPublished(file) && !yield(file) {
					return
				}
			}
		}
	}
}

// PublicFindings is Findings for a site. Those that would name or quote something
// withheld are only counted, in one finding of each kind at the end.
func (a *Archive) PublicFindings() iter.Seq2[Located, error] {
	return func(yield func(Located, error) bool) {
		counts := map[finding.Code]map[finding.Severity]int64{}
		for each, err := range a.Findings() {
			if each.Withheld {
				if counts[each.Code] == nil {
					counts[each.Code] = map[finding.Severity]int64{}
				}
				counts[each.Code][each.Severity] += each.Count()
			} else if !yield(each, err) {
				return
			}
		}
		for _, code := range slices.Sorted(maps.Keys(counts)) {
			for _, severity := range slices.Sorted(maps.Keys(counts[code])) {
				unnamed := finding.Finding{
					Code: code, Severity: severity, Repeats: counts[code][severity] - 1,
					Message: "this concerns a file or folder that is not published, so the site does not name it",
					Fix:     "run pdssite validate on the archive to see its name",
				}
				if !yield(Located{Finding: unnamed}, nil) {
					return
				}
			}
		}
	}
}
