package config

import (
	"regexp"
	"slices"
	"strings"
)

// DefaultProvider is the Engineering Node, through which every SIP goes. The schema allows no SIP without a provider.
const DefaultProvider = "PDS_ENG"

var (
	providers = strings.Fields("PDS_ATM PDS_ENG PDS_GEO PDS_IMG PDS_JPL PDS_NAI PDS_PPI PDS_PSI PDS_RNG PDS_SBN")
	doiPrefix = regexp.MustCompile(`^(10(\.\d+)+)?$`)
)

// checkDeposit checks the settings for the deep archive and for DOIs.
func (f settingsFile) checkDeposit(settings *Config) error {
	settings.Provider = strings.ToUpper(settings.Provider)
	if settings.Provider != "" && !slices.Contains(providers, settings.Provider) {
		return f.errorAt("provider_site_id", "the provider is %q: it must be one of %s", settings.Provider, strings.Join(providers, ", "))
	}
	if !doiPrefix.MatchString(settings.DOIPrefix) {
		return f.errorAt("doi_prefix", `the prefix is %q: write the part of a DOI before its slash, such as "10.17189"`, settings.DOIPrefix)
	}
	return nil
}
