package program

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/internal/search/shard"
	"github.com/pdssite/pdssite/internal/server"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

const (
	formats = "../../../testdata/formats"
	guide   = "urn:nasa:pds:fixture:document:guide::1.0"
)

func siteOfFormat(t *testing.T, format int) string {
	site := filepath.Join(t.TempDir(), "site")
	must(t, os.CopyFS(site, os.DirFS(filepath.Join(formats, strconv.Itoa(format)))))
	return site
}

// commandsOn lists every command that opens a site, but for serve.
func commandsOn(t *testing.T, site string) [][]string {
	return [][]string{
		{"verify", site},
		{"query", site, "guide"},
		{"pack", site, "-o", filepath.Join(t.TempDir(), "x.zip")},
		{"join", site, "-o", filepath.Join(filepath.Dir(site), "portal")},
		{"build", filepath.Join(formats, "bundle"), "-o", site},
	}
}

func TestSitesOfEveryFormatStillOpen(t *testing.T) {
	// Between them these read every tree of the index.
	requests := []string{
		"search?time=2020", "pdap?RESOURCE_CLASS=PRODUCT&START_TIME=2020", `search?q="dust storms"&facet=true&facet.field=target`,
		`api/search/1/products?q=pds:Document.pds:publication_date ge "2021-01-01"`, "api/search/1/products/" + guide,
	}
	for format := 1; format <= shard.Format; format++ {
		site := siteOfFormat(t, format)
		for _, request := range requests {
			expect(t, pdssite(t, 0, "query", site, request), guide)
		}
		handler, err := server.NewHandler(t.Context(), site)
		must(t, err)
		served := httptest.NewRecorder()
		handler.ServeHTTP(served, httptest.NewRequest(http.MethodGet, "/api/search/1/products?keywords=storms", nil))
		expect(t, served.Body.String(), guide)

		for _, args := range commandsOn(t, site) {
			pdssite(t, 0, args...)
		}
		pdssite(t, 0, "verify", site)
		crawl.Site(t, site)
	}
}

func TestAPortalJoinsFormat1AndNewerSites(t *testing.T) {
	_, newer := built(t, 8, nil)
	portal := filepath.Join(t.TempDir(), "portal")
	expect(t, pdssite(t, 0, "join", siteOfFormat(t, 1), newer, "-o", portal), "has format 1")
	expect(t, pdssite(t, 0, "query", portal, "guide AND storms"), guide)
	expect(t, pdssite(t, 0, "query", portal, "api/search/1/products?q=Exposure.exposure_duration gt 1"), ":data_camera:")
	var listing struct {
		Files []struct{ URL string }
		Sites []struct{ Catalog *string }
	}
	must(t, json.Unmarshal([]byte(read(t, portal, "catalog/index.json")), &listing))
	if len(listing.Files) < 5 || len(listing.Sites) != 2 || (listing.Sites[0].Catalog == nil) == (listing.Sites[1].Catalog == nil) {
		t.Fatalf("%+v", listing)
	}
	for _, file := range listing.Files {
		expect(t, read(t, portal, file.URL), "PAR1")
	}
}

func TestNewerFormatIsRefused(t *testing.T) {
	site := siteOfFormat(t, shard.Format)
	write(t, site, "site.json",
		strings.Replace(read(t, site, "site.json"), fmt.Sprint(`"format":`, shard.Format), fmt.Sprint(`"format":`, shard.Format+1), 1))
	before := contents(t, site)
	for _, args := range commandsOn(t, site) {
		expect(t, pdssite(t, 1, args...), "upgrade pdssite")
	}
	_, err := server.NewHandler(t.Context(), site)
	expect(t, fmt.Sprint(err), "upgrade pdssite")
	expectSame(t, contents(t, site), before)
}
