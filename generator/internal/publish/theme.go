package publish

import (
	"fmt"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/generator/internal/config"
	"github.com/pdssite/pdssite/generator/internal/page"
	"github.com/pdssite/pdssite/internal/fault"
	"github.com/pdssite/pdssite/internal/layout"
)

// Theme is the look of a site, with the files that its settings name.
type Theme struct {
	page.Theme
	// Files are to be published, by their paths in the site. Pages add to them
	// what they link to.
	Files map[string][]byte
}

// LoadTheme reads the files that the settings name, and bundles the assets.
func LoadTheme(settings *config.Config) (*Theme, error) {
	t := &Theme{}
	t.Review, t.HidesFindings = settings.Status == config.StatusReview, settings.HideFindings
	t.Search = page.SearchSettings{Facets: settings.Facets, Columns: settings.Columns}
	own := style{Rules: colourRules(settings.Colors)}
	if settings.CSS != "" {
		if _, err := read(settings, "css", settings.CSS); err != nil {
			return nil, err
		}
		own.File = settings.Path(settings.CSS)
	}
	t.Portal = settings.Portal
	var err error
	if t.Files, err = bundleAssets(own); err != nil {
		return nil, err
	}
	for _, load := range []func(*config.Config) error{t.loadLogo, t.loadMaps, t.loadPages, t.loadTemplates} {
		if err := load(settings); err != nil {
			return nil, err
		}
	}
	return t, t.Check()
}

func read(settings *config.Config, key, name string) ([]byte, error) {
	data, err := os.ReadFile(settings.Path(name))
	if err != nil {
		return nil, fmt.Errorf("the setting %s names a file that cannot be read: %w", key, err)
	}
	return data, nil
}

func readText(settings *config.Config, key, name string) (string, error) {
	data, err := read(settings, key, name)
	return strings.ReplaceAll(config.DecodeText(data), "\r\n", "\n"), err
}

func colourRules(colours config.Colors) (rules string) {
	if colours.Accent != "" {
		rules += "@media not (prefers-color-scheme: dark) { :root { --accent: " + colours.Accent + " } }"
	}
	if colours.AccentDark != "" {
		rules += "@media (prefers-color-scheme: dark) { :root { --accent: " + colours.AccentDark + " } }"
	}
	return rules
}

var imageExtensions = []string{".svg", ".png", ".jpg", ".jpeg", ".gif", ".webp"}

func (t *Theme) loadLogo(settings *config.Config) (err error) {
	if settings.Logo == "" {
		return nil
	}
	extension := strings.ToLower(filepath.Ext(settings.Logo))
	if !slices.Contains(imageExtensions, extension) {
		return fault.Input("the logo %s is no image that browsers show: give a file that ends in %s", settings.Logo,
			strings.Join(imageExtensions, ", "))
	}
	t.Logo = layout.AssetsDir + "/logo" + extension
	t.Files[t.Logo], err = read(settings, "logo", settings.Logo)
	return err
}

var firstHeading = regexp.MustCompile(`^\s*(?:# +(.*?)[ #]*|(\S.*)\n=+ *)(?:\n|$)`)

func (t *Theme) loadPages(settings *config.Config) error {
	sources := map[string]string{} // of each page in the site
	for _, name := range settings.Pages {
		source, err := readText(settings, "pages", name)
		if err != nil {
			return err
		}
		file := path.Clean(filepath.ToSlash(name))
		own := page.OwnPage{File: file, Title: strings.TrimSuffix(path.Base(file), path.Ext(file)), Markdown: source}
		if heading := firstHeading.FindStringSubmatch(source); heading != nil {
			own.Title, own.Markdown = heading[1]+heading[2], source[len(heading[0]):]
		}
		if other, taken := sources[page.OwnPagePath(file)]; taken {
			return fault.Input("the pages %s and %s would both be %s: rename one of them", other, file, page.OwnPagePath(file))
		}
		sources[page.OwnPagePath(file)] = file
		own.Publish = func(relative string) string {
			target := path.Join(path.Dir(file), relative)
			if sources[page.OwnPagePath(target)] == target {
				return page.OwnPagePath(target)
			}
			return t.attach(settings.Path(path.Dir(file)), path.Clean(relative))
		}
		t.Pages = append(t.Pages, own)
	}
	return nil
}

// attach publishes a file that a page links to, if it lies within the page's folder.
func (t *Theme) attach(folder, relative string) string {
	root, err := os.OpenRoot(folder)
	if err != nil {
		return ""
	}
	defer root.Close()
	data, err := root.ReadFile(relative)
	if err != nil {
		return ""
	}
	extension := path.Ext(relative)
	published := "pages/files/" + layout.Stem(strings.TrimSuffix(path.Base(relative), extension), string(data)) + "." +
		layout.Slug(strings.TrimPrefix(extension, "."))
	t.Files[published] = data
	return published
}

func (t *Theme) loadTemplates(settings *config.Config) error {
	if settings.Templates == "" {
		return nil
	}
	entries, err := os.ReadDir(settings.Path(settings.Templates))
	if err != nil {
		return fmt.Errorf("the setting templates names a folder that cannot be read: %w", err)
	}
	t.Templates = map[string]string{}
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".tmpl") && !strings.HasPrefix(name, ".") {
			if t.Templates[name], err = readText(settings, "templates", filepath.Join(settings.Templates, name)); err != nil {
				return err
			}
		}
	}
	return nil
}
