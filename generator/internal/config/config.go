// Package config reads pdssite.toml, the optional settings of a site.
//
// The fields of Config are the whole vocabulary: any other key is an error that
// suggests the nearest one, so a new setting needs only its field and tag.
package config

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"net/url"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/encoding/charmap"

	"github.com/pdssite/pdssite/generator/internal/finding"
	"github.com/pdssite/pdssite/generator/internal/footprint"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
	"github.com/pdssite/pdssite/internal/pds4/charset"
	"github.com/pdssite/pdssite/internal/search/text"
	"github.com/pdssite/pdssite/internal/userinfo"
)

// DefaultFile is read from the working folder, if it is there and no other is given.
const DefaultFile = "pdssite.toml"

// StatusReview marks an archive that is still in peer review.
const StatusReview = "review"

// Config holds the settings. What is empty comes from the bundle's label.
type Config struct {
	Title     string    `toml:"title"`
	Publisher string    `toml:"publisher"`
	Contact   string    `toml:"contact"`
	Rights    string    `toml:"rights"`
	Services  []Service `toml:"services"`
	// Status is StatusReview, or else the archive is published.
	Status string `toml:"status"`
	// Provider is the node that submits the archive to the deep archive, and DOIPrefix that of its DOIs.
	Provider  string `toml:"provider_site_id"`
	DOIPrefix string `toml:"doi_prefix"`
	// HideFindings keeps what validation found out of the site.
	HideFindings bool `toml:"hide_findings"`
	// AlsoPublish chooses among the files that no label describes.
	AlsoPublish []Pattern `toml:"also_publish"`

	Logo      string   `toml:"logo"`
	Colors    Colors   `toml:"colors"`
	CSS       string   `toml:"css"`
	Pages     []string `toml:"pages"`
	Templates string   `toml:"templates"`
	Facets    []string `toml:"facets"`
	Columns   []string `toml:"columns"`

	Footprints []footprint.Rule `toml:"footprints"`
	Maps       []Map            `toml:"maps"`
	// Portal is the home page of a portal that joins the site, absolute or from the site's root.
	Portal string `toml:"portal"`

	// DataURLs has a layout.DataAddress for the LID of each bundle that is hosted elsewhere.
	DataURLs map[string]string `toml:"data_urls"`

	// Severities is the [severity] table.
	Severities finding.Severities `toml:"-"`
	// Dir is the file's folder, from which its relative paths start.
	Dir string `toml:"-"`
}

// Colors has the colour of links and buttons on light and on dark pages.
type Colors struct {
	Accent     string `toml:"accent"`
	AccentDark string `toml:"accent_dark"`
}

var hexColor = regexp.MustCompile(`^(#[0-9a-fA-F]{3}|#[0-9a-fA-F]{6}|)$`)

// Path returns where a file that the settings name is.
func (c *Config) Path(name string) string {
	if filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(c.Dir, filepath.FromSlash(name))
}

// Service is another archive's search service.
type Service struct {
	Name string `toml:"name"`
	URL  string `toml:"url"`
}

// document is the file as TOML sees it.
type document struct {
	Config
	// A code has a period, so unless it is quoted it makes a nested table.
	Severity map[string]any `toml:"severity"`
}

// Load reads the settings from a file, or for "" from any DefaultFile.
func Load(path string) (*Config, error) {
	optional := path == ""
	if optional {
		path = DefaultFile
	}
	data, err := readLimited(path)
	if optional && errors.Is(err, fs.ErrNotExist) {
		return &Config{}, nil
	} else if err != nil {
		return nil, fmt.Errorf("cannot read the settings: %w", err)
	}
	source := DecodeText(data)
	file := settingsFile{path, strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(source)}
	if err := file.checkLimits(len(data)); err != nil {
		return nil, err
	}
	return file.parse()
}

// DecodeText reads the settings, or a file that they name. Those that were written for sites
// of formats 1 and 2 may be in Windows-1252, and must keep their meaning.
func DecodeText(data []byte) string {
	text, err := charset.Exact("", data)
	if err != nil {
		text, _ = charmap.Windows1252.NewDecoder().String(string(data)) // every byte has a character
	}
	return text
}

type settingsFile struct{ path, source string }

