package reproduce

import (
	"math"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/research/discover"
	"github.com/ndnemu/ndnemu/internal/study"
)

func newLab(t *testing.T) *lab {
	return &lab{t.Context(), Options{Dir: t.TempDir(), Watch: func(*study.Tracker) func() { return func() {} }}}
}

func TestFansClaimIsJudgedForBothProbes(t *testing.T) {
	experiment := discover.HeldOut("")
	experiment.Seeds, experiment.Traffic = 3, []discover.Traffic{discover.ClientSide}
	claims, err := identifying(newLab(t), experiment)
	if err != nil || len(claims) != 4 {
		t.Fatalf("%v, %v", claims, err)
	}
	slides, ours := claims[1], claims[3]
	if !strings.Contains(slides.Statement, "delays: the slides' probe") || !strings.Contains(ours.Statement, "delays: our probe") ||
		slides.Findings[0].Mean >= ours.Findings[0].Mean {
		t.Errorf("trains should do worse under cross traffic: %v, %v", slides, ours)
	}
}

func TestTheSkipFractionOnTheXYTopologyIsReportedAsAMiss(t *testing.T) {
	l := newLab(t)
	ran, err := l.run("memory", "rezazad-memory", "repeats=3", "warmup=0.2ms", "duration=0.3ms", "sweep.routers.memory=[serial, parallel]", "sweep.clients.*.rate=[1000/s]")
	if err != nil {
		t.Fatal(err)
	}
	claims, _ := saturating(l, ran)
	if skips := claims[1]; ran.err != nil || skips.Verdict == Holds || math.Abs(skips.Findings[0].Mean-63) > 5 {
		t.Errorf("%v, %v", skips, ran.err)
	}
}

func TestTheFairnessStudyHasTheClassesOfTable514(t *testing.T) {
	loaded, err := loadExample("rezazad-partitions", table514()...)
	if err != nil {
		t.Fatal(err)
	}
	for _, client := range loaded.Runs[0].Scenario.Clients {
		class := strings.Split(client.Prefix, "/")[1]
		bully := class == "user"
		if client.Popularity.Alpha != map[string]float64{"web": 2.5, "media": 1.6, "user": 1}[class] || (client.Rate == 20) != bully || (client.ChunkRate != 0) != bully {
			t.Errorf("%s: %+v", class, client)
		}
	}
}

func TestUnfairnessComesFromMeasuredMisses(t *testing.T) {
	curves := []row{{"p_star": 0.3, "p_c": -0.1, "strain": 2}, {"p_star": 0.5, "p_c": 0, "strain": 2}}
	// (0.9 - 0.1)/(0.3 - 0.1) is 4, and 0.8/0.5 is 1.6.
	if got := unfairness([]row{{"miss_ratio": 0.9}, {"miss_ratio": 0.8}}, curves); math.Abs(got-2.5) > 1e-9 {
		t.Errorf("got %v, want 2.5", got)
	}
	if got := missRange([]row{{"miss_ratio": 0.5}, {"miss_ratio": 1}, {"miss_ratio": 0.25}}); got != 75 {
		t.Errorf("the range is %v points, want 75", got)
	}
}
