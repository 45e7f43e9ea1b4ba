package field

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/pdssite/pdssite/internal/pds4/lidvid"
)

func TestKindFollowsFromNameAndValue(t *testing.T) {
	for _, test := range []struct {
		leaf, value string
		want        Kind
	}{
		{"records", "2013", Number},
		{"publication_date", "2013", Time},
		{"update_count", "2013", Number},
		{"sequence_id", "1234-001", Text},
		{"start_time", "1234-001", Time},
		{"epoch", "2019-03-01", Time},
		{"version_id", "1.10", Version},
		{"name", "433", Text},
		{"md5_checksum", "1234567890123456789012345678e901", Text},
		{"angle", "-.5E+2", Number},
		{"angle", "1e9999", Text},
		{"angle", "-", Text},
	} {
		if got := KindOf("pds:Class.pds:"+test.leaf, test.value); got != test.want {
			t.Errorf("%s %q is a %v, want %v", test.leaf, test.value, got, test.want)
		}
	}
}

func compareKeys(kind Kind, a, b string) int {
	keyA, _ := kind.Key(a)
	keyB, _ := kind.Key(b)
	return strings.Compare(keyA+"\t", keyB+"\t")
}

func TestKeysSortAsTheirValues(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := rapid.Float64().Draw(t, "a"), rapid.Float64().Draw(t, "b")
		if compareKeys(Number, strconv.FormatFloat(a, 'f', -1, 64), strconv.FormatFloat(b, 'E', -1, 64)) != cmp.Compare(a, b) {
			t.Fatal("numbers are out of order")
		}
		versions := rapid.SliceOfN(rapid.StringMatching(`[1-9][0-9]?\.(0|[1-9][0-9]?)`), 2, 9).Draw(t, "versions")
		slices.SortFunc(versions, func(a, b string) int { return compareKeys(Version, a, b) })
		if !slices.IsSortedFunc(versions, lidvid.CompareVersions) {
			t.Fatal("versions are out of order")
		}
	})
}
