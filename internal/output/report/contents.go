package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{70, "By content", contents}) }

// rankGroup is the middle of a rank's group. Groups grow by about a fifth each, as in contents.csv.
func rankGroup(rank float64) float64 {
	width := max(1, math.Exp2(math.Floor(math.Log2(rank))-2))
	return math.Floor(rank/width)*width + (width-1)/2
}

// ranking sums the contents of one prefix.
type ranking struct{ hits, delay, copies fractions }

func contents(s *study, out *part) error {
	rankings, requests := map[string]map[*point]ranking{}, map[string]float64{}
	err := s.eachShown(func(p *point) error {
		return p.scan("contents.csv", "prefix rank contents requests from_cache mean_copies from_producer mean_delay_ms", func(row *results.Row) {
			prefix := row.Text(0)
			if row.Number(1) < 1 {
				return
			}
			if rankings[prefix] == nil {
				rankings[prefix] = map[*point]ranking{}
			}
			if _, begun := rankings[prefix][p]; !begun {
				rankings[prefix][p] = ranking{fractions{}, fractions{}, fractions{}}
			}
			r, rank, satisfied := rankings[prefix][p], rankGroup(row.Number(1)), row.Number(4)+row.Number(6)
			r.hits.add(rank, row.Number(4), row.Number(3))
			r.delay.add(rank, row.Number(7)*satisfied, satisfied)
			r.copies.add(rank, row.Number(5), row.Number(2))
			requests[prefix] += row.Number(3)
		})
	})
	if err != nil || len(requests) == 0 {
		return err
	}
	busiest := slices.MaxFunc(slices.Sorted(maps.Keys(requests)), func(a, b string) int { return cmp.Compare(requests[a], requests[b]) })
	hits, delay, copies := curves{}, curves{}, curves{}
	for p, r := range rankings[busiest] {
		hits[p], delay[p], copies[p] = r.hits.curve(100, 200), r.delay.curve(1, 200), r.copies.curve(1, 200)
	}
	rank := figure.Axis{Label: "Content rank", Log: true, Whole: true}
	s.plot(out, "hit-rate-by-content", "Share of the requests for a content of "+busiest+" that a cache answered."+s.seedsNote(),
		figure.Lines{X: rank, Y: figure.Axis{Label: metrics.HitRatio.Label(), Zero: true}}, hits)
	s.plot(out, "delay-by-content", "Delay of the requests for a content."+s.seedsNote(),
		figure.Lines{X: rank, Y: figure.Axis{Label: metrics.MeanDelay.Label(), Zero: true}}, delay)
	s.plot(out, "copies-by-content", "Copies of a content in all caches, averaged over the measured time."+s.seedsNote(),
		figure.Lines{X: rank, Y: figure.Axis{Label: "Copies per content", Zero: true}}, copies)
	if len(requests) > 1 {
		out.note(busiest + " has the most requests of " + fixed(float64(len(requests)), 0) + " prefixes; contents.csv has them all.")
	}
	return nil
}
