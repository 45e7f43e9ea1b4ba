package layout

import (
	"errors"
	"net/url"
	"strings"

	"github.com/pdssite/pdssite/internal/userinfo"
)

// The placeholders of a data address.
const (
	pathHolder   = "{path}"
	bundleHolder = "{bundle}"
)

// DataAddress checks where a user says that an archive's files are hosted, and
// returns it with {path} in it. Without either placeholder it is the folder
// that holds each bundle's folder.
func DataAddress(written string) (string, error) {
	// These survive the escaping of the rest.
	const pathMark, bundleMark = "pdssite-path-holder", "pdssite-bundle-holder"
	marked := strings.NewReplacer(pathHolder, pathMark, bundleHolder, bundleMark).Replace(written)
	parsed, err := url.Parse(marked)
	switch {
	case userinfo.Strip(marked) != marked:
		return "", userinfo.ErrPublic
	case strings.ContainsAny(marked, "{}"):
		return "", errors.New("its only placeholders are {path} and {bundle}")
	case err != nil || parsed.Host == "" || parsed.Scheme != "http" && parsed.Scheme != "https" || strings.ContainsAny(marked, "?#") ||
		strings.Contains(parsed.Host, pathMark):
		return "", errors.New("give a folder's http or https URL, such as https://example.org/archive/ or https://example.org/my-bundle/{path}")
	}
	address := strings.NewReplacer(pathMark, pathHolder, bundleMark, bundleHolder).Replace(parsed.String())
	if strings.Contains(address, pathHolder) {
		return address, nil
	}
	address = strings.TrimSuffix(strings.TrimSuffix(address, "/index.html"), "/") + "/"
	if !strings.Contains(address, bundleHolder) {
		address += bundleHolder + "/"
	}
	return address + pathHolder, nil
}

// Host is where the files of one folder of the archive are.
type Host struct {
	// Folder is below ArchiveDir. Address is a DataAddress, or "" for the site itself.
	Folder, Address string
}

// Hosts lists inner folders before outer ones. What it does not name is in the site.
type Hosts []Host

func (h Hosts) of(archivePath string) Host {
	for _, host := range h {
		if rest, within := strings.CutPrefix(archivePath, host.Folder); within && strings.HasPrefix(rest, "/") {
			return host
		}
	}
	return Host{}
}

// Elsewhere reports whether a path below ArchiveDir is left out of the site.
func (h Hosts) Elsewhere(archivePath string) bool { return h.of(archivePath).Address != "" }

// URL returns the address of a path below ArchiveDir. For a file in the site, that
// starts with root, which leads to the site's own.
func (h Hosts) URL(root, archivePath string) string {
	host := h.of(archivePath)
	if host.Address == "" {
		return root + ArchiveDir + "/" + Escape(archivePath)
	}
	address := strings.ReplaceAll(host.Address, bundleHolder, Escape(host.Folder))
	return strings.ReplaceAll(address, pathHolder, Escape(archivePath[len(host.Folder)+1:]))
}
