package graph

import (
	"math"
	"time"
)

// Kilometres is the great-circle distance between two routers with geographic coordinates.
func Kilometres(a, b Node) float64 {
	const earthRadius, radians = 6371, math.Pi / 180
	north, east := math.Sin((b.Y-a.Y)*radians/2), math.Sin((b.X-a.X)*radians/2)
	h := north*north + math.Cos(a.Y*radians)*math.Cos(b.Y*radians)*east*east
	return 2 * earthRadius * math.Asin(math.Sqrt(min(h, 1)))
}

// FibreDelay is the time that light takes through the given length of fibre, at 200 km a millisecond.
// Routers in one city are still 0.1 ms apart.
func FibreDelay(kilometres float64) time.Duration {
	return max(100*time.Microsecond, time.Duration(math.Round(kilometres*5))*time.Microsecond)
}
