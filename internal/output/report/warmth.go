package report

import (
	"cmp"
	"math"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// warmth compares the first quarter of the measured time with what came later, over all seeds. Where events
// leave enough time before the first, it looks at that time alone.
type warmth struct {
	point       *point
	early, late fraction // hits of requests; late is the second half
	earlyItems  fraction // cached items, by sample
	finalItems  fraction // cached items, by run
	until       float64  // the first event, if it looks no further
	disturbed   bool     // events fall in the time that it looks at, or before
}

func (p *point) warmth() (warmth, error) {
	w := warmth{point: p}
	events, err := p.events()
	if err != nil {
		return w, err
	}
	if first := p.runs[0]; events.first < p.end() {
		if w.disturbed = events.first-first.WarmupSeconds < first.MeasuredSeconds/10; !w.disturbed {
			w.until = events.first
		}
	}
	for _, r := range p.runs {
		var start, items float64
		length := cmp.Or(w.until, r.end()) - r.WarmupSeconds
		err := r.scan("timeseries.csv", "time_s measured from_cache requests cached_items", func(row *results.Row) {
			if w.until != 0 && row.Number(0) > w.until {
				return
			}
			progress := ratio((start+row.Number(0))/2-r.WarmupSeconds, length)
			before := items
			start, items = row.Number(0), row.Number(4)
			switch {
			case row.Number(1) == 0:
			case progress <= 0.25:
				w.early.add(row.Number(2), row.Number(3))
				w.earlyItems.add((before+items)/2, 1)
			case progress >= 0.5:
				w.late.add(row.Number(2), row.Number(3))
			}
		})
		if err != nil {
			return w, err
		}
		w.finalItems.add(items, 1)
	}
	return w, nil
}

func (w warmth) fill() float64 { return ratio(w.earlyItems.value(), w.finalItems.value()) }

// filling ignores a growth of a handful of items, which policies that move copies gain and lose all the time.
func (w warmth) filling() bool {
	return w.fill() < 0.9 && w.finalItems.value()-w.earlyItems.value() > 3
}

// rising asks for four standard errors, since one request's hit is not independent of the next one's.
func (w warmth) rising() bool {
	late := w.late.value()
	rise, noise := late-w.early.value(), math.Sqrt(late*(1-late)/w.late.whole+w.early.value()*(1-w.early.value())/w.early.whole)
	return rise > 0.05*late && rise > 4*noise
}

// severity puts a rising hit rate before caches that are merely filling.
func (w warmth) severity() float64 {
	if w.rising() {
		return 1 + w.late.value() - w.early.value()
	}
	return 1 - w.fill()
}
