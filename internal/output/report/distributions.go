package report

import (
	"maps"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{40, "Distributions", distributions}) }

// histogram counts the satisfied requests of all seeds by a value.
type histogram struct {
	counts map[float64]float64
	total  float64
}

func (p *point) histogram(file, column string) (histogram, error) {
	h := histogram{counts: map[float64]float64{}}
	err := p.scan(file, column+" requests", func(row *results.Row) {
		h.counts[row.Number(0)] += row.Number(1)
		h.total += row.Number(1)
	})
	return h, err
}

// cumulative gives, in percent, the share at or below each value and the share at or above it. It keeps
// only the steps that can be seen.
func (h histogram) cumulative() (below, above []figure.Point) {
	var sum float64
	values := slices.Sorted(maps.Keys(h.counts))
	for i, value := range values {
		rest := 100 * ratio(h.total-sum, h.total)
		sum += h.counts[value]
		share := 100 * ratio(sum, h.total)
		if i == 0 {
			below, above = []figure.Point{{X: value}}, []figure.Point{{X: value, Y: rest}}
		}
		last := i == len(values)-1
		if last || share-below[len(below)-1].Y >= 0.25 {
			below = append(below, figure.Point{X: value, Y: share})
		}
		if after := 100 - share; last {
			above = append(above, figure.Point{X: value, Y: rest})
		} else if after <= 0.97*above[len(above)-1].Y {
			above = append(above, figure.Point{X: value, Y: after})
		}
	}
	return below, above
}

// shares gives each whole value's share in percent, with zeros on either side of a gap.
func (h histogram) shares() fractions {
	const widest = 1 << 16
	shares := fractions{}
	values := slices.Sorted(maps.Keys(h.counts))
	for i, value := range values {
		shares.add(value, h.counts[value], h.total)
		for gap := value + 1; i+1 < len(values) && gap < min(values[i+1], widest); gap++ {
			shares.add(gap, 0, h.total)
		}
	}
	return shares
}

func distributions(s *study, out *part) error {
	below, above, hops := curves{}, curves{}, curves{}
	err := s.eachShown(func(p *point) error {
		delays, err := p.histogram("delays.csv", "delay_ms")
		if err != nil {
			return err
		}
		below[p], above[p] = delays.cumulative()
		counts, err := p.histogram("hops.csv", "hops")
		hops[p] = counts.shares().curve(100, 60)
		return err
	})
	if err != nil {
		return err
	}
	delay, caption := figure.Axis{Label: "Delay (ms)", Zero: true, Log: longTailed(below)}, "Share of satisfied requests that took at most a delay."
	if delay.Log {
		caption += " Lines start at the least delay above 0."
	}
	s.plot(out, "delay-distribution", caption+s.seedsNote(),
		figure.Lines{X: delay, Y: figure.Axis{Label: "Cumulative share (%)", Include: []float64{0, 100}}, Steps: true}, below)
	s.plot(out, "delay-tail", "Share of satisfied requests that took longer than a delay."+s.seedsNote(),
		figure.Lines{X: delay, Y: figure.Axis{Label: "Slower requests (%)", Log: true}, Steps: true}, above)

	model := figure.Lines{X: figure.Axis{Label: "Hops (links)", Whole: true}, Y: figure.Axis{Label: "Requests (%)", Zero: true}}
	caption = "Share of satisfied requests at each number of links from the client to what answered; 1 is the client's own router." + s.seedsNote()
	if span := hops.span(xOf, false); span != nil && (span[1]-span[0]+1)*float64(len(s.shown()[0].points)) <= 32 {
		s.plotAs(out, "hop-distribution", caption, model, hops, asBars)
	} else {
		s.plot(out, "hop-distribution", caption, model, hops)
	}
	return nil
}

// longTailed reports whether queues or retransmissions would squeeze most requests into the left of a linear axis.
func longTailed(below curves) bool {
	var typical float64
	for _, curve := range below {
		if i := slices.IndexFunc(curve, func(p figure.Point) bool { return p.X > 0 && p.Y >= 50 }); i >= 0 {
			typical = max(typical, curve[i].X)
		} else if len(curve) > 0 {
			return false
		}
	}
	return typical > 0 && below.span(xOf, false)[1] > 20*typical
}
