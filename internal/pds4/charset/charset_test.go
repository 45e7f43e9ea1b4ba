package charset

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

func TestOnlyAMarkOrADeclarationChangesTheEncoding(t *testing.T) {
	for data, want := range map[string]string{
		"": "", "é": "é", "\ufeffé": "é", "\xff\xfe\xe9\x00": "é", "\xfe\xff\x00\xe9": "é", "<\x00?\x00": "<?",
		"\x93q\x94": "\uFFFDq\uFFFD", "\ufeffé\xe9": "é\uFFFD", "a\x00b\x00": "a\x00b\x00", "\xff\xfea\x00b": "a\uFFFD",
	} {
		streamed, err := io.ReadAll(Of([]byte(data)).Reader(iotest.OneByteReader(strings.NewReader(data))))
		if got := File([]byte(data)); got != want || string(streamed) != want || err != nil {
			t.Errorf("%q gives %q, and as a stream %q, %v", data, got, streamed, err)
		}
	}
	if got := Value([]byte("\xff\xfea\x00")); got != "\uFFFD\uFFFDa\x00" {
		t.Errorf("a cell's first bytes were taken for a mark: %q", got)
	}
}

func TestAStrayByteIsNamedWithItsLine(t *testing.T) {
	_, err := Exact("f", []byte("\uFFFD\r\né\rb\nc\x93\xff"))
	if fmt.Sprint(err) != "f:4: the byte 0x93 is not UTF-8: save the file as UTF-8" {
		t.Error(err)
	}
}
