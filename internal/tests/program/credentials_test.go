package program

import (
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"
)

func expectNoCredentials(t *testing.T, status int, args ...string) string {
	t.Helper()
	output := pdssite(t, status, args...)
	if strings.Contains(output, "hunter2") || strings.Contains(output, "archivist") {
		t.Errorf("%q shows credentials:\n%.2000s", args, output)
	}
	return output
}

func TestCredentialsAreNeverPublished(t *testing.T) {
	t.Parallel()
	bundle, site := example(t, 1, nil)
	dir := t.TempDir()
	for _, who := range []string{"archivist:hunter2", "hunter2", "archivist:a/hunter2", "archivist:a hunter2"} {
		address := "https://" + who + "@example.org/x/"
		for _, flag := range []string{"--base-url", "--data-url"} {
			expect(t, expectNoCredentials(t, 2, "build", bundle, "-o", site, flag, address), "would publish")
		}
		expectNoCredentials(t, 2, "join", address, "-o", site)
		for _, setting := range []string{
			"portal = 'URL'", "contact = 'URL'", "[data_urls]\n'urn:nasa:pds:kestrel' = 'URL'", "[[services]]\nname = 'x'\nurl = 'URL'",
		} {
			write(t, dir, "pdssite.toml", strings.Replace(setting, "URL", address, 1))
			expect(t, expectNoCredentials(t, 1, "build", bundle, "-o", site, "--config", filepath.Join(dir, "pdssite.toml")), "would publish")
		}
	}
}

func TestCredentialsAreSentAndNeverShown(t *testing.T) {
	t.Parallel()
	bundle, site := built(t, 1, nil)
	host := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch user, password, _ := r.BasicAuth(); {
		case user != "archivist" || password != "hunter2":
			w.WriteHeader(http.StatusUnauthorized)
		case strings.HasPrefix(r.URL.Path, "/loop/"):
			http.Redirect(w, r, r.URL.Path, http.StatusFound)
		case strings.HasSuffix(r.URL.Path, "index.html"):
			_, _ = w.Write([]byte(read(t, site, r.URL.Path)))
		default:
			http.FileServer(http.Dir(site)).ServeHTTP(w, r)
		}
	}))
	defer host.Close()
	address := strings.Replace(host.URL, "//", "//archivist:hunter2@", 1) + "/"
	expectNoCredentials(t, 0, "verify", address, "--data")
	expect(t, expectNoCredentials(t, 0, "query", address, "search?return-type=urls"), host.URL+"/archive/")
	for _, format := range []string{"text", "json", "junit"} {
		expectNoCredentials(t, 0, "validate", bundle, "--previous", address, "--format", format)
	}
	for _, wrong := range []string{address + "absent/", address + "loop/", host.URL + "/?token=hunter2"} {
		for _, args := range [][]string{{"verify"}, {"serve"}, {"query", "x"}, {"validate", "--previous", wrong}} {
			first := wrong
			if args[0] == "validate" {
				first = bundle
			}
			expectNoCredentials(t, 1, append([]string{args[0], first}, args[1:]...)...)
		}
	}
	expectNoCredentials(t, 2, "pack", address, "-o", filepath.Join(t.TempDir(), "x.zip"))
	expectNoCredentials(t, 2, "deploy", site, address)
	expectNoCredentials(t, 2, "deploy", site, "s3://archivist:hunter2@bucket/x")
	expectNoCredentials(t, 1, "validate", address)
}
