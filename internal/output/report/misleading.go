package report

import (
	"reflect"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// traceTroubles are the ways in which a trace and the measured period can fail to fit. Each gives how
// badly, or 0.
var traceTroubles = []struct {
	title, consequence string
	badness            func(run, results.TraceUse) float64
}{
	{"A trace ended inside the warm-up", "None of it is measured; shorten warmup.",
		func(_ run, t results.TraceUse) float64 { return when(t.InWarmup == t.Requests, 1) }},
	{"A trace was cut off by duration or stop", "The figures cover that part alone; without duration and stop, a trace runs to its end.",
		func(_ run, t results.TraceUse) float64 { return float64(t.Requests - t.InWarmup - t.Measured) }},
	{"The measured time outlasts a trace", "Utilization and other means over time include the time after it.",
		func(r run, t results.TraceUse) float64 {
			idle := ratio(r.WarmupSeconds+r.MeasuredSeconds-t.LastRequestSeconds-r.DelayMillis.Max/1000, r.MeasuredSeconds)
			return when(t.Measured > 0 && t.InWarmup+t.Measured == t.Requests && idle > 0.05, idle)
		}},
}

func (s *study) warnOfTraces(out *part) {
	for _, trouble := range traceTroubles {
		worstOf := func(r run) (worst results.TraceUse, most float64) {
			for _, t := range r.Traces {
				if badness := trouble.badness(r, t); badness > most {
					worst, most = t, badness
				}
			}
			return worst, most
		}
		if f, found := s.find(func(r run) float64 { _, badness := worstOf(r); return badness }); found {
			t, _ := worstOf(f.worst)
			out.warn(trouble.title, "%s. Of the %s of clients.%d, %s fell in the warm-up and %s were measured, the last at %.4g s of %.4g s (%s). %s",
				f.where, plural(t.Requests, "request"), t.Group, fixed(float64(t.InWarmup), 0), fixed(float64(t.Measured), 0),
				t.LastRequestSeconds, f.worst.WarmupSeconds+f.worst.MeasuredSeconds, f.worstName, trouble.consequence)
		}
	}
}

func (s *study) warnOfPeriod(out *part) {
	if f, found := s.find(func(r run) float64 { return float64(r.RequestsWanted - r.Requests) }); found {
		out.warn("Fewer requests were measured than duration asks for", "%s the clients stopped, their traces ran out, or downloads failed and gave up "+
			"their remaining chunks (%s of %s in %s). After failed downloads, policies are not measured on the same requests.",
			f.where, fixed(float64(f.worst.Requests), 0), fixed(float64(f.worst.RequestsWanted), 0), f.worstName)
	}
	if f, found := s.find(func(r run) float64 { return r.DelayMillis.Mean - 1000*r.MeasuredSeconds }); found {
		out.warn("The measured time is shorter than one request", "%s it is less than the mean delay (%.3g s in %s), so utilization, "+
			"cached items and other figures over time say little. Measure for longer.", f.where, f.worst.MeasuredSeconds, f.worstName)
	}
}

func (s *study) warnOfRetriedHits(out *part) {
	const noticeable = 0.02 // of the hits
	f, found := s.find(func(r run) float64 {
		return when(r.Value(metrics.FromCacheAfterRetry) > noticeable*float64(r.FromCache), ratio(r.Value(metrics.FromCacheAfterRetry), float64(r.Requests)))
	})
	if r := f.worst; found {
		out.warn("The hit rate includes retransmissions that may have found their own Data", "%s many hits came only after a retransmission, which can "+
			"find the Data that its own first Interest left in a cache. In %s the hit rate is %s with them and %s without.", f.where, f.worstName,
			percent(ratio(float64(r.FromCache), float64(r.Requests))), percent(ratio(float64(r.FromCache)-r.Value(metrics.FromCacheAfterRetry), float64(r.Requests))))
	}
}

func (s *study) warnOfOutlastedEvents(out *part) {
	if f, found := s.find(func(r run) float64 { return r.Value(metrics.OutlastedEvents) }); found {
		out.warn("Requests outlasted the random events", "%s some measured requests were still open when random failures and moves stopped (%s in %s), "+
			"so they met a calmer network. Give those events an `until` well after the measured time.", f.where, fixed(f.worst.Value(metrics.OutlastedEvents), 0), f.worstName)
	}
}

// warnOfIdleKeys finds, whatever the cause, a swept key whose values all gave the same figures.
func (s *study) warnOfIdleKeys(out *part) {
	for _, f := range s.folders {
		for index, param := range f.Runs[0].Params {
			if !strings.HasPrefix(param.Key, "metrics") && param.Key != "sample_every" && isIdle(f.Runs, index) {
				out.warn("The sweep of "+param.Key+" had no effect", "In %s all its values gave the same summary. "+
					"`ndnemu check` notes settings that are masked or do not apply.", f.name)
			}
		}
	}
}

func isIdle(runs []results.Run, index int) bool {
	type others struct {
		labels string
		seed   uint64
	}
	first, compared := map[others]results.Run{}, false
	for _, r := range runs {
		if index >= len(r.Labels) {
			return false
		}
		key := others{strings.Join(slices.Delete(slices.Clone(r.Labels), index, index+1), "\n"), r.Seed}
		r.ID, r.Params, r.Labels, r.FullLabels, r.Point, r.Placement, r.Eviction, r.CapacityOnRoutes = "", nil, nil, nil, 0, "", "", 0
		twin, seen := first[key]
		if seen && !reflect.DeepEqual(twin, r) {
			return false
		}
		first[key], compared = r, compared || seen
	}
	return compared
}
