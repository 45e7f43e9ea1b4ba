package e2e

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
)

// listedRequest is a line of testdata/requests.txt.
type listedRequest struct {
	url, accept string
	status      int
	findsSome   bool
	// has lists what the answer contains, or after a "!" lacks.
	has []string
}

func listedRequests(t *testing.T) []listedRequest {
	return requestsIn(t, "testdata/requests.txt")
}

func requestsIn(t *testing.T, file string) (requests []listedRequest) {
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		expected, rest, _ := strings.Cut(strings.TrimSpace(line), " ")
		if status, err := strconv.Atoi(strings.TrimSuffix(expected, "+")); err == nil {
			url, accept, _ := strings.Cut(rest, " <- ")
			requests = append(requests, listedRequest{url, accept, status, strings.HasSuffix(expected, "+"), nil})
		} else if strings.HasPrefix(line, "\t") {
			last := &requests[len(requests)-1]
			last.has = append(last.has, strings.TrimSpace(line))
		}
	}
	return requests
}

// reply is an answer. Where a place reports only an exit status, Status is 200 or 400.
type reply struct {
	Status int
	Body   string
}

// place is one way into the engine, with the address that its links start with.
type place struct {
	base string
	ask  func(listedRequest) reply
}

func queryPlace(t *testing.T, site, base string) place {
	return place{base, func(request listedRequest) reply {
		var body bytes.Buffer
		err := server.Ask(t.Context(), server.Question{Site: site, Request: request.url, Accept: request.accept}, &body)
		return reply{map[int]int{0: 200, fault.StatusInput: 400}[fault.Status(err)], body.String()}
	}}
}

// serveSite returns the URL at which the site is served.
func serveSite(t *testing.T, dir string) string {
	handler, err := server.NewHandler(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	host := httptest.NewServer(handler)
	t.Cleanup(host.Close)
	return host.URL + "/"
}

func servedPlace(t *testing.T, dir string) place {
	base := serveSite(t, dir)
	return place{base, func(listed listedRequest) reply {
		url := listed.url
		if strings.Contains(url, " ") {
			url = strings.NewReplacer(" ", "%20", "+", "%2B").Replace(url)
		}
		request, err := http.NewRequest(http.MethodGet, base+url, nil)
		if err != nil {
			t.Fatal(err)
		}
		request.Header.Set("Accept", listed.accept)
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		body, err := io.ReadAll(response.Body)
		if err != nil {
			t.Fatal(err)
		}
		return reply{response.StatusCode, string(body)}
	}}
}

func literal(text string) string {
	quoted, _ := json.Marshal(text)
	return string(quoted)
}

// loadModule adds pdssite.js to the site's home page, as any page might.
func loadModule(tab *browser.Tab, base string) {
	// On a metered link, the home page leaves the engine alone.
	tab.OnEveryPage(`Object.defineProperty(navigator, "connection", {value: {saveData: true}, configurable: true})`)
	tab.Go(base + "index.html")
	browser.Eval[bool](tab, `new Promise((resolve, reject) => document.head.append(Object.assign(
		document.createElement("script"), {src: "pdssite.js", onload: () => resolve(true), onerror: reject})))`)
}

func browserPlace(t *testing.T, base string) place {
	tab := browser.New(t)
	loadModule(tab, base)
	t.Cleanup(func() { tab.CheckClean(base) })
	return place{base, func(request listedRequest) reply {
		return browser.Eval[reply](tab, fmt.Sprintf(`(async () => {
			const response = await (await pdssite.open(".")).fetch(%s, {headers: {Accept: %s}});
			return {Status: response.status, Body: await response.text()};
		})()`, literal(request.url), literal(request.accept)))
	}}
}

var (
	timing = regexp.MustCompile(`("QTime":|"QTime">|"took":|<took>)\d+`)
	// A server links to requests where other places link to files and pages.
	servedLinks = []*regexp.Regexp{
		regexp.MustCompile(`BASE/(search\?package=zip|votable/files/)[^#<"]*#|application/zip|text/uri-list`),
		regexp.MustCompile(`BASE/(resolve/index\.html\?id=|api/search/1/products/)`),
		regexp.MustCompile(`(/index\.html)?\?`),
	}
)

// normalised takes out what may differ between places: timings and the base URL.
func (p place) normalised(body string, served bool) string {
	body = strings.ReplaceAll(timing.ReplaceAllString(body, "$1"), p.base, "BASE/")
	if served {
		for _, link := range servedLinks {
			body = link.ReplaceAllString(body, "LINK")
		}
	}
	return body
}

func firstDifference(got, want string) string {
	at := 0
	for at < min(len(got), len(want)) && got[at] == want[at] {
		at++
	}
	at = max(at-60, 0)
	return fmt.Sprintf("\n got …%.200s\nwant …%.200s", got[at:], want[at:])
}

func TestEveryPlaceGivesTheSameAnswers(t *testing.T) {
	t.Parallel()
	compareAllPlaces(t, exampleSite(t), listedRequests(t))
}

func TestEveryPlaceGivesRightAnswersAboutAwkwardLabels(t *testing.T) {
	t.Parallel()
	var inputs []string
	for _, name := range []string{"pds3-catalogue", "polar-map", "secondary-longitude"} {
		inputs = append(inputs, filepath.Join(testenv.Corpus(t, "faults"), name))
	}
	dir := filepath.Join(t.TempDir(), "site")
	if _, err := generator.Build(t.Context(), generator.BuildOptions{Source: generator.Source{Inputs: inputs}, Output: dir}); err != nil {
		t.Fatal(err)
	}
	compareAllPlaces(t, dir, requestsIn(t, "testdata/requests-awkward.txt"))
}

func compareAllPlaces(t *testing.T, dir string, requests []listedRequest) {
	native := queryPlace(t, dir, browser.FileURL(dir))
	expected := make([]string, len(requests))
	for i, request := range requests {
		got := native.ask(request)
		if got.Status != min(request.status, 400) || request.findsSome && !strings.Contains(got.Body, "urn:") {
			t.Errorf("%s: %d %.500s", request.url, got.Status, got.Body)
		}
		for _, line := range request.has {
			if text, lacks := strings.CutPrefix(line, "!"); strings.Contains(got.Body, text) == lacks {
				t.Errorf("%s: want %s in %.900s", request.url, line, got.Body)
			}
		}
		expected[i] = got.Body
	}
	static := browser.StaticHost(t, dir)
	for name, open := range map[string]func(*testing.T) place{
		"query on a static host":    func(t *testing.T) place { return queryPlace(t, static, static) },
		"serve":                     func(t *testing.T) place { return servedPlace(t, dir) },
		"Chromium on a static host": func(t *testing.T) place { return browserPlace(t, static) },
		"Chromium on disk":          func(t *testing.T) place { return browserPlace(t, browser.FileURL(dir)) },
	} {
		t.Run(name, func(t *testing.T) {
			other := open(t)
			for i, request := range requests {
				answer := other.ask(request)
				if strings.HasPrefix(name, "query") {
					request.status = min(request.status, 400)
				}
				got, want := other.normalised(answer.Body, name == "serve"), native.normalised(expected[i], name == "serve")
				if answer.Status != request.status || got != want {
					t.Errorf("%s: status %d%s", request.url, answer.Status, firstDifference(got, want))
				}
			}
		})
	}
}
