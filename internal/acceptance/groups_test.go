package acceptance

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const victimAndAttacker = `
duration: 2s
topology: {line: 4, links: {bandwidth: 5Mbps, loss: 0.02}}
routers: {capacity: 20}
producers: [{prefix: /v, at: r3, contents: 100}]
clients:
  - {name: =victim, at: [r0, r2], rate: 200/s, lifetime: 50ms, retries: 1}
  - {at: r1, rate: 200/s, private_share: 1, lifetime: 50ms, retries: 0}
  - {name: late, at: r1, rate: 1/s, start: 1h}
metrics: {request_log: true}
`

func TestGroupsAgreeWithTheRequestLog(t *testing.T) {
	path := testkit.File(t, "s.yaml", victimAndAttacker)
	got := testkit.RunFile(t, path, 3)
	testkit.SameResults(t, got.Dir, testkit.RunFile(t, path, 1).Dir)
	groupOf := map[string]int{}
	for _, client := range got.Table(0, "clients.csv") {
		groupOf[client["client"]] = int(client.Number("group"))
	}
	requests, delays := make([]int64, 3), make([][]float64, 3)
	for _, request := range got.Table(0, "requests.csv") {
		group := groupOf[request["client"]]
		if requests[group]++; request["outcome"] != "failed" {
			delays[group] = append(delays[group], request.Number("delay_ms"))
		}
	}
	run, rows := got.Runs[0], got.Table(0, "groups.csv")
	for i, g := range run.Groups[:2] {
		slices.Sort(delays[i])
		p95 := delays[i][int(math.Ceil(0.95*float64(len(delays[i]))))-1]
		testkit.Near(t, g.Name+"'s p95", g.DelayMillis.P95, p95, 0.004*p95)
		testkit.Near(t, g.Name+"'s longest delay", rows[i].Number("delay_ms_max"), slices.Max(delays[i]), 1e-6)
		if g.Requests != requests[i] || g.Failed != requests[i]-int64(len(delays[i])) || g.HitRatio != rows[i].Number("hit_ratio") {
			t.Errorf("%+v does not fit %d requests, %d satisfied, and %v", g, requests[i], len(delays[i]), rows[i])
		}
	}
	if victim, attacker := run.Groups[0], run.Groups[1]; victim.FromCache != run.FromCache || victim.FromCache == 0 || attacker.Name != "1" || attacker.Retransmissions != 0 {
		t.Errorf("the groups are %+v", run.Groups)
	}
	if rows[0]["name"] != "'=victim" || rows[2]["requests"] != "0" || rows[2]["hit_ratio"]+rows[2]["delay_ms_p50"] != "" {
		t.Errorf("groups.csv has %v", rows)
	}
}

func TestALoneGroupIsTheRun(t *testing.T) {
	run := testkit.Run(t, smallSweep, "sweep=null", "repeats=1").Runs[0]
	if g := run.Groups; len(g) != 1 || g[0].Name != "0" || g[0].DelayMillis != run.DelayMillis || g[0].HitRatio != run.HitRatio || g[0].MeanHops != run.MeanHops {
		t.Errorf("the groups are %+v in %+v", g, run)
	}
}

func TestGroupsNeedDifferentNames(t *testing.T) {
	_, err := scenario.Parse("s.yaml", []byte(victimAndAttacker), "", []string{"clients.2.name=1"})
	if err == nil || !strings.Contains(err.Error(), `clients.1 is also named "1"`) {
		t.Errorf("got %v", err)
	}
}
