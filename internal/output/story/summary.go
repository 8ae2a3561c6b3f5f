package story

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// summary adds up all steps of a name, whatever was chosen.
type summary struct {
	words
	steps int

	asked map[metrics.Stage]int
	// These are of the measured requests.
	outcomes metrics.Outcomes
	longest  time.Duration
	servedBy map[int32]int // routers

	kinds          map[steps.Kind]int
	stores         map[steps.Store]int
	drops, removed map[steps.Reason]int
	holders        map[int32]int
}

func newSummary(w words) *summary {
	return &summary{
		words: w, asked: map[metrics.Stage]int{}, servedBy: map[int32]int{}, kinds: map[steps.Kind]int{}, stores: map[steps.Store]int{},
		drops: map[steps.Reason]int{}, removed: map[steps.Reason]int{}, holders: map[int32]int{},
	}
}

func (sum *summary) add(s *steps.Linked) bool {
	sum.steps++
	sum.kinds[s.Kind]++
	sum.stores[s.Store]++
	switch s.Kind {
	case steps.Asked:
		sum.asked[s.Stage]++
	case steps.Satisfied, steps.Failed:
		if s.Request.Stage == metrics.Measured {
			sum.ended(s)
		}
	case steps.Dropped:
		sum.drops[s.Reason]++
	case steps.Removed:
		sum.removed[s.Reason]++
	case steps.Held:
		sum.holders[s.Entity]++
	}
	return true
}

func (sum *summary) ended(s *steps.Linked) {
	outcome := metrics.Request{Start: s.Request.Start, End: s.At, Hops: s.Hops, Source: metrics.Failed}
	if s.Kind == steps.Satisfied {
		outcome.Source, sum.longest = metrics.FromProducer, max(sum.longest, s.At-s.Request.Start)
	}
	if s.Reason == steps.FromCache {
		outcome.Source = metrics.FromCache
		sum.servedBy[s.Peer]++
	}
	sum.outcomes.Add(&outcome)
}

func (sum *summary) lines() []string {
	if sum.steps == 0 {
		return []string{"Nobody asked for it in this run, and no router held it."}
	}
	lines := sum.requests()
	whole := slices.DeleteFunc([]string{
		some(sum.kinds[steps.Waits], "Interest waited in a PIT", "Interests waited in a PIT"),
		some(sum.kinds[steps.Retransmitted], "Interest was retransmitted", "Interests were retransmitted"),
		some(sum.stores[steps.Stale], "Interest found a stale copy", "Interests found a stale copy"),
		some(sum.kinds[steps.Fetched], "fetch was made by a policy", "fetches were made by policies"),
	}, func(text string) bool { return text == "" })
	if len(whole) > 0 {
		lines = append(lines, "In the whole run, "+listed(whole)+".")
	}
	if dropped := sum.kinds[steps.Dropped]; dropped > 0 {
		lines = append(lines, fmt.Sprintf("In the whole run, %s dropped: %s.", counted(dropped, "packet was", "packets were"), byReason(sum.drops)))
	}
	return append(lines, sum.copies()...)
}

func (sum *summary) requests() (lines []string) {
	o := &sum.outcomes
	switch {
	case len(sum.asked) == 0:
		return []string{"No client asked for it in this run."}
	case o.Ended() == 0:
		lines = append(lines, "It has no measured requests.")
	default:
		lines = append(lines, fmt.Sprintf("It has %s: %d served by a cache, %d by a producer, and %d failed.",
			counted(int(o.Ended()), "measured request", "measured requests"), o.FromCache, o.FromProducer, o.Failed))
	}
	if n := o.Satisfied(); n > 0 {
		lines = append(lines, fmt.Sprintf("Those that were served took %s ms and %s hops on average, and %s at most.",
			trimmed(o.Delay.MeanMillis(n), 3), trimmed(float64(o.Hops)/float64(n), 2), millis(sum.longest)))
	}
	if len(sum.servedBy) > 0 {
		lines = append(lines, "The caches that served them: "+sum.routers(sum.servedBy, true)+".")
	}
	var others []string
	for _, stage := range []metrics.Stage{metrics.Warmup, metrics.Tail} {
		if sum.asked[stage] > 0 {
			others = append(others, counted(sum.asked[stage], "request", "requests")+inStage(stage, " ", ""))
		}
	}
	if others != nil {
		lines = append(lines, "The results leave out "+listed(others)+".")
	}
	return lines
}

func (sum *summary) copies() []string {
	times := func(n int) string { return counted(n, "time", "times") }
	text := fmt.Sprintf("In the whole run, routers kept it %s and declined it %s", times(sum.stores[steps.Kept]), times(sum.stores[steps.Declined]))
	if refused := sum.stores[steps.Refused]; refused > 0 {
		text += ", and stores refused it " + times(refused)
	}
	lines := []string{text + "."}
	if removed := sum.kinds[steps.Removed]; removed > 0 {
		lines = append(lines, fmt.Sprintf("It left a store %s: %s.", times(removed), byReason(sum.removed)))
	}
	if len(sum.holders) == 0 {
		return append(lines, "At the end of the measured time no router holds it.")
	}
	// A router can hold several chunks of a file.
	held := sum.kinds[steps.Held]
	return append(lines, fmt.Sprintf("At the end of the measured time it has %s, at %s.", counted(held, "copy", "copies"), sum.routers(sum.holders, held > len(sum.holders))))
}

// routers lists the few with the greatest counts.
func (sum *summary) routers(counts map[int32]int, withCounts bool) string {
	const most = 6
	var items []string
	for _, router := range ranked(counts)[:min(len(counts), most)] {
		if items = append(items, sum.entity(router)); withCounts {
			items[len(items)-1] += fmt.Sprintf(" (%d)", counts[router])
		}
	}
	if len(counts) > most {
		items = append(items, counted(len(counts)-most, "other router", "other routers"))
	}
	return listed(items)
}

func byReason(counts map[steps.Reason]int) string {
	var items []string
	for _, reason := range ranked(counts) {
		items = append(items, fmt.Sprint(counts[reason], " ", reasons[reason].tally))
	}
	return listed(items)
}

func ranked[K cmp.Ordered](counts map[K]int) []K {
	return slices.SortedFunc(maps.Keys(counts), func(a, b K) int { return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b)) })
}

// some is counted, but empty for none.
func some(n int, one, many string) string {
	if n == 0 {
		return ""
	}
	return counted(n, one, many)
}
