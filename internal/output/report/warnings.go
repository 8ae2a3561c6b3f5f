package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{20, "Warnings", warnings}) }

// saturated is the share of time spent sending from which a link's queue rules its delay.
const saturated = 0.9

func warnings(s *study, out *part) error {
	s.warnOfMissingRuns(out)
	s.warnOfRevisions(out)
	s.warnOfLostBaseline(out)
	s.warnOfFailures(out)
	s.warnOfTraces(out)
	s.warnOfPeriod(out)
	s.warnOfRetriedHits(out)
	s.warnOfOutlastedEvents(out)
	s.warnOfIdleKeys(out)
	s.warnOfLateness(out)
	if err := s.warnOfLinks(out); err != nil {
		return err
	}
	if err := s.warnOfColdCaches(out); err != nil {
		return err
	}
	s.warnOfFewRequests(out)
	return s.warnOfDifferences(out)
}

// finding is the runs that have some trouble, and the one that has most of it.
type finding struct {
	where     string // "In 3 of 12 runs"
	worst     run
	worstName string
}

// find looks for runs whose badness is above 0.
func (s *study) find(badness func(run) float64) (f finding, found bool) {
	var count, all int
	var most float64
	for _, p := range s.points {
		for _, r := range p.runs {
			all++
			if bad := badness(r); bad > 0 {
				if count++; bad > most {
					most, f.worst, f.worstName = bad, r, fmt.Sprintf("%s, seed %d", s.fullName(p), r.Seed)
				}
			}
		}
	}
	f.where = within(count, all, "run")
	return f, count > 0
}

func within(count, all int, noun string) string {
	switch {
	case all == 1:
		return "In this " + noun
	case count == all:
		return "In all " + plural(int64(all), noun)
	}
	return fmt.Sprintf("In %d of %s", count, plural(int64(all), noun))
}

func when(condition bool, badness float64) float64 {
	if condition {
		return badness
	}
	return 0
}

func (s *study) warnOfMissingRuns(out *part) {
	for _, f := range s.folders {
		if len(f.GivenUp) > 0 {
			out.warn("Runs were given up", "%s lacks %s that could not be made. Their cases are absent here, or are means over fewer seeds, which may be biased. "+
				"Once the cause is mended, the same command without --overwrite makes only these. %s",
				f.name, plural(int64(len(f.GivenUp)), "run"), describeGivenUp(f.GivenUp))
		}
		if f.Missing > len(f.GivenUp) {
			out.warn("A run was not made", "%s lacks %s of its scenario, so cases or seeds are missing here. The command that began it carries on, without --overwrite.",
				f.name, plural(int64(f.Missing-len(f.GivenUp)), "run"))
		}
	}
}

func describeGivenUp(runs []results.GivenUp) string {
	const mostNamed = 5
	var texts []string
	for _, run := range runs[:min(len(runs), mostNamed)] {
		texts = append(texts, fmt.Sprintf("Run %s: %s.", run.Title(), run.Reason))
	}
	if len(runs) > mostNamed {
		texts = append(texts, "missing.json has the others.")
	}
	return strings.Join(texts, " ")
}

func (s *study) warnOfRevisions(out *part) {
	for _, f := range s.folders {
		if f.Revision != 0 && f.Revision < results.Revision {
			out.warn("Results are from before some corrections", "%s was made by an earlier release, and its scenario.yaml may give other figures today. "+
				"docs/compatibility.md says which scenarios are affected.", f.name)
		}
	}
}

func (s *study) warnOfFailures(out *part) {
	if f, found := s.find(func(r run) float64 { return when(r.FromCache+r.FromProducer == 0, 1) }); found {
		out.warn("A run satisfied no request", "%s no Data reached a client in the measured time (%s), so there is no delay or hop count to show. "+
			"Check the clients' start, rate and lifetime, the links' loss, and that no trace ends within the warm-up.", f.where, f.worstName)
	}
	if f, found := s.find(func(r run) float64 { return ratio(float64(r.Failed), float64(r.Requests)) }); found {
		out.warn("Requests failed", "%s some requests got no Data after all retries: up to %s (%s of %s in %s). "+
			"Delay and hops count satisfied requests only, so they look better than the network was.%s",
			f.where, percent(float64(f.worst.Failed)/float64(f.worst.Requests)), fixed(float64(f.worst.Failed), 0), fixed(float64(f.worst.Requests), 0), f.worstName, f.worst.whereFailed())
	}
}

