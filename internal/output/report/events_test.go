package report_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestTimePlotsMarkEventsAndShowWhatTheyDid(t *testing.T) {
	outage := pageOf(t, testkit.Run(t, line, "repeats=2", "routers.forwarder=nfd", "routing.reconverge=200ms",
		"clients=[{name: near, at: r1, rate: 400/s, retries: 0, lifetime: 100ms}, {name: far, at: r0, rate: 400/s, retries: 0, lifetime: 100ms}]",
		"events=[{at: 4s, link: [r0, r1], state: down, until: 5s}]").Dir)
	for _, name := range strings.Fields("cached delay hit-rate failures goodput pit hit-rate-by-group failures-by-group goodput-by-group") {
		if svg := outage.figure(name + "-over-time"); !strings.Contains(svg, "4 s: link r0–r1 down") || !strings.Contains(svg, "5 s: link r0–r1 up") {
			t.Errorf("%s over time is missing, or lacks the events", name)
		}
	}
	outage.says(t, "0.0% of group near", "events, full queues or lossy links", "Goodput (Mbps)")

	// Thousands of events that differ by seed make a plot hardly larger.
	random := pageOf(t, testkit.Run(t, line, "repeats=2", "events=[{link: all, fail: {up: 5ms, down: 10us}}, {at: 3s, router: all, set: {capacity: 19}}]").Dir)
	svg := random.figure("hit-rate-over-time")
	if !strings.Contains(svg, "Ticks along the top") || !strings.Contains(svg, "3 s: 3 routers set") || len(svg) > 40_000 {
		t.Errorf("the plot of random events has %d bytes, or lacks its marks", len(svg))
	}
	if slices.Contains(random.figures(), "nacks-over-time") {
		t.Error("a run with no Nacks has a plot of them")
	}
	refused := pageOf(t, testkit.Run(t, line, "routers.forwarder=nfd", "routing.reconverge=0s", "events=[{at: 4s, link: [r1, r2], state: down}]").Dir)
	if !slices.Contains(refused.figures(), "nacks-over-time") {
		t.Error("a run with Nacks has no plot of them")
	}
}

func TestEventsAreNotTakenForColdCaches(t *testing.T) {
	const cold, changed = "Caches were not yet warm", "Caches changed during the measured time"
	for _, c := range []struct{ warmup, at, want string }{{"2s", "4s", ""}, {"2s", "2100ms", changed}, {"0s", "2s", cold}} {
		page := pageOf(t, testkit.Run(t, line, "warmup="+c.warmup, "producers.0.contents=5000", "routers.capacity=200",
			"events=[{at: "+c.at+", router: all, set: {capacity: 900}}]").Dir)
		for _, warning := range []string{cold, changed} {
			if slices.Contains(page.Warnings, warning) != (warning == c.want) {
				t.Errorf("%+v: the warnings are %q", c, page.Warnings)
			}
		}
	}
}
