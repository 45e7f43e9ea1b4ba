package bucket

import (
	"bytes"
	"compress/gzip"
	"crypto/md5"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

// mock opens a bucket of a store that is told the number of each request, from 1.
func mock(t *testing.T, profile string, answer func(n int64, w http.ResponseWriter, r *http.Request)) *Bucket {
	t.Helper()
	var count atomic.Int64
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("ETag", `"1"`)
		w.Header().Set("Last-Modified", time.Unix(1, 0).UTC().Format(http.TimeFormat))
		answer(count.Add(1), w, r)
	}))
	t.Cleanup(host.Close)
	config := filepath.Join(t.TempDir(), "config")
	if err := os.WriteFile(config, []byte("[default]\n"+profile), 0o600); err != nil {
		t.Fatal(err)
	}
	useSettings(t, config)
	t.Setenv("AWS_ENDPOINT_URL", host.URL)
	b, err := Open("s3://bucket/prefix")
	if err != nil {
		t.Fatal(err)
	}
	b.web.Pause = time.Microsecond
	return b
}

func download(t *testing.T, b *Bucket, offset, length int64) (string, error) {
	body, err := b.Get(t.Context(), "a", offset, length, func(Object) bool { return true })
	if err != nil {
		return "", err
	}
	defer body.Close()
	data, err := io.ReadAll(body)
	return string(data), err
}

func uploadOf(content []byte) Upload {
	return Upload{Content: bytes.NewReader(content), Size: int64(len(content)), MD5: md5.Sum(content)}
}

func refuse(w http.ResponseWriter, status int, code string) {
	w.WriteHeader(status)
	fmt.Fprintf(w, "<Error><Code>%s</Code><Message>no</Message></Error>", code)
}

func TestARequestTimeoutIsTriedAgainAndABadRequestIsNot(t *testing.T) {
	for code, passes := range map[string]bool{"RequestTimeout": true, "InvalidArgument": false} {
		b := mock(t, "", func(n int64, w http.ResponseWriter, _ *http.Request) {
			if n == 1 {
				refuse(w, http.StatusBadRequest, code)
			}
		})
		if err := b.Put(t.Context(), "a", uploadOf([]byte("x"))); (err == nil) != passes {
			t.Errorf("%s gives %v", code, err)
		}
	}
}

func TestAnErrorWithinTheAnswerToACompletionIsTriedAgain(t *testing.T) {
	answers := []string{
		" \n<Error><Code>InternalError</Code></Error>", " \n<Comple",
		"<CompleteMultipartUploadResult><Bucket>bucket</Bucket></CompleteMultipartUploadResult>",
	}
	var completions atomic.Int64
	b := mock(t, "", func(_ int64, w http.ResponseWriter, r *http.Request) {
		_, _ = io.Copy(io.Discard, r.Body)
		if r.URL.Query().Has("uploads") {
			fmt.Fprint(w, "<InitiateMultipartUploadResult><UploadId>1</UploadId></InitiateMultipartUploadResult>")
		} else if r.Method == http.MethodPost {
			fmt.Fprint(w, answers[completions.Add(1)-1])
		}
	})
	if err := b.Put(t.Context(), "a", uploadOf(make([]byte, PartSize+1))); err != nil || completions.Load() != 3 {
		t.Errorf("%d completions ended in %v", completions.Load(), err)
	}
}

func TestAnObjectIsReadAsItIsStored(t *testing.T) {
	var stored bytes.Buffer
	packer := gzip.NewWriter(&stored)
	fmt.Fprint(packer, "a table")
	packer.Close()
	b := mock(t, "", func(_ int64, w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Encoding", "gzip")
		_, _ = w.Write(stored.Bytes())
	})
	if got, err := download(t, b, 0, 0); got != stored.String() || err != nil {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestARangeThatComesInPartsIsReadWhole(t *testing.T) {
	const text = "0123456789"
	b := mock(t, "", func(_ int64, w http.ResponseWriter, r *http.Request) {
		var from int
		_, _ = fmt.Sscanf(r.Header.Get("Range"), "bytes=%d-", &from)
		r.Header.Set("Range", fmt.Sprintf("bytes=%d-%d", from, from+1))
		http.ServeContent(w, r, "", time.Time{}, strings.NewReader(text))
	})
	for length, want := range map[int64]string{0: text[1:], 5: text[1:6], 50: text[1:]} {
		if got, err := download(t, b, 1, length); got != want || err != nil {
			t.Errorf("%d bytes are %q, %v", length, got, err)
		}
	}
}

func TestACredentialProcessIsSplitAsAShellWould(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the process is a shell script")
	}
	script := filepath.Join(t.TempDir(), "get keys")
	const source = `#!/bin/sh
[ "$1" = fail ] && { echo 'log in first' >&2; exit 1; }
echo "{\"Version\": 1, \"AccessKeyId\": \"n$#\", \"SecretAccessKey\": \"s\", \"SessionToken\": \"<$1>\"}"`
	if err := os.WriteFile(script, []byte(source), 0o700); err != nil {
		t.Fatal(err)
	}
	for command, want := range map[string]string{
		`"SCRIPT"`: "n0 <>", `'SCRIPT' "a #b;c" d`: "n2 <a #b;c>", `"SCRIPT" "x"`: "n1 <x>", `"SCRIPT" fail`: "log in first",
		`"SCRIPT`: "its quotes",
	} {
		b := mock(t, "credential_process = "+strings.Replace(command, "SCRIPT", script, 1),
			func(_ int64, w http.ResponseWriter, r *http.Request) {
				_, key, _ := strings.Cut(r.Header.Get("Authorization"), "Credential=")
				fmt.Fprint(w, key[:2], " ", r.Header.Get("X-Amz-Security-Token"))
			})
		if got, err := download(t, b, 0, 0); !strings.Contains(fmt.Sprint(got, err), want) {
			t.Errorf("%s gives %q, %v", command, got, err)
		}
	}
}
