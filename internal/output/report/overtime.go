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
	first, last                  float64 // the start of its first sample and the end of its last
	hits, delay, failed, goodput fraction
	cached, pending, nacks       fraction
}

// periods joins samples, so that a line has at most 100 points, and fewer where requests are few.
type periods struct {
	width float64
	sums  map[float64]*period
}

func (p *point) newPeriods() *periods {
	var requests float64
	for _, r := range p.runs {
		requests += float64(r.Requests)
	}
	return &periods{max(p.end(), 1e-9) / min(max(math.Floor(requests/500), 25), 100), map[float64]*period{}}
}

// sampleColumns are those that the samples of a run and of a client group have in common.
const sampleColumns = "time_s requests from_cache from_producer failed mean_delay_ms goodput_bps? "

// add takes the sampleColumns of a sample that began at some time.
func (ps *periods) add(start float64, row *results.Row) *period {
	time, satisfied := row.Number(0), row.Number(2)+row.Number(3)
	index := min(math.Ceil(time/ps.width-1e-6), 200)
	if ps.sums[index] == nil {
		ps.sums[index] = &period{first: start}
	}
	sum := ps.sums[index]
	sum.last = max(sum.last, time)
	sum.hits.add(100*row.Number(2), row.Number(1))
	sum.failed.add(100*row.Number(4), row.Number(1))
	sum.delay.add(row.Number(5)*satisfied, satisfied)
	if !row.Empty(6) {
		sum.goodput.add(metrics.Goodput.InUnit(row.Number(6))*(time-start), time-start)
	}
	return sum
}

func (ps *periods) inOrder() []*period {
	var all []*period
	for _, index := range slices.Sorted(maps.Keys(ps.sums)) {
		all = append(all, ps.sums[index])
	}
	return all
}

// curve has a point in the middle of each period.
func (ps *periods) curve(of func(*period) fraction) []figure.Point {
	var curve []figure.Point
	for _, sum := range ps.inOrder() {
		curve = append(curve, figure.Point{X: (sum.first + sum.last) / 2, Y: of(sum).value()})
	}
	return curve
}

func (p *point) periods() (*periods, error) {
	ps := p.newPeriods()
	for _, r := range p.runs {
		var start float64
		cached := map[*period]float64{}
		err := r.scan("timeseries.csv", sampleColumns+"cached_items pit_entries? nacks?", func(row *results.Row) {
			sum, length := ps.add(start, row), row.Number(0)-start
			cached[sum], start = row.Number(7), row.Number(0)
			if !row.Empty(8) {
				sum.pending.add(row.Number(8), 1)
				sum.nacks.add(row.Number(9), length)
			}
		})
		if err != nil {
			return nil, err
		}
		for sum, items := range cached {
			sum.cached.add(items, 1)
		}
	}
	return ps, nil
}

// course is a quantity that is plotted over time.
type course struct {
	name, caption string
	axis          figure.Axis
	of            func(*period) fraction
	// matters says whether a run makes it worth a plot. Nil is always.
	matters func(run) bool
}

var (
	delayCourse = course{"delay", "Delay from first Interest to Data, by the time of the request.",
		figure.Axis{Label: metrics.MeanDelay.Label()}, func(p *period) fraction { return p.delay }, nil}
	hitCourse = course{"hit-rate", "Share of requests that a cache answered.",
		figure.Axis{Label: metrics.HitRatio.Label(), Zero: true}, func(p *period) fraction { return p.hits }, nil}
	failureCourse = course{"failures", "Share of requests that got no Data after all retries, by the time of the request.",
		figure.Axis{Label: "Failed requests (%)", Zero: true}, func(p *period) fraction { return p.failed }, func(r run) bool { return r.Failed > 0 }}
	goodputCourse = course{"goodput", "Payload that reached clients, by the time of its arrival.",
		figure.Axis{Label: metrics.Goodput.Label(), Zero: true}, func(p *period) fraction { return p.goodput }, run.goodputMatters}
	nackCourse = course{"nacks", "Nacks sent on all links.",
		figure.Axis{Label: "Nacks a second", Zero: true}, func(p *period) fraction { return p.nacks }, func(r run) bool { return r.Value(metrics.Nacks) > 0 }}
	pitCourse = course{"pit", "Entries in all PITs of a run.",
		figure.Axis{Label: "PIT entries", Zero: true}, func(p *period) fraction { return p.pending }, run.pitMatters}
)

// goodputMatters where it is not simply what the clients' rates ask for.
func (r run) goodputMatters() bool {
	return r.WindowGroups > 0 || r.Failed > 0 || r.Retransmissions > 0 && r.has("events.csv")
}

// pitMatters where Interests go unanswered. Otherwise the entries just follow load and delay.
func (r run) pitMatters() bool {
	return r.Value(metrics.PITDrops) > 0 || r.Failed > 0 || r.Retransmissions > 0 && r.has("events.csv")
}

func (c course) mattersIn(s *study) bool {
	return c.matters == nil || slices.ContainsFunc(s.shown(), func(shown *setting) bool {
		return slices.ContainsFunc(shown.points, func(p *point) bool { return slices.ContainsFunc(p.runs, c.matters) })
	})
}

// timePlots has what all plots over time share.
type timePlots struct {
	model figure.Lines
	marks map[string]eventMarks // by the name of a setting
	note  string
}

func (s *study) timePlots() (timePlots, error) {
	marks, note, err := s.eventMarks()
	t := timePlots{figure.Lines{X: figure.Axis{Label: "Time (s)", Zero: true}}, marks, s.seedsNote() + note}
	warmups := map[float64]bool{}
	for _, setting := range s.shown() {
		for _, p := range setting.points {
			warmups[p.runs[0].WarmupSeconds] = true
		}
	}
	if warmup := s.points[0].runs[0].WarmupSeconds; len(warmups) == 1 && warmup > 0 {
		t.model.Rules = []figure.Rule{{X: warmup, Label: "end of warm-up"}}
	}
	return t, err
}

func overTime(s *study, out *part) error {
	t, err := s.timePlots()
	if err != nil {
		return err
	}
	sums, cached := map[*point]*periods{}, curves{}
	err = s.eachShown(func(p *point) (err error) {
		if sums[p], err = p.periods(); err != nil {
			return err
		}
		cached[p] = []figure.Point{{}}
		for _, sum := range sums[p].inOrder() {
			cached[p] = append(cached[p], figure.Point{X: sum.last, Y: sum.cached.value()})
		}
		return nil
	})
	if err != nil {
		return err
	}
	plot := func(name, caption string, axis figure.Axis, c curves) {
		t.model.Y = axis
		s.plotAs(out, name+"-over-time", caption+t.note, t.model, c, func(panel figure.Lines) figure.Panel { return t.marks[panel.Title].on(panel) })
	}
	out.note(s.subsetNote())
	plot("cached", "Data packets in all caches of a run.", figure.Axis{Label: "Cached data (packets)", Zero: true, Whole: true}, cached)
	for _, c := range []course{delayCourse, hitCourse, failureCourse, goodputCourse, nackCourse, pitCourse} {
		if !c.mattersIn(s) {
			continue
		}
		lines := curves{}
		for p, own := range sums {
			lines[p] = own.curve(c.of)
		}
		plot(c.name, c.caption, c.axis, lines)
	}
	return s.groupsOverTime(out, t)
}
