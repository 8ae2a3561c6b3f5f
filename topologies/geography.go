package topologies

import (
	"math"
	"time"
)

const (
	earthRadiusKm       = 6371
	fibreMicrosecondsKm = 5 // light in glass covers 200 km in a millisecond
)

// greatCircleKm is the haversine distance between routers placed by longitude and latitude.
func greatCircleKm(a, b Router) float64 {
	const radians = math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radians/2), math.Sin((b.X-a.X)*radians/2)
	haversine := north*north + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east
	return 2 * earthRadiusKm * math.Asin(math.Sqrt(min(haversine, 1)))
}

// fibreDelay is in whole microseconds, which hides the last bits in which processors' sines differ.
func fibreDelay(km float64) time.Duration {
	return time.Duration(math.Round(km*fibreMicrosecondsKm)) * time.Microsecond
}
