package topologies

import "github.com/ndnemu/ndnemu/internal/input/graphfile"

// Abilene is the Internet2 backbone of 2005: 11 cities and 14 links. Each link's delay is that of
// light in fibre along the great circle; its other numbers are Unset.
func Abilene() *Graph {
	const (
		seattle = iota
		sunnyvale
		losAngeles
		denver
		kansasCity
		houston
		chicago
		indianapolis
		atlanta
		washington
		newYork
	)
	g := &Graph{Format: "abilene"}
	for _, city := range [...]struct {
		name                string
		latitude, longitude float64
	}{
		seattle:      {"Seattle", 47.61, -122.33},
		sunnyvale:    {"Sunnyvale", 37.37, -122.04},
		losAngeles:   {"Los Angeles", 34.05, -118.24},
		denver:       {"Denver", 39.74, -104.98},
		kansasCity:   {"Kansas City", 39.11, -94.63},
		houston:      {"Houston", 29.76, -95.36},
		chicago:      {"Chicago", 41.85, -87.65},
		indianapolis: {"Indianapolis", 39.77, -86.16},
		atlanta:      {"Atlanta", 33.75, -84.39},
		washington:   {"Washington DC", 38.90, -77.04},
		newYork:      {"New York", 40.71, -74.01},
	} {
		g.Routers = append(g.Routers, Router{Name: city.name, Capacity: Unset, X: city.longitude, Y: city.latitude, Placed: true})
	}
	for _, ends := range [...][2]int{
		{seattle, sunnyvale}, {seattle, denver}, {sunnyvale, losAngeles}, {sunnyvale, denver},
		{losAngeles, houston}, {denver, kansasCity}, {kansasCity, houston}, {kansasCity, indianapolis},
		{houston, atlanta}, {chicago, indianapolis}, {chicago, newYork}, {indianapolis, atlanta},
		{atlanta, washington}, {washington, newYork},
	} {
		link := NewLink(ends[0], ends[1])
		a, b := g.Routers[link.A], g.Routers[link.B]
		link.Delay = graphfile.FibreDelay(graphfile.Place{Longitude: a.X, Latitude: a.Y}, graphfile.Place{Longitude: b.X, Latitude: b.Y})
		g.Links = append(g.Links, link)
	}
	return g
}
