package acceptance

import (
	"encoding/json"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/research/reproduce"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestReproduceJudgesClaimsFromItsOwnRuns(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	expectStatus(t, testkit.Controller(t, "reproduce", "dowd", "--out", out), 0, `(?m)^holds +cost beats LRU in all 16 cases +[\d.]+ ± [\d.]+ %`)
	again := testkit.Controller(t, "reproduce", "dowd", "--out", out, "--json")
	expectStatus(t, again, 0, "960 of 960 runs are finished already")
	var printed struct{ Claims []reproduce.Claim }
	if err := json.Unmarshal([]byte(again.Stdout), &printed); err != nil {
		t.Fatal(err)
	}
	// The saving at size 3, worked out here from the stored runs. Each cost run follows 30 of LRU.
	runs, saved, count := testkit.Read(t, filepath.Join(out, "dowd", "table-2")).Runs, 0.0, 0.0
	for i, run := range runs {
		if run.Placement == "cost" && run.Labels[1] == "3" {
			saved, count = saved+100*(1-float64(run.TrueCost)/float64(runs[i-30].TrueCost)), count+1
		}
	}
	testkit.Near(t, printed.Claims[0].Statement, printed.Claims[0].Findings[0].Mean, saved/count, 1e-9)
	if !strings.Contains(testkit.Text(t, filepath.Join(out, "dowd", "figures", "figure-5-true-cost.svg")), "True cost (hops)") {
		t.Error("the figure has no axis")
	}
	expectStatus(t, testkit.Controller(t, "reproduce", "nobody"), 2, "nobody")
	expectStatus(t, testkit.Controller(t, "reproduce", "--topology", "missing.txt"), 2, "missing.txt")
}
