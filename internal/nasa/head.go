package nasa

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/pdssite/pdssite/internal/userinfo"
	"github.com/pdssite/pdssite/internal/version"
)

// setting has a name for programs and a title for people.
type setting struct{ name, title, value string }

func (t *Translation) configuration() []setting {
	return []setting{
		{"version", "Version", "pdssite " + version.String()},
		{"date", "Date", t.started.UTC().Format(time.RFC3339)},
		{"cliArgs", "CLI Args", "[" + joined(t.CommandLine, shownArgument) + "]"},
	}
}

// shownArgument drops the secrets that an address may hold, as reports are passed around.
func shownArgument(word string) string {
	if name, value, _ := strings.Cut(word, "="); strings.HasPrefix(name, "-") && value != "" {
		word = name + "=" + userinfo.Shown(value)
	}
	return userinfo.Hide(userinfo.Shown(word))
}

func joined(items []string, show func(string) string) string {
	shown := make([]string, len(items))
	for i, item := range items {
		shown[i] = show(item)
	}
	return strings.Join(shown, ", ")
}

func placeURL(place string) string { return fileURL(localPath(place)) }

// parameters gives that tool's in its order, and then pdssite's account of the checks.
func (t *Translation) parameters(result Outcome) (settings []setting) {
	add := func(title, value string) {
		if value != "" {
			settings = append(settings, setting{nameOf(title), title, value})
		}
	}
	addPlaces := func(title string, places []string) {
		if len(places) > 0 {
			add(title, "["+joined(places, placeURL)+"]")
		}
	}
	onOff := map[bool]string{true: "on", false: "off"}
	extension := strings.TrimPrefix(t.LabelExtension, ".")

	addPlaces("Targets", t.Inputs)
	add("Rule Type", t.value("rule"))
	addPlaces("User Specified Schemas", t.values["schema"])
	addPlaces("User Specified Catalogs", t.values["catalog"])
	addPlaces("User Specified Schematrons", t.values["schematron"])
	add("Severity Level", severityOf(Finding{Severity: t.Tuning.Least}))
	add("Recurse Directories", strconv.FormatBool(!t.Tuning.Local))
	add("File Filters Used", fmt.Sprintf("[*.%s, *.%s]", strings.ToLower(extension), strings.ToUpper(extension)))
	if t.Manifest != "" {
		add("Checksum Manifest File", placeURL(t.Manifest))
		add("Manifest File Base Path", joined(t.values["base-path"], placeURL))
	}
	add("Data Content Validation", onOff[!t.NoContent])
	add("Product Level Validation", onOff[!t.SkipsProducts()])
	if t.Tuning.EveryProduct > 1 {
		add("Data Every N", t.value("everyN"))
	}
	add("Data Spot Check", t.value("spot-check-data"))
	if t.relates() {
		add("Allow Unlabeled Files", strconv.FormatBool(t.has("allow-unlabeled-files")))
	}
	add("Max Errors", strconv.Itoa(t.maxErrors))
	add("Registered Contexts File", joined(t.Contexts, userinfo.Shown))
	add("Non Registered Contexts File", joined(t.Tuning.AddedContexts, userinfo.Shown))

	add("Options", strings.Join(result.Options, ", "))
	add("Checked", strings.Join(result.Checked, "; "))
	for i, schema := range result.Schemas {
		settings = append(settings, setting{fmt.Sprint("schema", i+1), "Schema", schema})
	}
	add("Unchecked", strings.Join(result.Unchecked, " "))
	add("Notices", strings.Join(t.notices, "; "))
	return settings
}
