package e2e

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/pdssite/pdssite/generator"
	"github.com/pdssite/pdssite/internal/testenv"
	"github.com/pdssite/pdssite/internal/testenv/browser"
	"github.com/pdssite/pdssite/internal/testenv/crawl"
)

// realArchives gives, for each real bundle, a word, a PDAP request and an API
// query, with the last LID fields of what each must find. The answers were taken
// from the labels with grep.
var realArchives = []struct {
	name                string
	word, pdap, q       string
	byWord, byPDAP, byQ string
}{
	{
		"insight_rad", "00305", "RESOURCE_CLASS=PRODUCT&TARGET_NAME=MARS&START_TIME=/2018-11",
		`lid like "*der_001*"`,
		"hp3_rad_cal_00305_20191006_053040 hp3_rad_der_00305_20191006_053040 hp3_rad_raw_00305_20191006_053040",
		"hp3_rad_raw_00004_20181130_085325",
		"hp3_rad_der_00122_20190401_123217",
	},
	{
		"mars2020_spice", "tlmres", "RESOURCE_CLASS=PRODUCT&START_TIME=2021-08",
		`SPICE_Kernel.kernel_type eq "sclk" and Citation_Information.publication_year gt 2021`,
		"ck_m2020_surf_ra_tlmres_0000_0089_v1.bc ck_m2020_surf_ra_tlmres_0089_0179_v1.bc ck_m2020_surf_ra_tlmres_0179_0299_v1.bc mk_m2020",
		"ck_m2020_surf_ra_tlmres_0179_0299_v1.bc ck_m2020_surf_rover_tlm_0179_0299_v1.bc",
		"sclk_m2020_168_sclkscet_refit_v03.tsc",
	},
	{
		"em16_tgo_nmd", "occultation", "RESOURCE_CLASS=PRODUCT&START_TIME=2023-12-31T22:19/",
		`vid gt "100" and not product_class eq "Product_Bundle"`,
		"data_calibrated data_partially_processed data_raw nmd_cal_sc_uvis_20231231t221819-20231231t232113-d",
		"nmd_cal_sc_uvis_20231231t221819-20231231t232113-d",
		"data_partially_processed data_raw document",
	},
	{
		"em16_spice", "leapseconds", "RESOURCE_CLASS=DATA_SET&TARGET_NAME=Mars&START_TIME=2016",
		`SPICE_Kernel.kernel_type eq "PCK" and Citation_Information.publication_year ge 2020`,
		"lsk_naif0012.tls",
		"em16_spice miscellaneous spice_kernels",
		"pck_earth_000101_200324_200101.bpc pck_earth_000101_211125_210901.bpc",
	},
	{
		"insight_documents", "seismometers", "RESOURCE_CLASS=PRODUCT&PRODUCT_ID=*:trk-2-2*",
		`Citation_Information.publication_year lt 2007 or vid eq "1.2"`,
		"seis_channel_naming seis_sis",
		"trk-2-23-revc-l5_ion_tro trk-2-24-reva-l5_wea",
		"seis_sis trk-2-24-reva-l5_wea",
	},
	{
		"ladee_mission", "spacecraft", "RESOURCE_CLASS=DATA_SET",
		`product_class eq "Product_Document"`,
		"context_collection document_collection ladee_spacecraft xml_schema_collection",
		"context_collection document_collection ladee_mission_bundle xml_schema_collection",
		"ladee_mission ladee_spacecraft",
	},
}

// buildReal builds a real bundle with the official schemas, and then moves the
// site to a folder whose name URLs must escape.
func buildReal(t *testing.T, name string) string {
	t.Helper()
	built, moved := filepath.Join(t.TempDir(), "site"), filepath.Join(t.TempDir(), "moved é #1")
	source := generator.Source{Inputs: []string{testenv.Corpus(t, "bundles", name)}, Schemas: []string{testenv.Corpus(t, "schemas")}}
	_, err := generator.Build(t.Context(), generator.BuildOptions{Source: source, Output: built})
	if err == nil {
		err = os.Rename(built, moved)
	}
	if err != nil {
		t.Fatal(err)
	}
	return moved
}

func expectProducts(t *testing.T, request string, identifiers []string, want string) {
	t.Helper()
	for i, identifier := range identifiers {
		lid, _, _ := strings.Cut(identifier, "::")
		identifiers[i] = lid[strings.LastIndex(lid, ":")+1:]
	}
	slices.Sort(identifiers)
	if strings.Join(identifiers, " ") != want {
		t.Errorf("%s finds %v, want %s", request, identifiers, want)
	}
}

func TestRealBundlesAreBrowsableAndSearchable(t *testing.T) {
	t.Parallel()
	testenv.Corpus(t, "bundles")
	tab := browser.New(t)
	for _, archive := range realArchives {
		site := buildReal(t, archive.name)
		crawl.Site(t, site)
		for _, root := range []string{browser.StaticHost(t, site), browser.FileURL(site)} {
			tab.Go(root + "search/index.html?q=" + url.QueryEscape(archive.word))
			tab.WaitFor(`document.querySelector("#results a")`)
			expectProducts(t, root+archive.word,
				browser.Eval[[]string](tab, `[...document.querySelectorAll("#results code")].map(c => c.textContent)`), archive.byWord)

			expectProducts(t, root+archive.q, browser.Eval[[]string](tab, fmt.Sprintf(
				`pdssite.open("..").then(s => s.fetch(%q)).then(r => r.json()).then(a => a.data.map(p => p.id))`,
				"api/search/1/products?q="+archive.q)), archive.byQ)

			tab.Go(browser.Eval[string](tab, `document.querySelector("#results a").href`))
			if id := browser.Eval[string](tab, `document.querySelector(".identifier code").textContent`); !strings.HasPrefix(id, "urn:") {
				t.Errorf("the first result leads to the page of %q", id)
			}

			tab.Go(root + "pdap/index.html?" + archive.pdap)
			tab.WaitFor(`document.querySelector("#answer td")`)
			expectProducts(t, root+archive.pdap,
				browser.Eval[[]string](tab, `[...document.querySelectorAll("#answer td:first-child")].map(c => c.textContent)`), archive.byPDAP)
			tab.CheckClean(root)
		}
	}
}
