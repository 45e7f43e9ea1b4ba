package demo

import (
	"fmt"
	"math"
	"math/rand/v2"
	"time"
)

// kind is one sort of product.
type kind struct {
	// template names its label, and the start of its products' names.
	template, noun string
	collection     string
	instrument     *subject
	level          string
	extension      string
	data           func(*observation) []byte
}

var (
	imageKind    = &kind{"image", "image", "data_camera", camera, "Calibrated", ".img", imageData}
	browseKind   = &kind{"browse", "browse image", "browse", camera, "Derived", ".png", browseData}
	spectrumKind = &kind{"spectrum", "spectrum", "data_spectrometer", spectrometer, "Calibrated", ".csv", spectrumData}
	cubeKind     = &kind{"cube", "spectral cube", "data_spectrometer", spectrometer, "Derived", ".dat", cubeData}
	scanKind     = &kind{"scan", "thermal scan", "data_radiometer", radiometer, "Calibrated", ".tab", scanData}
	fieldKind    = &kind{"field", "magnetic field record", "data_magnetometer", magnetometer, "Raw", ".dat", fieldData}

	// cycle repeats through the mission. A browse image follows the image that it shows.
	cycle = []*kind{scanKind, imageKind, browseKind, spectrumKind, imageKind, cubeKind, scanKind, imageKind, fieldKind, spectrumKind}
)

const (
	// fullSize is how many products have data of a size worth looking at. The rest
	// are small, so that a million fit a disk.
	fullSize       = 1000
	perFolder      = 2000
	secondsInOrbit = 7080
)

// observation is the facts of one data or browse product.
type observation struct {
	*kind
	number int

	Name, Title, Summary, Phase string
	Start, Stop                 time.Time
	Orbit                       int
	Target                      *subject
	Filter                      filter
	// The footprint, in degrees.
	West, East, South, North float64
	// Altitude is in kilometres, Exposure in milliseconds and the angles in degrees.
	Altitude, Exposure, Incidence, Emission, PhaseAngle float64
	// Lines and Samples size an array; Records a table.
	Lines, Samples, Bands, Records int
	Columns                        []column
	// Source is the LID of the image that a browse product shows.
	Source string
	File   file
}

func kindOf(number int) *kind {
	return cycle[number%len(cycle)]
}

func nameOf(number int) string {
	return fmt.Sprintf("%s_%07d", kindOf(number).template, number+1)
}

func lidOf(number int) string {
	return bundleLID + ":" + kindOf(number).collection + ":" + nameOf(number)
}

// LID returns the product's identifier.
func (o *observation) LID() string { return lidOf(o.number) }

// Instrument returns the instrument that made the product.
func (o *observation) Instrument() *subject { return o.instrument }

// Level returns the product's processing level.
func (o *observation) Level() string { return o.level }

// random returns the same numbers for a product at each call, and a browse product's are its image's.
func (o *observation) random(stream uint64) *rand.Rand {
	if o.Source != "" {
		return rand.New(rand.NewPCG(uint64(o.number-1), stream))
	}
	return rand.New(rand.NewPCG(uint64(o.number), stream))
}

func newObservation(number, products int) *observation {
	o := &observation{kind: kindOf(number), number: number, Name: nameOf(number), Target: mars}
	if o.kind == browseKind {
		number--
		o.Source = lidOf(number)
	}
	random := o.random(1)
	// The spacecraft observes in campaigns, so its time is unevenly filled.
	progress := (float64(number) + random.Float64()) / float64(products)
	progress += 0.035 * math.Sin(6*math.Pi*progress)
	o.Start = missionStart.Add(time.Duration(progress * float64(missionStop.Sub(missionStart)-time.Hour))).Truncate(time.Millisecond)
	o.Stop = o.Start.Add(time.Duration(20+random.IntN(900)) * time.Second)
	o.Orbit = 1 + int(o.Start.Sub(missionStart).Seconds())/secondsInOrbit
	o.Phase = []string{"Commissioning", "Primary mapping", "Primary mapping", "Extended mission"}[min(int(progress*4), 3)]
	o.Filter = filters[random.IntN(len(filters))]
	o.Altitude, o.Exposure = 250+400*random.Float64(), 2+40*random.Float64()
	o.Incidence, o.Emission = 15+65*random.Float64(), 25*random.Float64()
	o.PhaseAngle = o.Incidence + o.Emission*(random.Float64()-0.5)
	o.aim(random)

	o.Lines, o.Samples, o.Bands, o.Records = 24, 32, 4, 12
	if number < fullSize {
		o.Lines, o.Samples, o.Bands, o.Records = 192, 256, 12, 120
	}
	if o.kind == cubeKind {
		o.Lines, o.Samples = o.Lines/3, o.Samples/3
	}
	return o
}

// aim chooses what the observation looks at, and describes it.
func (o *observation) aim(random *rand.Rand) {
	place, feature := regions[random.IntN(len(regions))], features[random.IntN(len(features))]
	if moon := random.IntN(12); moon < 2 && o.instrument != magnetometer {
		o.Target, feature = []*subject{phobos, deimos}[moon], moonFeatures[random.IntN(len(moonFeatures))]
		place = region{o.Target.Name, 100*random.Float64() - 50, 360 * random.Float64()}
	}
	if o.instrument == magnetometer {
		feature = "crustal magnetism"
	}
	latitude := min(max(place.latitude+5*random.NormFloat64(), -85), 85)
	longitude, half := place.longitude+8*random.NormFloat64()+360, 0.5+2.5*random.Float64()
	o.South, o.North = latitude-half, latitude+half
	o.West, o.East = math.Mod(longitude-1.3*half, 360), math.Mod(longitude+1.3*half, 360)
	o.Title = fmt.Sprintf("%s %s of %s, orbit %d", o.instrument.Alias, o.noun, place.name, o.Orbit)
	o.Summary = fmt.Sprintf("This %s was planned to study %s at %s. It was taken from %.0f km, with the Sun %.0f degrees from the "+
		"zenith. Mission phase: %s.",
		o.noun, feature, place.name, o.Altitude, o.Incidence, o.Phase)
}

func (w *writer) observation(o *observation) error {
	base := fmt.Sprintf("%s/part_%04d/%s", o.collection, o.number/perFolder, o.Name)
	var err error
	if o.File, err = w.file(base+o.extension, o.data(o)); err != nil {
		return err
	}
	return w.label(base+".xml", o.template, o)
}
