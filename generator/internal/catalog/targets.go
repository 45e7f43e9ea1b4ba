package catalog

import (
	"regexp"
	"slices"
	"strings"

	"github.com/pdssite/pdssite/internal/search/field"
)

// EPN-TAP advises giving a dwarf planet both classes.
const dwarfPlanet = "dwarf_planet#asteroid"

var targetClasses = map[string]string{
	"planet": "planet", "planetary system": "planet", "ring": "planet", "satellite": "satellite", "dwarf planet": dwarfPlanet,
	"comet": "comet", "asteroid": "asteroid", "centaur": "asteroid", "trans-neptunian object": "asteroid",
	"small body": "asteroid", "star": "star", "sun": "star", "exoplanet system": "exoplanet",
	"dust": "interplanetary_medium", "plasma stream": "interplanetary_medium", "plasma cloud": "interplanetary_medium",
	"meteoroid": "interplanetary_medium", "meteoroid stream": "interplanetary_medium", "magnetic field": "interplanetary_medium",
	"meteorite": "sample", "sample": "sample", "lunar sample": "sample", "synthetic sample": "sample", "terrestrial sample": "sample",
	"laboratory analog": "sample", "calibration": "calibration", "calibration field": "calibration", "calibrator": "calibration",
	"equipment": "spacecraft", "sky": "sky", "galaxy": "sky", "nebula": "sky", "planetary nebula": "sky", "astrophysical": "sky",
	"star cluster": "sky", "open cluster": "sky", "globular cluster": "sky",
}

// class follows from the body's code, which is NAIF's with two more digits.
func (b *body) class() string {
	switch {
	case b.name == "Sun":
		return "star"
	case b.name == "Pluto" || b.name == "Ceres":
		return dwarfPlanet
	case b.code >= 2e8:
		return "asteroid"
	case b.code >= 1e8:
		return "comet"
	case b.code%10000 == 9900:
		return "planet"
	}
	return "satellite"
}

var (
	// comet matches 67P/Churyumov-Gerasimenko and C/1995 O1 (Hale-Bopp), and minorPlanet (4) Vesta and 101955 Bennu (1999 RQ36).
	comet = regexp.MustCompile(`(?i)^(?:comet )?(?:(\d+[pdi](?:-[a-z]{1,2})?)(?:[/ ].*)?|` +
		`([cpdxa]/\d{4} [a-z]{1,2}\d*(?:-[a-z]\b)?)(?: .*)?)$`)
	minorPlanet = regexp.MustCompile(`^(?:(\(\d+\)) *|\d+ +)(.+?)(?: \(.*\))?$`)
	provisional = regexp.MustCompile(`(?i)^\d{4} ([a-z]{2}\d*|p-l|t-\d)$`)
	// otherWords surround a body's name in Saturn Rings, Rings of Saturn, Jupiter System and Saturn VI (Titan).
	otherWords = regexp.MustCompile(`(?i)^(?:rings? of |earth's )(\w+)$|^(\w+)(?:'s)? (?:\w )?(?:rings?|system)$|^\w+ [ivxl]+ \((\w+)\)$`)
	forbidden  = strings.NewReplacer("#", "_", "'", "_", `"`, "_")
)

// targetOf returns a target's name and class as EPN-TAP has them, given a label's. The class is empty if it is not known.
func targetOf(name, kind string) (string, string) {
	class := targetClasses[strings.ToLower(kind)]
	isMinor := class == "asteroid" || class == dwarfPlanet
	if bodies()[strings.ToLower(name)] == nil {
		if parts := comet.FindStringSubmatch(name); parts != nil && (class == "" || class == "comet" || isMinor) {
			return strings.ToUpper(parts[1] + parts[2]), "comet"
		}
		if parts := otherWords.FindStringSubmatch(name); parts != nil && bodyNamed(parts[1]+parts[2]+parts[3]) != nil {
			name = parts[1] + parts[2] + parts[3]
		}
	}
	known := bodyNamed(name)
	parts := minorPlanet.FindStringSubmatch(name)
	if parts != nil && !provisional.MatchString(name) && (isMinor || known != nil || parts[1] != "") {
		name = parts[2]
		if !isMinor && class != "comet" {
			class = "asteroid"
		}
	}
	// Labels call the Moon a planet, but an asteroid may have a satellite's name.
	if known != nil && (class == "" || class == "planet" || class == "satellite" || known.class() == dwarfPlanet && class == "asteroid") {
		class = known.class()
	}
	if class == "asteroid" || class == dwarfPlanet || class == "planet" || class == "satellite" || known != nil {
		name = capitalised(name)
	}
	return forbidden.Replace(name), class
}

// capitalised spells a body's name that is all in one case as the IAU does, since EPN-TAP compares case.
func capitalised(name string) string {
	if strings.ContainsAny(name, "0123456789") || name != strings.ToUpper(name) && name != strings.ToLower(name) {
		return name
	}
	letters := []rune(strings.ToLower(name))
	for i := range letters {
		if i == 0 || letters[i-1] == ' ' || letters[i-1] == '-' {
			letters[i] = []rune(strings.ToUpper(string(letters[i])))[0]
		}
	}
	return string(letters)
}

// targetsOf returns the lists of a record's target_name and target_class. The second is empty if no class is known.
func targetsOf(record field.Record) (nameList, classList string) {
	var names, classes []string
	add := func(to *[]string, list string) {
		for item := range strings.SplitSeq(list, "#") {
			if item != "" && !slices.Contains(*to, item) {
				*to = append(*to, item)
			}
		}
	}
	written, kinds := record.Values("pds:Target_Identification.pds:name"), record.Values("pds:Target_Identification.pds:type")
	allKinds, unclassed := record.Values(field.TargetType), false
	for _, target := range record.Values(field.Target) {
		kind := ""
		if at := slices.Index(written, target); at >= 0 && len(written) == len(kinds) {
			kind = kinds[at]
		} else if len(allKinds) == 1 {
			kind = allKinds[0]
		}
		name, class := targetOf(target, kind)
		add(&names, name)
		add(&classes, class)
		unclassed = unclassed || class == ""
	}
	for i := 0; (unclassed || names == nil) && i < len(allKinds); i++ {
		add(&classes, targetClasses[strings.ToLower(allKinds[i])])
	}
	return strings.Join(names, "#"), strings.Join(classes, "#")
}
