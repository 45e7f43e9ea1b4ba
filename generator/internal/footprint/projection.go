package footprint

import (
	"math"

	"github.com/pdssite/pdssite/internal/pds4/label"
)

// The formulas are those of Snyder, Map Projections: A Working Manual (1987).

const radian = math.Pi / 180

// projection leads from a map's plane to its body.
type projection struct {
	// inverse gives radians from the central meridian and the equator, or a NaN off the body.
	inverse func(x, y float64) (longitude, latitude float64)
	// poles has the y of the north and south pole, where they are points that the map can surround.
	poles [2]float64
	// wraps is set where a step in the plane can jump from one end of the longitudes to the other.
	wraps bool
}

var noPoles = [2]float64{math.NaN(), math.NaN()}

type spheroid struct {
	equatorial, polar float64
	// graphic says that latitudes are planetographic. Other maps are of a sphere.
	graphic bool
}

func (s spheroid) eccentricity() float64 {
	if !s.graphic {
		return 0
	}
	return math.Sqrt(1 - s.polar*s.polar/(s.equatorial*s.equatorial))
}

// isometric returns the isometric latitude, which conformal projections are made from.
func (s spheroid) isometric(latitude float64) float64 {
	e := s.eccentricity()
	return math.Asinh(math.Tan(latitude)) - e*math.Atanh(e*math.Sin(latitude))
}

func (s spheroid) fromIsometric(isometric float64) float64 {
	latitude, e := math.Atan(math.Sinh(isometric)), s.eccentricity()
	for i := 0; i < 8 && e > 0; i++ {
		latitude = math.Atan(math.Sinh(isometric + e*math.Atanh(e*math.Sin(latitude))))
	}
	return latitude
}

// parallel returns the radius of a circle of latitude.
func (s spheroid) parallel(latitude float64) float64 {
	return s.equatorial * math.Cos(latitude) / math.Sqrt(1-math.Pow(s.eccentricity()*math.Sin(latitude), 2))
}

// projectionsOf returns none for a projection that is not known. Which radius a
// sphere has follows the custom of ISIS and GDAL.
func projectionsOf(parameters *label.Node, body spheroid) []projection {
	angle := func(name string) float64 { return quantity(parameters.Child(name)) * radian }
	origin, standard := or(angle("latitude_of_projection_origin"), 0), angle("standard_parallel_1")
	number := func(name string) float64 { return quantity(parameters.Child(name)) }
	factor := or(number("scale_factor_at_projection_origin"), number("scale_factor_at_central_meridian"))
	scale := or(factor, 1)
	if !(math.Abs(origin) <= math.Pi/2+1e-9 && scale > 0) {
		return nil
	}
	switch radius := body.equatorial; parameters.Name {
	case "Equirectangular":
		// Labels that come from PDS3 give the standard parallel as the origin, and count y from the equator.
		return []projection{equirectangular(radius, or(standard, 0), origin), equirectangular(radius, or(standard, origin), 0)}
	case "Sinusoidal":
		return []projection{sinusoidal(radius)}
	case "Mercator":
		byParallel := []projection{mercator(body, body.parallel(or(standard, 0))), mercator(body, body.parallel(origin))}
		return scaledOr(factor, mercator(body, scale*body.parallel(origin)), byParallel)
	case "Transverse_Mercator":
		return []projection{transverseMercator(body, origin, scale)}
	case "Polar_Stereographic":
		return []projection{polarStereographic(body, origin, scale), stereographic(body, origin, scale)}
	case "Stereographic":
		return []projection{stereographic(body, origin, scale), polarStereographic(body, origin, scale)}
	case "Lambert_Conformal_Conic":
		first := or(standard, origin)
		byParallels := []projection{conic(body, origin, first, or(angle("standard_parallel_2"), first), 1)}
		return scaledOr(factor, conic(body, origin, origin, origin, scale), byParallels)
	case "Orthographic":
		return []projection{orthographic(radius, origin)}
	case "Lambert_Azimuthal_Equal_Area":
		return []projection{equalArea(body, origin)}
	}
	return nil
}

// scaledOr orders the readings of a map that may give both a scale factor and standard
// parallels. The dictionary defines the first as the scale at the origin, and the others
// as true to scale, so each fixes the scale alone and they never multiply. The factor
// comes first, as in GDAL, unless it is the 1 that software fills in.
func scaledOr(factor float64, scaled projection, byParallels []projection) []projection {
	switch {
	case math.IsNaN(factor):
		return byParallels
	case factor == 1:
		return append(byParallels, scaled)
	}
	return append([]projection{scaled}, byParallels...)
}

func equirectangular(radius, standard, origin float64) projection {
	return projection{poles: noPoles, inverse: func(x, y float64) (float64, float64) {
		// A global map often overshoots by part of a pixel.
		return x / radius / math.Cos(standard), max(-math.Pi/2, min(math.Pi/2, y/radius+origin))
	}}
}

func sinusoidal(radius float64) projection {
	return projection{poles: noPoles, inverse: func(x, y float64) (float64, float64) {
		if longitude := x / radius / math.Cos(y/radius); math.Abs(longitude) <= math.Pi {
			return longitude, y / radius
		}
		return math.NaN(), math.NaN()
	}}
}

func mercator(body spheroid, radius float64) projection {
	return projection{poles: noPoles, inverse: func(x, y float64) (float64, float64) { return x / radius, body.fromIsometric(y / radius) }}
}

