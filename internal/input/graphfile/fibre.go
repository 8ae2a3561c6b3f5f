package graphfile

import (
	"math"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/portable"
)

// microsecondsPerKm says that light in glass covers 200 km in a millisecond.
const microsecondsPerKm = 5

const earthRadiusKm = 6371

// Place is a point on the Earth, in degrees.
type Place struct{ Longitude, Latitude float64 }

// FibreDelay is the time that light takes in glass along the great circle, in whole microseconds.
func FibreDelay(a, b Place) time.Duration {
	return time.Duration(math.Round(greatCircleKm(a, b)*microsecondsPerKm)) * time.Microsecond
}

// greatCircleKm is the haversine distance.
func greatCircleKm(a, b Place) float64 {
	const radians = math.Pi / 180
	north, _ := portable.Sincos((b.Latitude - a.Latitude) * radians / 2)
	east, _ := portable.Sincos((b.Longitude - a.Longitude) * radians / 2)
	_, cosA := portable.Sincos(a.Latitude * radians)
	_, cosB := portable.Sincos(b.Latitude * radians)
	haversine := float64(north*north) + float64(cosA*cosB*east*east)
	return 2 * earthRadiusKm * portable.Asin(math.Sqrt(min(haversine, 1)))
}
