package demo

import "time"

const (
	bundleLID  = "urn:nasa:pds:kestrel"
	contextLID = "urn:nasa:pds:context:"
	guideLID   = bundleLID + ":document:user_guide"
)

var (
	missionStart = time.Date(2019, 1, 1, 0, 0, 0, 0, time.UTC)
	missionStop  = time.Date(2021, 12, 31, 0, 0, 0, 0, time.UTC)
)

// subject is what a context product describes.
type subject struct {
	Class, ID, Name, Type, Alias, Description string
	Radius                                    float64 // of a target, in km
}

// LID returns the context product's identifier.
func (s *subject) LID() string {
	return contextLID + s.ID
}

var (
	mission = &subject{
		Class: "Investigation", ID: "investigation:mission.kestrel", Name: "Kestrel", Type: "Mission",
		Description: "An invented mission that maps Mars and its moons from orbit for three years.",
	}
	orbiter = &subject{
		Class: "Instrument_Host", ID: "instrument_host:spacecraft.kestrel", Name: "Kestrel Orbiter", Type: "Spacecraft",
		Description: "An invented spacecraft in a near-polar orbit of Mars.",
	}
	camera = &subject{
		Class: "Instrument", ID: "instrument:kestrel.kcam", Name: "Kestrel Camera", Type: "Imager", Alias: "KCAM",
		Description: "A framing camera with four colour filters.",
	}
	spectrometer = &subject{
		Class: "Instrument", ID: "instrument:kestrel.kirs", Name: "Kestrel Infrared Spectrometer", Type: "Spectrometer", Alias: "KIRS",
		Description: "A spectrometer for the near infrared, which records both point spectra and image cubes.",
	}
	radiometer = &subject{
		Class: "Instrument", ID: "instrument:kestrel.krad", Name: "Kestrel Radiometer", Type: "Radiometer", Alias: "KRAD",
		Description: "A thermal radiometer that measures surface temperature and dust opacity in six channels.",
	}
	magnetometer = &subject{
		Class: "Instrument", ID: "instrument:kestrel.kmag", Name: "Kestrel Magnetometer", Type: "Magnetometer", Alias: "KMAG",
		Description: "A three-axis fluxgate magnetometer on a boom.",
	}
	mars = &subject{
		Class: "Target", ID: "target:planet.mars", Name: "Mars", Type: "Planet", Radius: 3396.19, Description: "The fourth planet from the Sun.",
	}
	phobos = &subject{
		Class: "Target", ID: "target:satellite.mars.phobos", Name: "Phobos", Type: "Satellite", Alias: "Mars I", Radius: 11.1,
		Description: "The inner and larger moon of Mars.",
	}
	deimos = &subject{
		Class: "Target", ID: "target:satellite.mars.deimos", Name: "Deimos", Type: "Satellite", Alias: "Mars II", Radius: 6.2,
		Description: "The outer and smaller moon of Mars.",
	}

	subjects = []*subject{mission, orbiter, camera, spectrometer, radiometer, magnetometer, mars, phobos, deimos}
)

// region is a place that the mission returns to.
type region struct {
	name                string
	latitude, longitude float64
}

var regions = []region{
	{"Gale Crater", -5.4, 137.8}, {"Jezero Crater", 18.4, 77.6}, {"Valles Marineris", -13.9, 300.8}, {"Olympus Mons", 18.7, 226.2},
	{"Hellas Planitia", -42.4, 70.5}, {"Meridiani Planum", 0.2, 357.5}, {"Utopia Planitia", 46.7, 117.5}, {"Argyre Planitia", -49.7, 316},
	{"Elysium Mons", 25, 147.2}, {"Syrtis Major", 8.4, 69.5}, {"Planum Boreum", 80, 15}, {"Terra Sirenum", -39.7, 210},
}

var features = []string{
	"layered deposits", "dune fields", "fresh impact craters", "gullies on a crater wall", "wind streaks", "an ancient river delta",
	"seasonal frost", "lava flows", "a regional dust storm", "clay-bearing outcrops", "polygonal ground", "water-ice clouds",
}

var moonFeatures = []string{"grooves", "fresh impact craters", "smooth regolith", "boulder fields"}

// filter is one of the camera's, with its centre and width in nanometres.
type filter struct {
	Name          string
	Centre, Width int
}

var filters = []filter{{"Blue", 450, 80}, {"Green", 550, 80}, {"Red", 670, 100}, {"Near infrared", 900, 120}}
