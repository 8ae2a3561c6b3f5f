package predict

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
)

// spread is the model of CCndn and CCndnS. Each chunk has one home on a client's path, so the stores do
// not depend on one another. Copies that other clients' paths have left elsewhere are not counted.
type spread struct {
	*network
	rule   caching.SegmentRule
	visits [][]visit // by stop
	// thesis uses equation 3.5 and weighs every download alike. Otherwise it is Che's law, and every chunk
	// weighs alike.
	thesis bool
}

// visit is one flow at a caching router.
type visit struct {
	*flow
	from, to int // the segments at home here
	hops     int // from the client
}

// predictSegments uses the thesis's model, and under LRU the same with Che's law in place of equation 3.5.
func predictSegments(n *network) ([]Prediction, error) {
	m := spread{network: n, visits: make([][]visit, len(n.stops))}
	for _, router := range n.routers {
		if n.Capacity(router) == 0 {
			continue
		}
		_, args, _ := n.Policies(router)
		rule := caching.SegmentRule{Segments: args.Int("segments")}
		if !args.IsAuto("spread") {
			rule.Spread = args.Int("spread")
		}
		if m.rule.Segments != 0 && rule != m.rule {
			return nil, errors.New("the models need the same segments and spread at all caching routers")
		}
		m.rule = rule
	}
	if err := m.findVisits(); err != nil {
		return nil, err
	}
	asInThesis := m
	asInThesis.thesis = true
	doubts := append(n.doubts(model{Che, m.solve}), m.doubtPaths()...)
	thesis, che := model{Rezazad, asInThesis.solve}.predict(n, slices.Clone(doubts)), model{Che, m.solve}.predict(n, doubts)
	if gap := math.Abs(thesis.HitRatio - che.HitRatio); gap > noticeable {
		thesis.Warnings = append(thesis.Warnings, fmt.Sprintf("the thesis's equations are rough here: Che's approximation, which is nearer to runs under lru, differs by %.0f points of hit rate", 100*gap))
	}
	if n.eviction == "lru" {
		return []Prediction{thesis, che}, nil
	}
	if che.HitRatio < 1 {
		thesis.Warnings = append(thesis.Warnings, "the thesis's equations give the same for every eviction, and can be 10 points of hit rate off for any but lru")
	}
	return []Prediction{thesis}, nil
}

// doubtPaths looks for a store that is home to other segments for one client than for another.
func (m *spread) doubtPaths() []string {
	for _, at := range m.stops {
		visits := m.visits[at.index]
		if slices.ContainsFunc(visits, func(v visit) bool { return v.from != visits[0].from || v.to != visits[0].to }) {
			return []string{fmt.Sprintf("the model looks for a chunk only at its home, but paths of different lengths meet at %q, so clients also hit the copies that others leave", m.name(at.router))}
		}
	}
	return nil
}

func (m *spread) findVisits() error {
	cells := 0
	for i := range m.flows {
		f := &m.flows[i]
		if cells += f.first.distance * len(f.chances); cells > mostCells {
			return errTooLarge
		}
		var caches []*stop
		for at := f.first; at != nil; at = at.next {
			if m.Capacity(m.routers[at.router]) > 0 {
				caches = append(caches, at)
			}
		}
		each := m.rule.PerRouter(len(caches))
		for rank, at := range caches {
			from, to := min(rank*each, m.rule.Segments), min((rank+1)*each, m.rule.Segments)
			m.visits[at.index] = append(m.visits[at.index], visit{f, from, to, f.first.distance - at.distance + 1})
		}
	}
	return nil
}

// weight is what one chunk of an item counts for in one download.
func (m *spread) weight(it *item) float64 {
	if m.thesis {
		return 1 / float64(it.chunks)
	}
	return 1
}

// chunks counts those of all the item's files in some segments.
func (m *spread) chunks(it *item, from, to int) float64 {
	size := m.rule.Size(it.chunks)
	return it.count * float64(min(to*size, it.chunks)-min(from*size, it.chunks))
}

