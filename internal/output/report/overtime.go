package report

import (
	"maps"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{30, "Over time", overTime}) }

// period sums the samples that end in one stretch of time, over all seeds.
type period struct {
	first, last         float64 // the start of its first sample and the end of its last
	hits, delay, cached fraction
}

// periods joins samples, so that a line has at most 100 points, and fewer where requests are few.
func (p *point) periods() ([]period, error) {
	var end, requests float64
	for _, r := range p.runs {
		end, requests = max(end, r.WarmupSeconds+r.MeasuredSeconds), requests+float64(r.Requests)
	}
	width := max(end, 1e-9) / min(max(math.Floor(requests/500), 25), 100)
	sums := map[float64]*period{}
	for _, r := range p.runs {
		var start float64
		cached := map[*period]float64{}
		err := r.scan("timeseries.csv", "time_s requests from_cache from_producer mean_delay_ms cached_items", func(row *results.Row) {
			time, satisfied := row.Number(0), row.Number(2)+row.Number(3)
			index := min(math.Ceil(time/width-1e-6), 200)
			if sums[index] == nil {
				sums[index] = &period{first: start}
			}
			sum := sums[index]
			sum.last, cached[sum], start = max(sum.last, time), row.Number(5), time
			sum.hits.add(row.Number(2), row.Number(1))
			sum.delay.add(row.Number(4)*satisfied, satisfied)
		})
		if err != nil {
			return nil, err
		}
		for sum, items := range cached {
			sum.cached.add(items, 1)
		}
	}
	var periods []period
	for _, index := range slices.Sorted(maps.Keys(sums)) {
		periods = append(periods, *sums[index])
	}
	return periods, nil
}

func overTime(s *study, out *part) error {
	cached, delay, hits := curves{}, curves{}, curves{}
	warmups := map[float64]bool{}
	err := s.eachShown(func(p *point) error {
		periods, err := p.periods()
		warmups[p.runs[0].WarmupSeconds] = true
		cached[p] = []figure.Point{{}}
		for _, sum := range periods {
			middle := (sum.first + sum.last) / 2
			cached[p] = append(cached[p], figure.Point{X: sum.last, Y: sum.cached.value()})
			delay[p] = append(delay[p], figure.Point{X: middle, Y: sum.delay.value()})
			hits[p] = append(hits[p], figure.Point{X: middle, Y: 100 * sum.hits.value()})
		}
		return err
	})
	if err != nil {
		return err
	}
	model := figure.Lines{X: figure.Axis{Label: "Time (s)", Zero: true}}
	if warmup := s.points[0].runs[0].WarmupSeconds; len(warmups) == 1 && warmup > 0 {
		model.Rules = []figure.Rule{{X: warmup, Label: "end of warm-up"}}
	}
	out.note(s.subsetNote())
	model.Y = figure.Axis{Label: "Cached data (packets)", Zero: true, Whole: true}
	s.plot(out, "cached-over-time", "Data packets in all caches of a run."+s.seedsNote(), model, cached)
	model.Y = figure.Axis{Label: metrics.MeanDelay.Label()}
	s.plot(out, "delay-over-time", "Delay from first Interest to Data, by the time of the request."+s.seedsNote(), model, delay)
	model.Y = figure.Axis{Label: metrics.HitRatio.Label(), Zero: true}
	s.plot(out, "hit-rate-over-time", "Share of requests that a cache answered."+s.seedsNote(), model, hits)
	return nil
}