// transverseMercator uses Krüger's series to the second order.
func transverseMercator(body spheroid, origin, scale float64) projection {
	flattened := math.Sqrt(1 - math.Pow(body.eccentricity(), 2))
	n := (1 - flattened) / (1 + flattened)
	radius, conformal := scale*body.equatorial/(1+n)*(1+n*n/4), math.Atan(math.Sinh(body.isometric(origin)))
	start := conformal + (n/2-2*n*n/3)*math.Sin(2*conformal) + 13*n*n/48*math.Sin(4*conformal)
	first, second := n/2-2*n*n/3, n*n/48
	return projection{wraps: true, poles: [2]float64{radius * (math.Pi/2 - start), radius * (-math.Pi/2 - start)},
		inverse: func(x, y float64) (float64, float64) {
			north, east := y/radius+start, x/radius
			north, east = north-first*math.Sin(2*north)*math.Cosh(2*east)-second*math.Sin(4*north)*math.Cosh(4*east),
				east-first*math.Cos(2*north)*math.Sinh(2*east)-second*math.Cos(4*north)*math.Sinh(4*east)
			return math.Atan2(math.Sinh(east), math.Cos(north)), body.fromIsometric(math.Atanh(math.Sin(north) / math.Cosh(east)))
		}}
}

// polarStereographic takes an origin other than a pole for the latitude of true scale.
func polarStereographic(body spheroid, origin, scale float64) projection {
	if !body.graphic {
		body.equatorial = body.polar
	}
	sign, e := math.Copysign(1, origin), body.eccentricity()
	equator := 2 * body.equatorial * scale / math.Sqrt(math.Pow(1+e, 1+e)*math.Pow(1-e, 1-e))
	origin = math.Abs(origin)
	if origin < math.Pi/2-1e-9 {
		equator = body.parallel(origin) * math.Exp(body.isometric(origin))
	}
	p := cone(body, sign, sign*equator, 0)
	p.wraps = true
	return p
}

// stereographic is of a sphere away from the poles, as in GDAL.
func stereographic(body spheroid, origin, scale float64) projection {
	if math.Abs(origin) > math.Pi/2-1e-9 {
		return polarStereographic(body, origin, scale)
	}
	diameter := 2 * scale * body.equatorial
	return azimuthal(origin, func(distance float64) float64 { return 2 * math.Atan(distance/diameter) },
		func(arc float64) float64 { return diameter * math.Tan(arc/2) })
}

func conic(body spheroid, origin, first, second, scale float64) projection {
	n := math.Sin(first)
	if math.Abs(first-second) > 1e-9 {
		n = math.Log(body.parallel(first)/body.parallel(second)) / (body.isometric(second) - body.isometric(first))
	}
	equator := scale * body.parallel(first) * math.Exp(n*body.isometric(first)) / n
	return cone(body, n, equator, equator*math.Exp(-n*body.isometric(origin)))
}

// cone is a conformal cone whose equator lies at a distance from its apex. That and n are negative in the south.
func cone(body spheroid, n, equator, apex float64) projection {
	sign, poles := math.Copysign(1, n), noPoles
	poles[int(1-sign)/2] = apex
	return projection{poles: poles, inverse: func(x, y float64) (float64, float64) {
		if longitude := math.Atan2(sign*x, sign*(apex-y)) / n; math.Abs(longitude) <= math.Pi {
			return longitude, body.fromIsometric(-math.Log(sign*math.Hypot(x, apex-y)/equator) / n)
		}
		return math.NaN(), math.NaN()
	}}
}

// azimuthal takes the arc from the origin to a point at a distance on the map, and its inverse.
func azimuthal(origin float64, arcAt, distanceAt func(float64) float64) projection {
	sin, cos := math.Sincos(origin)
	poles := [2]float64{distanceAt(math.Pi/2 - origin), -distanceAt(math.Pi/2 + origin)}
	return projection{wraps: true, poles: poles, inverse: func(x, y float64) (float64, float64) {
		bearing := math.Atan2(x, y)
		sinArc, cosArc := math.Sincos(arcAt(math.Hypot(x, y)))
		east, north := sinArc*math.Sin(bearing), sinArc*math.Cos(bearing)
		return math.Atan2(east, cosArc*cos-north*sin), math.Atan2(cosArc*sin+north*cos, math.Hypot(east, cosArc*cos-north*sin))
	}}
}

func orthographic(radius, origin float64) projection {
	return azimuthal(origin, func(distance float64) float64 { return math.Asin(distance / radius) }, func(arc float64) float64 {
		if arc > math.Pi/2-1e-9 {
			return math.NaN() // on the limb, or behind it
		}
		return radius * math.Sin(arc)
	})
}

// equalArea maps a spheroid through the sphere of the same area.
func equalArea(body spheroid, origin float64) projection {
	e, radius, stretch := body.eccentricity(), body.equatorial, 1.0
	if e > 0 {
		zone := func(sin float64) float64 { return (1 - e*e) * (sin/(1-e*e*sin*sin) + math.Atanh(e*sin)/e) }
		authalic := math.Asin(zone(math.Sin(origin)) / zone(1))
		radius *= math.Sqrt(zone(1) / 2)
		if math.Abs(origin) < math.Pi/2-1e-9 {
			stretch = body.parallel(origin) / radius / math.Cos(authalic)
		}
		origin = authalic
	}
	p := azimuthal(origin, func(distance float64) float64 { return 2 * math.Asin(distance/2/radius) },
		func(arc float64) float64 { return 2 * radius * math.Sin(arc/2) / stretch })
	onSphere, e2 := p.inverse, e*e
	p.inverse = func(x, y float64) (float64, float64) {
		longitude, latitude := onSphere(x/stretch, y*stretch)
		return longitude, latitude + (e2/3+31*e2*e2/180)*math.Sin(2*latitude) + 23*e2*e2/360*math.Sin(4*latitude)
	}
	return p
}
