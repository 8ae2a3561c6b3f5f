package report

import (
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/lattice"
	"github.com/ndnemu/ndnemu/internal/output/netmap"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// A graph of more routers than this is drawn without its idle parts, and binned if it is still larger.
const mostSites = lattice.Cells

func idle(r netmap.Router) bool { return r.Interests == 0 && r.Cached == 0 && !r.Client && !r.Producer }

// graph is what a map shows of one run.
type graph struct {
	*netmap.Graph
	all, kept int // routers in the network, and those that are shown or binned
	seconds   float64
}

// readGraph gives every router a place.
func (r run) readGraph() (*graph, error) {
	g := &graph{Graph: &netmap.Graph{Frame: lattice.Empty}, seconds: r.MeasuredSeconds}
	if err := g.readRouters(r); err != nil {
		return nil, err
	}
	// The links are the largest file.
	if g.NeedsEdges() {
		if err := g.readLinks(r); err != nil {
			return nil, err
		}
	}
	g.Place()
	return g, nil
}

func (g *graph) readRouters(from run) error {
	err := from.scan("routers.csv", "router x y interests_in hits lookups cached_items capacity clients producers cached_bytes?", func(row *results.Row) {
		r := netmap.Router{
			X: row.Signed(1), Y: row.Signed(2), Placed: !row.Empty(1) && !row.Empty(2),
			Interests: float32(row.Number(3)), Hits: float32(row.Number(4)), Lookups: float32(row.Number(5)),
			Cached: float32(row.Number(6)), Capacity: float32(row.Number(7)), Client: row.Number(8) > 0, Producer: row.Number(9) > 0,
		}
		if !row.Empty(10) { // its capacity is in bytes
			r.Cached = float32(row.Number(10))
		}
		if r.Placed = r.Placed && lattice.Usable(r.X, r.Y); r.Placed {
			g.Frame.Cover(r.X, r.Y)
		}
		if g.all++; g.all == mostSites+1 {
			g.Routers = slices.DeleteFunc(g.Routers, idle)
		}
		if g.all <= mostSites || !idle(r) {
			r.Name = strings.Clone(row.Text(0))
			g.Routers = append(g.Routers, r)
		}
	})
	if err == nil && g.all == 0 {
		return badinput.At(from.folder.RunFile(from.ID, "routers.csv"), 0, results.DamagedRemedy, "has no routers")
	}
	g.kept = len(g.Routers)
	for i := range g.Routers {
		if !g.Routers[i].Placed {
			g.Unplaced++
		}
	}
	return err
}

func (g *graph) readLinks(from run) error {
	const mostIdleLinks = 6000
	indexes := make(map[string]int32, len(g.Routers))
	for i := range g.Routers {
		indexes[g.Routers[i].Name] = int32(i)
	}
	return from.scan("links.csv", "from to kind bytes", func(row *results.Row) {
		a, knownA := indexes[row.Text(0)]
		if !knownA || row.Text(2) != "network" {
			return
		}
		b, knownB := indexes[row.Text(1)]
		bytes := float32(row.Number(3))
		// The two directions of a link follow one another.
		if last := len(g.Edges) - 1; knownB && last >= 0 && g.Edges[last].A == b && g.Edges[last].B == a {
			g.Edges[last].Bytes += bytes
		} else if knownB && (bytes > 0 || len(g.Edges) < mostIdleLinks) {
			g.Edges = append(g.Edges, netmap.Edge{A: a, B: b, Bytes: bytes})
		}
	})
}
