package report

import (
	"math"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// A graph of more routers than this is drawn without its idle parts, and binned if it is still larger.
const mostSites = 2500

// router is a row of routers.csv, or the sum of those in a bin. Its small numbers keep a huge graph in
// modest memory.
type router struct {
	name                                       string
	x, y                                       float64
	interests, hits, lookups, cached, capacity float32
	placed, client, producer                   bool
}

func (r *router) idle() bool { return r.interests == 0 && r.cached == 0 && !r.client && !r.producer }

// edge is a link, with the bytes of both directions.
type edge struct {
	a, b  int32
	bytes float32
}

// graph is what a map shows of one run.
type graph struct {
	routers   []router
	edges     []edge
	all, kept int // routers in the network, and those that are shown or binned
	unplaced  int
	binned    bool
	seconds   float64
	frame     box // of the routers with coordinates, idle ones included
}

type box struct{ left, right, bottom, top float64 }

var emptyBox = box{math.Inf(1), math.Inf(-1), math.Inf(1), math.Inf(-1)}

func (b *box) cover(x, y float64) {
	*b = box{min(b.left, x), max(b.right, x), min(b.bottom, y), max(b.top, y)}
}

func (b box) size() float64 { return max(b.right-b.left, b.top-b.bottom) }

// readGraph gives every router a place, and bins a graph that is too large to draw.
func (r run) readGraph() (*graph, error) {
	g := &graph{frame: emptyBox, seconds: r.MeasuredSeconds}
	if err := g.readRouters(r); err != nil {
		return nil, err
	}
	// Bins show no links, so with coordinates the largest file need not be read.
	if g.kept <= mostSites || g.unplaced > 0 || g.frame.size() == 0 {
		if err := g.readLinks(r); err != nil {
			return nil, err
		}
	}
	g.place()
	if g.kept > mostSites {
		g.bin()
	}
	return g, nil
}

func (g *graph) readRouters(from run) error {
	err := from.scan("routers.csv", "router x y interests_in hits lookups cached_items capacity clients producers cached_bytes?", func(row *results.Row) {
		r := router{
			x: row.Signed(1), y: row.Signed(2), placed: !row.Empty(1) && !row.Empty(2),
			interests: float32(row.Number(3)), hits: float32(row.Number(4)), lookups: float32(row.Number(5)),
			cached: float32(row.Number(6)), capacity: float32(row.Number(7)), client: row.Number(8) > 0, producer: row.Number(9) > 0,
		}
		if !row.Empty(10) { // its capacity is in bytes
			r.cached = float32(row.Number(10))
		}
		if r.placed = r.placed && max(math.Abs(r.x), math.Abs(r.y)) < 1e100; r.placed {
			g.frame.cover(r.x, r.y)
		}
		if g.all++; g.all == mostSites+1 {
			g.dropIdle()
		}
		if g.all <= mostSites || !r.idle() {
			r.name = strings.Clone(row.Text(0))
			g.routers = append(g.routers, r)
		}
	})
	if err == nil && g.all == 0 {
		return badinput.At(from.folder.RunFile(from.ID, "routers.csv"), 0, results.DamagedRemedy, "has no routers")
	}
	g.kept = len(g.routers)
	for i := range g.routers {
		if !g.routers[i].placed {
			g.unplaced++
		}
	}
	return err
}

func (g *graph) dropIdle() {
	kept := g.routers[:0]
	for _, r := range g.routers {
		if !r.idle() {
			kept = append(kept, r)
		}
	}
	g.routers = kept
}

func (g *graph) readLinks(from run) error {
	const mostIdleLinks = 6000
	indexes := make(map[string]int32, len(g.routers))
	for i := range g.routers {
		indexes[g.routers[i].name] = int32(i)
	}
	return from.scan("links.csv", "from to kind bytes", func(row *results.Row) {
		a, knownA := indexes[row.Text(0)]
		if !knownA || row.Text(2) != "network" {
			return
		}
		b, knownB := indexes[row.Text(1)]
		bytes := float32(row.Number(3))
		// The two directions of a link follow one another.
		if last := len(g.edges) - 1; knownB && last >= 0 && g.edges[last].a == b && g.edges[last].b == a {
			g.edges[last].bytes += bytes
		} else if knownB && (bytes > 0 || len(g.edges) < mostIdleLinks) {
			g.edges = append(g.edges, edge{a, b, bytes})
		}
	})
}

// bin joins the routers in each cell of a lattice. A bin's load is that of its busiest router.
func (g *graph) bin() {
	const cells = 50
	cell := func(value, low, high float64) (int, float64) {
		if high <= low {
			return 0, low
		}
		index := min(max(int((value-low)/(high-low)*cells), 0), cells-1)
		return index, low + (float64(index)+0.5)*(high-low)/cells
	}
	var bins []router
	indexes := map[[2]int]int{}
	for _, r := range g.routers {
		column, x := cell(r.x, g.frame.left, g.frame.right)
		row, y := cell(r.y, g.frame.bottom, g.frame.top)
		if _, used := indexes[[2]int{column, row}]; !used {
			indexes[[2]int{column, row}], bins = len(bins), append(bins, router{x: x, y: y})
		}
		b := &bins[indexes[[2]int{column, row}]]
		b.interests, b.hits, b.lookups = max(b.interests, r.interests), b.hits+r.hits, b.lookups+r.lookups
		b.cached, b.capacity, b.client, b.producer = b.cached+r.cached, b.capacity+r.capacity, b.client || r.client, b.producer || r.producer
	}
	g.routers, g.edges, g.binned = bins, nil, true
}
