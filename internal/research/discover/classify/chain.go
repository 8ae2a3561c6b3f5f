package classify

import (
	"cmp"
	"maps"
	"math"
	"slices"
)

// origin is where a name was served in one round.
type origin struct {
	level int
	fresh bool // in the first round
}

// row counts the levels that served names in the round after an origin.
type row struct {
	origin
	next []float64
}

func countSteps(names [][]Sample, l *levels) []row {
	counts := map[origin][]float64{}
	for _, samples := range names {
		for i := 1; i < len(samples); i++ {
			if samples[i].Round != samples[i-1].Round+1 {
				continue
			}
			from := origin{level: l.of(samples[i-1])}
			if from.fresh = samples[i-1].Round == 1; from.fresh {
				from.level = l.top()
			}
			if counts[from] == nil {
				counts[from] = make([]float64, len(l.floors))
			}
			counts[from][l.of(samples[i])]++
		}
	}
	var rows []row
	for _, from := range slices.SortedFunc(maps.Keys(counts), func(a, b origin) int { return cmp.Compare(a.order(), b.order()) }) {
		rows = append(rows, row{from, counts[from]})
	}
	return rows
}

func (o origin) order() int {
	if o.fresh {
		return -1
	}
	return o.level
}

// layout is what delays leave open about the path.
type layout struct {
	// unseen routers lie between the farthest cache that answered and the producer.
	unseen int
	// beside says that the producer answers as fast as its own router, so the two share a level.
	beside bool
}

// evictions are the chances that a name's nearest copy is gone by the next round. The last cache has
// one of its own, since all traffic to the producer meets there.
type evictions struct {
	anywhere, lastCache float64
	// singly says that copies go one by one, so that the next router mostly still has the name.
	singly bool
}

var evictionRates = []float64{0, 0.01, 0.04, 0.12, 0.25, 0.45}

var evictionGrid = func() (grid []evictions) {
	for _, rate := range evictionRates {
		grid = append(grid, evictions{rate, rate, false}, evictions{rate, 0.3 + 0.7*rate, false}, evictions{rate, 0.8, false})
		if rate > 0 {
			grid = append(grid, evictions{rate, rate, true})
		}
	}
	return grid
}()

// chance is the probability of a step, which is linear in the evictions.
type chance struct{ base, perAnywhere, perLastCache, perSingle float64 }

func (c chance) with(e evictions) float64 {
	per := c.perAnywhere
	if e.singly {
		per = 0.05*per + 0.95*c.perSingle
	}
	return c.base + per*e.anywhere + c.perLastCache*e.lastCache
}

// strayShare is the share of samples that may have any level, for reasons that no mechanism models.
func strayShare(signal Signal) float64 {
	if signal == Hops {
		return 0.002
	}
	return 0.02
}

// chances gives the probability of each level in the round after an origin.
func chances(mechanism keeps, path layout, from origin, l *levels) []chance {
	top, stray := l.top(), strayShare(l.signal)
	producer, server := top+1+path.unseen, from.level+1
	if from.level == top {
		server = producer
	}
	if from.fresh && path.beside {
		server++
	}
	next := make([]chance, top+1)
	// lost is the chance of the nearer copies, and spread what their evictions give each farther level.
	noNearer, lost, spread := 1-stray, 0.0, 0.0
	for level := range next {
		here := 0.0
		switch position := level + 1; {
		case level == from.level:
			for ; level == top && position < producer; position++ {
				noNearer *= 1 - mechanism(position, server, from.level < top)
			}
			here, noNearer = noNearer, 0
		case level < from.level:
			here = noNearer * mechanism(position, server, from.level < top)
			noNearer -= here
		}
		c := &next[level]
		c.base, c.perAnywhere = here+stray/float64(top+1), spread
		// A third of the evicted fall back to their last server, a third to the producer, the rest anywhere.
		if level == from.level {
			c.perAnywhere, lost = c.perAnywhere+lost/3, lost/2
		}
		switch {
		case level == top:
			c.perAnywhere += lost * 2 / 3
		case level == top-1 && path.unseen == 0:
			c.perLastCache, next[top].perLastCache = -here, here
		default:
			c.perAnywhere, c.perSingle = c.perAnywhere-here, c.perSingle-here
			next[level+1].perSingle += 0.85 * here
			next[min(level+2, top)].perSingle += 0.15 * here
			lost += here
			spread += here / 3 / float64(top-level)
		}
	}
	return next
}

// model is a mechanism on a layout, with the chances for each row of steps.
type model struct {
	rows    []row
	chances [][]chance
}

func newModel(mechanism keeps, path layout, rows []row, l *levels) model {
	m := model{rows: rows}
	for _, row := range rows {
		m.chances = append(m.chances, chances(mechanism, path, row.origin, l))
	}
	return m
}

func (m model) logLikelihood(e evictions) (sum float64) {
	for i, row := range m.rows {
		for level, count := range row.next {
			if count > 0 {
				sum += count * math.Log(m.chances[i][level].with(e))
			}
		}
	}
	return sum
}
