package watch

import (
	"slices"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/lattice"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/netmap"
)

// picture is the map of one run. Nothing is worked out before somebody looks.
type picture struct {
	mutex sync.Mutex
	live  *metrics.Live
	ended *metrics.Totals // nil while the run goes on
	// These are let go once the last frame is made.
	plan   *plan.Plan
	drawer *drawer

	layout netmap.Layout
	frame  netmap.Frame
}

// look gives the latest frame, and asks the run for the next.
func (p *picture) look() (netmap.Layout, netmap.Frame) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if p.plan != nil && p.drawer == nil {
		p.live.Ask()
		p.drawer = newDrawer(p.plan)
		p.layout = p.drawer.chart.Layout
	}
	if p.ended != nil {
		p.drawLast()
	} else {
		glimpses, _ := p.live.Glimpses()
		p.live.Ask()
		p.frame = p.drawer.draw(glimpses)
	}
	return p.layout, p.frame
}

func (p *picture) finish(totals *metrics.Totals) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.ended = &metrics.Totals{Period: totals.Period, LastEvent: totals.LastEvent, Frames: totals.Frames}
	p.drawLast()
}

// drawLast shows the run as its report's slider does at the end.
func (p *picture) drawLast() {
	if p.drawer == nil {
		return
	}
	if frames := p.ended.SiteFrames(len(p.drawer.sites.All)); len(frames) > 0 {
		p.frame = p.drawer.draw([]metrics.Glimpse{frames[len(frames)-1].Glimpse()})
	}
	p.plan, p.drawer, p.live, p.ended.Frames = nil, nil, nil, metrics.Frames{}
}

// drawer makes frames from glimpses, and from the plan's events.
type drawer struct {
	plan       *plan.Plan
	sites      *plan.Sites
	capacities func(time.Duration) []int64
	chart      *netmap.Chart
	now        time.Duration
	applied    int // events
}

func newDrawer(p *plan.Plan) *drawer {
	d := &drawer{plan: p, sites: p.Sites()}
	pooled := slices.ContainsFunc(d.sites.All, func(s plan.Site) bool { return s.Routers > 1 })
	d.capacities, d.chart = d.sites.Capacities(), netmap.NewChart(graphOf(p), pooled)
	return d
}

// graphOf leaves out the routers of a large network that no packet can reach.
func graphOf(p *plan.Plan) *netmap.Graph {
	whole, g := p.Network.Graph, &netmap.Graph{Frame: lattice.Empty}
	kept := slices.Repeat([]bool{len(whole.Routers) <= lattice.Cells}, len(whole.Routers))
	for i := range p.Entities {
		if e := &p.Entities[i]; e.Kind == plan.RouterKind {
			kept[e.Index] = true
		}
	}
	position := make([]int32, len(whole.Routers))
	for i, r := range whole.Routers {
		placed := r.Placed && lattice.Usable(r.X, r.Y)
		if placed {
			g.Frame.Cover(r.X, r.Y)
		}
		if !kept[i] {
			continue
		}
		if position[i], g.Routers = int32(len(g.Routers)), append(g.Routers, netmap.Router{Name: r.Name, X: r.X, Y: r.Y, Placed: placed}); !placed {
			g.Unplaced++
		}
	}
	for i := range p.Clients {
		if at := p.Clients[i].Router; kept[at] {
			g.Routers[position[at]].Client = true
		}
	}
	for i := range p.Producers {
		if at := p.Producers[i].Router; kept[at] {
			g.Routers[position[at]].Producer = true
		}
	}
	for i := 0; i < len(whole.Links) && g.NeedsEdges(); i++ {
		if link := &whole.Links[i]; kept[link.A] && kept[link.B] {
			g.Edges = append(g.Edges, netmap.Edge{A: position[link.A], B: position[link.B]})
		}
	}
	g.Place()
	return g
}

func (d *drawer) draw(glimpses []metrics.Glimpse) netmap.Frame {
	var now time.Duration
	for _, g := range glimpses {
		now = max(now, g.Now)
	}
	d.applyEventsBefore(now)
	capacities := d.capacities(now)
	for _, g := range glimpses {
		for _, r := range g.Sites {
			if uint(r.Site) >= uint(len(capacities)) {
				continue // from a node of another build
			}
			d.chart.Add(d.name(d.sites.All[r.Site].First), netmap.Sample{
				Interests: float64(r.Interests), Lookups: float64(r.Lookups), Hits: float64(r.Hits), Stored: float64(r.Stored), Capacity: float64(capacities[r.Site]),
			})
			capacities[r.Site] = 0 // several shards may have parts of one pool
		}
	}
	return d.chart.Frame(now.Seconds())
}

func (d *drawer) name(router int32) string { return d.plan.Network.Graph.Routers[router].Name }

func (d *drawer) applyEventsBefore(now time.Duration) {
	if now < d.now { // the run is being repeated
		d.applied = 0
		d.chart.Restore()
	}
	d.now = now
	for events := d.plan.Network.Events; d.applied < len(events) && events[d.applied].At < now; d.applied++ {
		e := &events[d.applied]
		if e.State == "" {
			continue
		}
		for _, router := range e.Routers {
			d.chart.SetRouter(d.name(router), e.State == scenario.Down)
		}
		for _, index := range e.Links {
			link := &d.plan.Network.Graph.Links[index]
			d.chart.SetLink(d.name(link.A), d.name(link.B), e.State == scenario.Down)
		}
	}
}