// whereFailed warns against reading a run's share of failures as that of every group and moment.
func (r run) whereFailed() string {
	var shares []string
	for _, g := range r.Groups {
		if len(r.Groups) > 1 && g.Requests > 0 {
			shares = append(shares, fmt.Sprintf("%s of group %s", percent(float64(g.Failed)/float64(g.Requests)), g.Name))
		}
	}
	text := ""
	if shares != nil {
		text = " There it is " + list(shares, 6) + "."
	}
	if r.has("events.csv") {
		text += " That run has events, so see when they failed in the plots over time."
	}
	return text
}

func (s *study) warnOfFewRequests(out *part) {
	const few = 1000
	if f, found := s.find(func(r run) float64 { return when(r.Requests > 0, float64(few-r.Requests)) }); found {
		out.warn("Few requests", "%s fewer than %s requests were measured (%d in %s), so percentiles and plots are rough. Run for longer.",
			f.where, fixed(few, 0), f.worst.Requests, f.worstName)
	}
}

func (s *study) warnOfLateness(out *part) {
	late := map[*folder]map[string]*results.Realtime{}
	for _, f := range s.folders {
		late[f] = map[string]*results.Realtime{}
		for _, timing := range f.Timings {
			if timing.Realtime != nil && !timing.Realtime.KeptUp {
				late[f][timing.ID] = timing.Realtime
			}
		}
	}
	f, found := s.find(func(r run) float64 {
		if realtime := late[r.folder][r.ID]; realtime != nil {
			return 1 + realtime.LateMillis.P99
		}
		return 0
	})
	if found {
		worst := late[f.worst.folder][f.worst.ID]
		out.warn("The host did not keep up with the clock", "%s the real-time clock outran the machine. In %s, 1%% of packets were over %s ms late, and %s and %s were shed. "+
			"Such delays measure the host, not the network. Lower the load or, unless real applications attach, add cores or use --clock virtual.",
			f.where, f.worstName, fixed(worst.LateMillis.P99, 1), plural(worst.ShedRequests, "request"), plural(worst.ShedPackets, "packet"))
	}
}

func (s *study) warnOfLinks(out *part) error {
	if f, found := s.find(func(r run) float64 { return when(r.MaxLinkUtilization >= saturated, r.MaxLinkUtilization) }); found {
		var name string
		var most float64
		err := f.worst.scan("links.csv", "from to utilization", func(row *results.Row) {
			if row.Number(2) > most {
				name, most = row.Text(0)+" → "+row.Text(1), row.Number(2)
			}
		})
		if err != nil {
			return err
		}
		out.warn("Links are saturated", "%s a link was sending for %.0f%% of the time or more; the busiest is %s at %s (%s). "+
			"Delay there is mostly time in a queue, and depends on bandwidth and queue length as much as on caching.",
			f.where, 100*saturated, name, percent(most), f.worstName)
	}
	if f, found := s.find(func(r run) float64 { return float64(r.Drops) }); found {
		causes := "full queues or lossy links"
		if slices.ContainsFunc(s.runs(), func(r run) bool { return r.Drops > 0 && r.has("events.csv") }) {
			causes = "events, " + causes
		}
		out.warn("Packets were lost", "%s %s dropped packets (%s in %s). "+
			"A client waits for retransmit_after, by default a whole Interest lifetime, before it asks again, so a few losses can dominate the mean delay.",
			f.where, causes, fixed(float64(f.worst.Drops), 0), f.worstName)
	}
	return nil
}

func (s *study) warnOfColdCaches(out *part) error {
	var cold []warmth
	for _, p := range s.points {
		w, err := p.warmth()
		if err != nil {
			return err
		}
		if w.filling() || w.rising() {
			cold = append(cold, w)
		}
	}
	if len(cold) == 0 {
		return nil
	}
	w := slices.MaxFunc(cold, func(a, b warmth) int { return cmp.Compare(a.severity(), b.severity()) })
	evidence := fmt.Sprintf("the caches held on average %s of their final content in the first quarter", percent(w.fill()))
	if w.rising() {
		evidence = fmt.Sprintf("the hit rate was %s in the first quarter and %s in the second half", percent(w.early.value()), percent(w.late.value()))
	}
	if w.disturbed {
		out.warn("Caches changed during the measured time", "%s they were not steady. For %s, %s. "+
			"Events may be the cause, or too short a warmup (now %g s); the plots over time show which.",
			within(len(cold), len(s.points), "case"), s.fullName(w.point), evidence, w.point.runs[0].WarmupSeconds)
		return nil
	}
	if w.until != 0 {
		evidence = fmt.Sprintf("up to the first event at %g s, %s", w.until, evidence)
	}
	out.warn("Caches were not yet warm", "%s the caches were still settling during the measured time. For %s, %s. "+
		"The means mix the start with the steady state; to measure only that, lengthen warmup (now %g s).",
		within(len(cold), len(s.points), "case"), s.fullName(w.point), evidence, w.point.runs[0].WarmupSeconds)
	return nil
}
