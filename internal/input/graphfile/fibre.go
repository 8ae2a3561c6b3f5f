package graphfile

import (
	"math"
	"time"
)

// microsecondsPerKm says that light in glass covers 200 km in a millisecond.
const microsecondsPerKm = 5

const earthRadiusKm = 6371

// Place is a point on the Earth, in degrees.
type Place struct{ Longitude, Latitude float64 }

// FibreDelay is the time that light takes in glass along the great circle.
// It is in whole microseconds, which hides the last bits in which
// processors' sines differ.
func FibreDelay(a, b Place) time.Duration {
	return time.Duration(math.Round(greatCircleKm(a, b)*microsecondsPerKm)) * time.Microsecond
}

// greatCircleKm is the haversine distance.
func greatCircleKm(a, b Place) float64 {
	const radians = math.Pi / 180
	north, east := math.Sin((b.Latitude-a.Latitude)*radians/2), math.Sin((b.Longitude-a.Longitude)*radians/2)
	haversine := north*north + math.Cos(a.Latitude*radians)*math.Cos(b.Latitude*radians)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(haversine, 1)))
}
