package acceptance

import (
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// The clients at a lose their five requests from 1 s to 1.4 s. Those at d are beside the producer.
func TestGoodputCountsThePayloadThatArrived(t *testing.T) {
	const group = "rate: 10/s, arrivals: constant, retries: 0, private_share: 1}"
	got := testkit.Run(t, diamond, "sample_every=500ms", "producers.0.payload=1000B", "events=[{at: 1s, link: [a, b], state: down, until: 1500ms}]",
		"clients=[{name: far, at: a, "+group+strings.Repeat(", {at: d, "+group, 13)+"]")
	run := got.Runs[0]
	testkit.Near(t, "the run's goodput", run.Counted["goodput_bps"], 60_000+13*80_000, 0)
	testkit.Near(t, "the far group's", run.Groups[0].Counted["goodput_bps"], 60_000, 0)
	testkit.Near(t, "the last group's", got.Table(0, "groups.csv")[13].Number("goodput_bps"), 80_000, 0)
	whole, byGroup := got.Table(0, "timeseries.csv"), got.Table(0, "group_timeseries.csv")
	if len(byGroup) != 4*12 {
		t.Fatalf("four samples of the first twelve groups have %d rows", len(byGroup))
	}
	for i, far := range []float64{80_000, 80_000, 0, 80_000} {
		testkit.Near(t, "a sample's goodput", whole[i].Number("goodput_bps"), far+13*80_000, 0)
		testkit.Near(t, "the far group's", byGroup[12*i].Number("goodput_bps"), far, 0)
		testkit.Near(t, "its failures", byGroup[12*i].Number("failed"), 5-far/16_000, 0)
	}
}
