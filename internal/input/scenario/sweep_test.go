package scenario

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const swept = minimal + `seed: 7
repeats: 2
sweep:
  routers.placement: [lce, {p: .25, name: prob}]
  clients.0.popularity.alpha: [0.7, 0.90]
`

func ids(study *Study) []string {
	var all []string
	for _, run := range study.Runs {
		all = append(all, run.ID)
	}
	return all
}

func TestSweepRunsEveryCombinationInOrder(t *testing.T) {
	study := mustParse(t, swept)
	var got []string
	for _, run := range study.Runs {
		s := run.Scenario
		got = append(got, fmt.Sprint(run.ID, " ", run.Point, s.Routers.Placement, s.Clients[0].Popularity.Alpha, s.Seed, s.Repeats))
	}
	wantEqual(t, "runs", got, []string{
		"001-lce-0.7-seed7 0 {lce map[]} 0.7 7 1", "002-lce-0.7-seed8 0 {lce map[]} 0.7 8 1",
		"003-lce-0.90-seed7 1 {lce map[]} 0.9 7 1", "004-lce-0.90-seed8 1 {lce map[]} 0.9 8 1",
		"005-prob-p-.25-0.7-seed7 2 {prob map[p:0.25]} 0.7 7 1", "006-prob-p-.25-0.7-seed8 2 {prob map[p:0.25]} 0.7 8 1",
		"007-prob-p-.25-0.90-seed7 3 {prob map[p:0.25]} 0.9 7 1", "008-prob-p-.25-0.90-seed8 3 {prob map[p:0.25]} 0.9 8 1",
	})
	wantEqual(t, "params", study.Runs[7].Params, []Param{
		{"routers.placement", []byte(`{"p":0.25,"name":"prob"}`), "prob(p=.25)", "prob(p=.25)"},
		{"clients.0.popularity.alpha", []byte("0.90"), "0.90", "0.90"},
	})
}

func TestRunsShareNothing(t *testing.T) {
	runs := mustParse(t, swept).Runs
	before := string(runs[5].Scenario.Encode())
	s := runs[4].Scenario
	s.Routers.Placement.Params["p"], s.Clients[0].Popularity.Alpha, s.Producers[0].At.Among.Names[0], s.Topology.Grid.Rows = "1", 5, "x", 9
	wantEqual(t, "the next repeat", string(runs[5].Scenario.Encode()), before)
}

func TestIDsAreSafeUniqueAndSorted(t *testing.T) {
	values := `["../x", "..\\y", "CON", "con", "<script>", "=1+1", "東京", "a.", "a.", ` + strings.Repeat("long", 100) + `]`
	study := mustParse(t, minimal, "repeats=101", "sweep.producers.0.at="+values)
	all := ids(study)
	if !slices.IsSorted(all) || len(slices.Compact(slices.Clone(all))) != 1010 {
		t.Errorf("IDs are out of order or repeated: %v", all)
	}
	safe := regexp.MustCompile(`^\d{4}-[a-z0-9.-]{0,41}seed\d+$`)
	for _, id := range all {
		if !safe.MatchString(id) || strings.Contains(id, "..") {
			t.Fatalf("%q is not a safe folder name", id)
		}
	}
	wantEqual(t, "label of a repeated value", study.Runs[7*101].Params[0].Label, "a. #8")
}

func TestSetReachesIntoShortForms(t *testing.T) {
	s := first(t, edited("{random: 2}", "leaves", "rate: 100/s", "trace: t.csv")+"routers: {placement: prob}\n",
		"routers.placement.p=0.1", "clients.0.at.random=3", "clients.0.trace.header=true", "producers.0.at.1=r5")
	wantEqual(t, "placement", s.Routers.Placement, Policy{"prob", map[string]string{"p": "0.1"}})
	wantEqual(t, "clients", s.Clients[0].At, Selector{Among: Places{Group: Leaves}, Random: 3})
	wantEqual(t, "trace", s.Clients[0].Trace.File+" "+s.Clients[0].Trace.Header, "t.csv true")
	wantEqual(t, "producers", s.Producers[0].At.Among.Names, []string{"r0", "r5"})
}

func TestSetIsNeverUndoneByASweep(t *testing.T) {
	for _, c := range []struct {
		sets []string
		want string
	}{
		{[]string{"routers.placement=lcd"}, "001-0.7-seed7 002-0.90-seed7"},
		{[]string{"routers={placement: lcd}", "clients.0.popularity={alpha: 1}"}, "001-seed7"},
		{[]string{"routers.placement=lcd", "clients.0.popularity={q: 1}"}, "001-0.7-seed7 002-0.90-seed7"},
		{[]string{"sweep="}, "001-seed7"},
		{[]string{"sweep={}"}, "001-seed7"},
		{[]string{"sweep.routers.placement=null", "sweep.clients.0.popularity.alpha=[2]"}, "001-2-seed7"},
		{[]string{"seed=3", "sweep={seed: [1, 2]}"}, "001-seed3"},
		{[]string{"sweep={routers.placement: [prob]}", "routers.placement.p=0.1"}, "001-prob-p-0.1-seed7"},
	} {
		study := mustParse(t, swept, append(c.sets, "repeats=1")...)
		wantEqual(t, fmt.Sprint(c.sets), strings.Join(ids(study), " "), c.want)
		checkRoundTrips(t, study)
	}
}

func TestSweptParameterSurvivesALaterSweptWhole(t *testing.T) {
	s := first(t, minimal+"sweep:\n  routers.placement.p: [0.1]\n  routers.placement: [prob]\n")
	wantEqual(t, "p", s.Routers.Placement.Params["p"], "0.1")
}

func TestResolvedFillsInWhatAllRunsShare(t *testing.T) {
	resolved := string(mustParse(t, swept, "routers.capacity=5", "sweep.duration=[10s, 100s]").Resolved())
	for _, want := range []string{"seed: 7\n", "repeats: 2\n", "capacity: 5\n", "eviction: lru\n", "popularity: {name: zipf, q: 0}\n", "duration: [10s, 100s]\n"} {
		if !strings.Contains(resolved, want) {
			t.Errorf("%q is missing from\n%s", want, resolved)
		}
	}
	for _, unwanted := range []string{"sample_every", "base_dir"} {
		if strings.Contains(resolved, unwanted) {
			t.Errorf("%s should not be in\n%s", unwanted, resolved)
		}
	}
}
