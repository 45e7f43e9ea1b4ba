package web

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/pdssite/pdssite/internal/fault"
)

const text = "The quick brown fox jumps over the lazy dog."

// get downloads from a host that is told the number of each request, from 1.
func get(
	t *testing.T, client *Client, answer func(n int64, w http.ResponseWriter, r *http.Request),
) (body string, requests int64, err error) {
	t.Helper()
	var count atomic.Int64
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { answer(count.Add(1), w, r) }))
	defer host.Close()
	response, err := client.Do(t.Context(), http.MethodGet, host.URL, nil)
	if err != nil {
		return "", count.Load(), err
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	return string(data), count.Load(), err
}

func breakAfter(w http.ResponseWriter, whole string, sent int) {
	w.Header().Set("Content-Length", strconv.Itoa(len(whole)))
	_, _ = io.WriteString(w, whole[:sent])
	w.(http.Flusher).Flush()
	panic(http.ErrAbortHandler)
}

func TestPassingFaultsAreOutlasted(t *testing.T) {
	for name, falter := range map[string]func(http.ResponseWriter, *http.Request){
		"429":       func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusTooManyRequests) },
		"503":       func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusServiceUnavailable) },
		"dropped":   func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"cut short": func(w http.ResponseWriter, _ *http.Request) { breakAfter(w, text, 9) },
		"silent":    func(w http.ResponseWriter, r *http.Request) { w.(http.Flusher).Flush(); <-r.Context().Done() },
	} {
		for _, faults := range []int64{2, 100} {
			client := &Client{Pause: time.Microsecond, Attempts: 3}
			if name == "silent" {
				client.Patience = 200 * time.Millisecond
			}
			body, requests, err := get(t, client, func(n int64, w http.ResponseWriter, r *http.Request) {
				if n <= faults {
					falter(w, r)
				} else {
					_, _ = io.WriteString(w, text)
				}
			})
			if faults == 2 && (err != nil || body != text) {
				t.Errorf("%s twice: %q, %v", name, body, err)
			}
			if faults > 2 && (!IsDown(err) || fault.Status(err) != fault.StatusMachine || requests > 4) {
				t.Errorf("%s always: %v after %d requests", name, err, requests)
			}
		}
	}
}

func TestABrokenDownloadGoesOnWithTheSameFileOnly(t *testing.T) {
	for _, tagged := range []bool{true, false} {
		for _, later := range []string{text, strings.ToUpper(text)} {
			var asked atomic.Value
			body, _, err := get(t, &Client{Pause: time.Microsecond}, func(n int64, w http.ResponseWriter, r *http.Request) {
				content := later
				if n == 1 {
					content = text
				}
				if tagged {
					w.Header().Set("ETag", `"`+content[:3]+`"`)
				}
				asked.Store(r.Header.Get("Range"))
				if n == 1 {
					breakAfter(w, content, 9)
				}
				http.ServeContent(w, r, "", time.Time{}, strings.NewReader(content))
			})
			if (asked.Load() == "bytes=9-") != tagged || (later == text) != (err == nil) || err == nil && body != text {
				t.Errorf("tagged %v, then %q: asked for %q, and got %q, %v", tagged, later, asked.Load(), body, err)
			}
		}
	}
}

func TestRetryAfterIsHonoured(t *testing.T) {
	var first atomic.Pointer[time.Time]
	_, requests, err := get(t, &Client{Pause: time.Microsecond}, func(n int64, w http.ResponseWriter, _ *http.Request) {
		if now := time.Now(); n == 1 {
			first.Store(&now)
			w.Header().Set("Retry-After", "1")
		} else if waited := now.Sub(*first.Load()); waited < time.Second {
			t.Errorf("asked again after %v", waited)
		} else {
			w.Header().Set("Retry-After", now.Add(time.Hour).UTC().Format(http.TimeFormat))
		}
		w.WriteHeader(http.StatusServiceUnavailable)
	})
	if requests != 2 || !IsDown(err) || !strings.Contains(err.Error(), "asks for a wait of") {
		t.Errorf("%d requests ended in %v", requests, err)
	}
}

func TestABusyHostThatServesOthersIsNotDown(t *testing.T) {
	client := &Client{Pause: time.Microsecond, Attempts: 2}
	_, requests, err := get(t, client, func(n int64, w http.ResponseWriter, _ *http.Request) {
		client.answered.Add(1)
		if n < 10 {
			w.WriteHeader(http.StatusTooManyRequests)
		}
	})
	if err != nil || requests != 10 {
		t.Errorf("%d requests ended in %v", requests, err)
	}
}

func TestAShortPartIsNotTakenForTheRest(t *testing.T) {
	for name, describe := range map[string]func(from int) (first, last int, size string){
		"short":        func(from int) (int, int, string) { return from, from + 2, strconv.Itoa(len(text)) },
		"unknown size": func(from int) (int, int, string) { return from, from + 2, "*" },
		"early":        func(from int) (int, int, string) { return from - 4, from + 2, "*" },
		"elsewhere":    func(from int) (int, int, string) { return from + 1, from + 2, "*" },
	} {
		for _, sized := range []bool{true, false} {
			body, _, err := get(t, &Client{Pause: time.Microsecond, Attempts: 3}, func(n int64, w http.ResponseWriter, r *http.Request) {
				w.Header().Set("ETag", `"1"`)
				from, err := strconv.Atoi(strings.Trim(r.Header.Get("Range"), "bytes=-"))
				switch {
				case n == 1 && sized:
					breakAfter(w, text, 9)
				case n == 1:
					_, _ = io.WriteString(w, text[:9])
					w.(http.Flusher).Flush()
					panic(http.ErrAbortHandler)
				case err != nil || from >= len(text):
					http.ServeContent(w, r, "", time.Time{}, strings.NewReader(text))
				default:
					first, last, size := describe(from)
					last = min(last, len(text)-1)
					w.Header().Set("Content-Range", fmt.Sprintf("bytes %d-%d/%s", first, last, size))
					w.WriteHeader(http.StatusPartialContent)
					_, _ = io.WriteString(w, text[first:last+1])
				}
			})
			if err != nil || body != text {
				t.Errorf("%s parts, sized %t: %q, %v", name, sized, body, err)
			}
		}
	}
}
