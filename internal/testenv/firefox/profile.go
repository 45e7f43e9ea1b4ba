package firefox

import (
	"fmt"
	"strings"
)

// turnedOff has all that Firefox would do on the network by itself.
const turnedOff = `
	app.normandy.enabled app.shield.optoutstudies.enabled app.update.auto app.update.enabled
	browser.aboutwelcome.enabled browser.discovery.enabled browser.newtabpage.enabled browser.newtab.preload
	browser.region.update.enabled browser.safebrowsing.blockedURIs.enabled browser.safebrowsing.downloads.enabled
	browser.safebrowsing.malware.enabled browser.safebrowsing.phishing.enabled browser.safebrowsing.update.enabled
	browser.search.suggest.enabled browser.search.update browser.shell.checkDefaultBrowser browser.topsites.contile.enabled
	browser.translations.enable browser.ml.enable browser.download.alwaysOpenPanel
	datareporting.healthreport.uploadEnabled datareporting.policy.dataSubmissionEnabled datareporting.usage.uploadEnabled
	dom.push.connection.enabled extensions.blocklist.enabled extensions.getAddons.cache.enabled
	extensions.systemAddon.update.enabled extensions.update.enabled identity.fxaccounts.enabled
	media.gmp-manager.updateEnabled messaging-system.rsexperimentloader.enabled
	network.captive-portal-service.enabled network.connectivity-service.enabled network.prefetch-next
	toolkit.telemetry.enabled toolkit.telemetry.unified`

// preferences returns a profile's user.js. With no names looked up, Firefox can reach only the tests' own servers.
func preferences(downloads string) (text []byte) {
	settings := map[string]any{
		"marionette.port": 0, "network.dns.disabled": true, "network.trr.mode": 5, "network.proxy.type": 0,
		"app.update.disabledForTesting": true, "telemetry.fog.test.localhost_port": -1, "browser.region.network.url": "",
		"services.settings.server": "data:,#remote-settings-dummy/v1", "browser.startup.page": 0,
		"browser.download.folderList": 2, "browser.download.dir": downloads,
	}
	for name := range strings.FieldsSeq(turnedOff) {
		settings[name] = false
	}
	for name, value := range settings {
		text = fmt.Appendf(text, "user_pref(%q, %#v);\n", name, value)
	}
	return text
}