func (f settingsFile) parse() (*Config, error) {
	var doc document
	meta, err := toml.Decode(f.source, &doc)
	if syntax, ok := errors.AsType[toml.ParseError](err); ok {
		return nil, fault.Input("%s:%d: %s", f.path, syntax.Position.Line, syntax.Message)
	} else if err != nil {
		return nil, fault.Input("%s: %s", f.path, strings.TrimPrefix(err.Error(), "toml: "))
	}
	for _, key := range meta.Undecoded() {
		if key[0] != "severity" {
			return nil, f.unknownKey(key)
		}
	}
	if meta.IsDefined("severity") && doc.Severity == nil {
		return nil, f.errorAt("severity", `severity is a table: write [severity], and below it lines such as "file.unlabelled" = "off"`)
	}
	doc.Status = strings.ToLower(doc.Status)
	if doc.Status != "" && doc.Status != StatusReview && doc.Status != "published" {
		return nil, f.errorAt("status", `the status is %q: it must be "review" or "published"`, doc.Status)
	}
	if err := f.checkPublic(&doc.Config); err != nil {
		return nil, err
	}
	for _, service := range doc.Services {
		if address, err := url.Parse(service.URL); service.Name == "" || err != nil ||
			address.Host == "" || address.Scheme != "http" && address.Scheme != "https" {
			return nil, f.errorAt("services", "each [[services]] needs a name and an http or https url, but one has name = %q and url = %q",
				service.Name, service.URL)
		}
	}
	for i, rule := range doc.Footprints {
		if err := rule.Check(); err != nil {
			return nil, f.errorAt("footprints", "[[footprints]] number %d needs %v", i+1, err)
		}
	}
	if err := cmp.Or(f.checkDataURLs(meta, doc.DataURLs), f.checkMaps(doc.Maps), f.checkPortal(&doc.Portal),
		f.checkPatterns(doc.AlsoPublish), f.checkDeposit(&doc.Config)); err != nil {
		return nil, err
	}
	for _, color := range [][2]string{{"accent", doc.Colors.Accent}, {"accent_dark", doc.Colors.AccentDark}} {
		if !hexColor.MatchString(color[1]) {
			return nil, f.errorAt(color[0], `the colour %s is %q: write it in hexadecimal, such as "#0b5cad"`, color[0], color[1])
		}
	}
	doc.Dir, doc.Severities = filepath.Dir(f.path), finding.Severities{}
	return &doc.Config, f.addSeverities(doc.Severities, "", doc.Severity)
}

func (f settingsFile) checkDataURLs(meta toml.MetaData, addresses map[string]string) error {
	if meta.IsDefined("data_urls") && addresses == nil {
		return f.errorAt("data_urls",
			`data_urls is a table: write [data_urls], and below it lines such as "urn:nasa:pds:x" = "https://example.org/x/{path}"`)
	}
	for _, lid := range slices.Sorted(maps.Keys(addresses)) {
		if slices.Contains(keysOf(nil), lid) {
			return f.unknownKey(toml.Key{"data_urls", lid})
		} else if !strings.HasPrefix(lid, "urn:") || strings.Contains(lid, "::") {
			return f.errorAt(lid, "%q is not a bundle's LID: write it in quotes, without a version", lid)
		}
		address, err := layout.DataAddress(addresses[lid])
		if err != nil {
			return f.errorAt(lid, "the address of %s is %q: %v", lid, userinfo.Shown(addresses[lid]), err)
		}
		addresses[lid] = address
	}
	return nil
}

func (f settingsFile) unknownKey(key toml.Key) error {
	table, name := key[:len(key)-1], key[len(key)-1]
	if len(table) > 0 && slices.Contains(keysOf(nil), name) {
		return f.errorAt(name, "%q does not belong in [%s]: move it above the first table", name, table)
	}
	keys := keysOf(table)
	if nearest := text.Nearest(name, keys); len(nearest) > 0 {
		return f.errorAt(name, "unknown key %q: did you mean %q?", name, nearest[0])
	}
	return f.errorAt(name, "unknown key %q: the keys here are %s", name, strings.Join(keys, ", "))
}

// keysOf returns the keys that a table may have.
func keysOf(table toml.Key) []string {
	fields := fieldsOf(reflect.TypeFor[document]())
	for _, name := range table {
		fields = fieldsOf(fields[name])
	}
	return slices.Sorted(maps.Keys(fields))
}

func fieldsOf(kind reflect.Type) map[string]reflect.Type {
	for kind != nil && (kind.Kind() == reflect.Slice || kind.Kind() == reflect.Pointer) {
		kind = kind.Elem()
	}
	fields := map[string]reflect.Type{}
	if kind != nil && kind.Kind() == reflect.Struct {
		for _, field := range reflect.VisibleFields(kind) {
			if name, _, _ := strings.Cut(field.Tag.Get("toml"), ","); name != "" && name != "-" {
				fields[name] = field.Type
			}
		}
	}
	return fields
}

func (f settingsFile) addSeverities(severities finding.Severities, prefix string, table map[string]any) error {
	for _, name := range slices.Sorted(maps.Keys(table)) {
		code := finding.Code(prefix + name)
		if nested, ok := table[name].(map[string]any); ok {
			if err := f.addSeverities(severities, string(code)+".", nested); err != nil {
				return err
			}
			continue
		}
		if slices.Contains(keysOf(nil), string(code)) {
			return f.unknownKey(toml.Key{"severity", name})
		}
		if len(finding.Matching(code)) == 0 {
			return f.errorAt(name, "%s", finding.NoSuchCode(code))
		}
		switch severity := finding.Severity(strings.ToLower(fmt.Sprint(table[name]))); severity {
		case finding.Error, finding.Warning, finding.Note, finding.Off:
			severities[code] = severity
		default:
			return f.errorAt(name, `the severity of %s is %q: it must be "error", "warning", "note" or "off"`, code, severity)
		}
	}
	return nil
}

// errorAt gives the line of a key, which the TOML library does not keep.
func (f settingsFile) errorAt(key, format string, args ...any) error {
	place := f.path
	for i, line := range strings.Split(f.source, "\n") {
		name, _, _ := strings.Cut(line, "=")
		name, _, _ = strings.Cut(name, "#")
		name = strings.Trim(name, " \t[]\"'")
		if name == key || strings.HasSuffix(name, "."+key) {
			place = fmt.Sprintf("%s:%d", f.path, i+1)
			break
		}
	}
	return fault.Input("%s: %s", place, fmt.Sprintf(format, args...))
}
