package netmap

import (
	"encoding/binary"
	"maps"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/lattice"
)

// Layout is what map.js needs of a graph. A mark is a router or a bin.
type Layout struct {
	Names []string `json:"names"` // by mark; empty for bins
	// X and Y run from 0 to 1000, from the top left.
	X         []int   `json:"x"`
	Y         []int   `json:"y"`
	Clients   []int   `json:"clients,omitempty"`
	Producers []int   `json:"producers,omitempty"`
	Links     []int32 `json:"links,omitempty"` // pairs of marks
	Aspect    float64 `json:"aspect"`
	Binned    bool    `json:"binned"`
}

// Frame is the state of a map at one time.
type Frame struct {
	Time float64 `json:"time"`
	// Values has six bytes for each mark that has any; see appendValues.
	Values []byte `json:"values,omitempty"`
	// Down has the marks of routers that are down, and Cut the pairs of marks of such links. The counts include those not drawn.
	Down        []int32 `json:"down,omitempty"`
	Cut         []int32 `json:"cut,omitempty"`
	RoutersDown int     `json:"routersDown,omitempty"`
	LinksDown   int     `json:"linksDown,omitempty"`
}

// Sample is the state of a router, or of a pool that is drawn where that router is. Its rates are by the second.
type Sample struct {
	Interests, Lookups, Hits float64
	Stored, Capacity         float64
}

// Chart makes the frames of one map.
type Chart struct {
	Layout Layout

	markOf      map[string]int32
	samples     []Sample // by mark, of the coming frame
	routersDown map[string]bool
	linksDown   map[[2]string]bool
}

// mostLinks bounds what a dense graph sends to the page.
const mostLinks = 10_000

// NewChart takes a graph whose routers have their places. Pooled says that samples will stand for several routers.
func NewChart(g *Graph, pooled bool) *Chart {
	c := &Chart{markOf: make(map[string]int32, len(g.Routers)), routersDown: map[string]bool{}, linksDown: map[[2]string]bool{}}
	drawn, binOf := g, []int32(nil)
	if pooled || len(g.Routers) > lattice.Cells {
		drawn, binOf = g.Bin()
	}
	for i := range g.Routers {
		if c.markOf[g.Routers[i].Name] = int32(i); binOf != nil {
			c.markOf[g.Routers[i].Name] = binOf[i]
		}
	}
	c.Layout, c.samples = drawn.layout(), make([]Sample, len(drawn.Routers))
	return c
}

func (g *Graph) layout() Layout {
	along := func(value, from, to float64) int {
		if from == to {
			return 500
		}
		return int(math.Round(1000 * (value - from) / (to - from)))
	}
	l := Layout{Aspect: g.Aspect(), Binned: g.Binned, Names: []string{}, X: []int{}, Y: []int{}}
	for i, r := range g.Routers {
		l.X, l.Y = append(l.X, along(r.X, g.Frame.Left, g.Frame.Right)), append(l.Y, along(r.Y, g.Frame.Top, g.Frame.Bottom))
		if !g.Binned {
			l.Names = append(l.Names, r.Name)
		}
		if r.Client {
			l.Clients = append(l.Clients, i)
		}
		if r.Producer {
			l.Producers = append(l.Producers, i)
		}
	}
	for _, e := range g.Edges[:min(len(g.Edges), mostLinks)] {
		l.Links = append(l.Links, e.A, e.B)
	}
	return l
}

// Add puts a sample into the coming frame, unless its router is not on the map.
func (c *Chart) Add(router string, s Sample) {
	if mark, drawn := c.markOf[router]; drawn {
		sum := &c.samples[mark]
		*sum = Sample{sum.Interests + s.Interests, sum.Lookups + s.Lookups, sum.Hits + s.Hits, sum.Stored + s.Stored, sum.Capacity + s.Capacity}
	}
}

// SetRouter notes that a router has gone down or come up.
func (c *Chart) SetRouter(name string, down bool) { set(c.routersDown, name, down) }

// SetLink notes that a link has gone down or come up.
func (c *Chart) SetLink(a, b string, down bool) { set(c.linksDown, [2]string{a, b}, down) }

// Restore brings all routers and links up.
func (c *Chart) Restore() {
	clear(c.routersDown)
	clear(c.linksDown)
}

func set[K comparable](members map[K]bool, key K, in bool) {
	if members[key] = true; !in {
		delete(members, key)
	}
}

// Frame takes the samples that were added since the last one.
func (c *Chart) Frame(seconds float64) Frame {
	f := Frame{Time: seconds, RoutersDown: len(c.routersDown), LinksDown: len(c.linksDown)}
	for mark, s := range c.samples {
		if s != (Sample{}) {
			f.Values = s.appendValues(binary.BigEndian.AppendUint16(f.Values, uint16(mark)))
		}
	}
	clear(c.samples)
	down, cut := map[int32]bool{}, map[[2]int32]bool{}
	for name := range c.routersDown {
		if mark, drawn := c.markOf[name]; drawn {
			down[mark] = true
		}
	}
	for ends := range c.linksDown {
		a, drawnA := c.markOf[ends[0]]
		if b, drawnB := c.markOf[ends[1]]; drawnA && drawnB {
			cut[[2]int32{a, b}] = true
		}
	}
	f.Down = slices.Sorted(maps.Keys(down))
	pairs := slices.SortedFunc(maps.Keys(cut), func(a, b [2]int32) int { return slices.Compare(a[:], b[:]) })
	for _, pair := range pairs[:min(len(pairs), mostLinks)] {
		f.Cut = append(f.Cut, pair[:]...)
	}
	return f
}

// appendValues writes the occupancy and the hit ratio in half percents, or 255 for none. The load follows in two
// bytes, as 1000 times its binary logarithm plus 20,000, or 0 for none.
func (s Sample) appendValues(out []byte) []byte {
	share := func(part, whole float64) byte {
		if whole <= 0 {
			return 255
		}
		return byte(math.Round(200 * min(part/whole, 1)))
	}
	var load uint16
	if s.Interests > 0 {
		load = uint16(min(max(math.Round(1000*math.Log2(s.Interests))+20_000, 1), math.MaxUint16))
	}
	return binary.BigEndian.AppendUint16(append(out, share(s.Stored, s.Capacity), share(s.Hits, s.Lookups)), load)
}