func (m *spread) solve(v variant) solution {
	s := m.newSolution(m.weight)
	atRouter := make([][]*stop, len(m.routers))
	for _, at := range m.stops {
		atRouter[at.router] = append(atRouter[at.router], at)
	}
	// The hits of each flow by hop. Their Interests never reach the stores behind.
	answered := map[*flow][]float64{}
	for router, stops := range atRouter {
		m.solveRouter(&s, router, stops, v, answered)
	}
	m.countLookups(&s, answered)
	return s
}

// piece is the segments of one item that the same visits ask for.
type piece struct {
	demand
	at     *stop
	area   int
	item   int
	visits []visit
}

func (m *spread) solveRouter(s *solution, router int, stops []*stop, v variant, answered map[*flow][]float64) {
	layout := m.layout(router, v)
	capacities := layout.Capacities()
	demands := make([][]demand, len(capacities))
	var pieces []piece
	for _, at := range stops {
		m.cut(at, func(p piece) {
			p.area = layout.Area(at.items[p.item].name)
			pieces, demands[p.area] = append(pieces, p), append(demands[p.area], p.demand)
		})
	}
	laws := make([]func(float64) float64, len(capacities))
	for area, capacity := range capacities {
		if m.thesis {
			laws[area] = littlesLaw(capacity, demands[area])
			continue
		}
		time := v.keepingTime(capacity, demands[area])
		laws[area], s.areas = chesLaw(time), append(s.areas, newAreaLoad(router, capacity, time, demands[area]))
	}
	for _, p := range pieces {
		hit := laws[p.area](p.rate)
		for _, visit := range p.visits {
			it := &visit.first.items[p.item]
			hits := hit * p.chunks * visit.rate * visit.chances[p.item] * m.weight(it)
			s.hit(it, hits, p.at)
			s.routers[router].hits += hits
			if answered[visit.flow] == nil {
				answered[visit.flow] = make([]float64, visit.first.distance+1)
			}
			answered[visit.flow][visit.hops] += hits
		}
	}
}

// cut divides the files at a stop wherever some visit's segments begin or end.
func (m *spread) cut(at *stop, take func(piece)) {
	var cuts []int
	for _, v := range m.visits[at.index] {
		cuts = append(cuts, v.from, v.to)
	}
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for c := 1; c < len(cuts); c++ {
		from, to := cuts[c-1], cuts[c]
		visits := slices.DeleteFunc(slices.Clone(m.visits[at.index]), func(v visit) bool { return v.to <= from || v.from >= to })
		for i := 0; i < len(at.items) && len(visits) > 0; i++ {
			it := &at.items[i]
			atHome := m.chunks(it, visits[0].from, visits[0].to) / it.count
			p := piece{demand: demand{chunks: m.chunks(it, from, to), fileChunks: atHome, roundTrip: at.trip.seconds}, at: at, item: i, visits: visits}
			for _, v := range visits {
				p.rate += v.rate * v.chances[i] * m.weight(it)
			}
			take(p)
		}
	}
}

// countLookups is equation 3.7 for CCndnS: a store is searched for the chunks at home there, and for the
// first of every segment. Under CCndn it is searched by every Interest that gets so far.
func (m *spread) countLookups(s *solution, answered map[*flow][]float64) {
	for _, at := range m.stops {
		for _, v := range m.visits[at.index] {
			var interests, lookups float64
			for i, chance := range v.chances {
				it := &at.items[i]
				perChunk, firsts := v.rate*chance*m.weight(it), (it.chunks-1)/m.rule.Size(it.chunks)+1
				interests += perChunk * it.count * float64(it.chunks)
				lookups += perChunk * (m.chunks(it, v.from, v.to) + it.count*float64(firsts))
			}
			for _, hits := range answered[v.flow][:min(v.hops, len(answered[v.flow]))] {
				interests -= hits
			}
			if !s.skipping || lookups > interests {
				lookups = interests
			}
			s.routers[at.router].interests += interests
			s.routers[at.router].lookups += lookups
		}
	}
}
