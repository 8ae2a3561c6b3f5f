package acceptance

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

var followedNames = []string{"/a/1", "/a/2", "/a/10", "/a/b/c/1"}

// followedWays add to forwardingWays all that gives a packet another way through a router.
var followedWays = slices.Concat(forwardingWays, [][]string{
	{"routers.forwarder=nfd", "routers.pit_size=3"},
	{"routers.strategy=multicast", "routing.next_hops=all"},
	{"routers.strategy=multicast", "routers.memory={name: serial, store: 200us}"},
	{"routers.strategy=asf", "routing.next_hops=all", "routers.memory=parallel"},
	{"routers.strategy={name: neighbour-search, every: 20ms}", "routers.placement={name: mpc, threshold: 2}"},
	{"producers.0.freshness=10ms", "clients.0.must_be_fresh=true", "routers.placement=lce"},
	{"routers.placement=mcd", "routers.eviction=w-tinylfu"},
	{"routers.placement=mapc", "routers.forwarder=nfd"},
})

func TestStepsAgreeWithTheResultsOnAnyLayout(t *testing.T) {
	t.Parallel()
	seen := map[string]bool{}
	rounds := 1
	if os.Getenv("NDNEMU_TEST_FULL") != "" {
		rounds = 10
	}
	for seed := range rounds * len(followedWays) {
		random := rand.New(rand.NewPCG(uint64(seed), 21))
		text := randomScenario(random)
		sets := []string{"producers.0.name=origin", "routers.capacity=" + oneOf(random, "2", "20"), "routing.reconverge=15ms"}
		if random.IntN(3) > 0 {
			sets = append(sets, "events="+testkit.RandomEvents(random))
		}
		sets = append(sets, followedWays[seed%len(followedWays)]...)
		path := testkit.File(t, "random.yaml", text)
		first := testkit.RunFollowing(t, path, []int{1}, followedNames, sets...)
		testkit.SameResults(t, first.Dir, testkit.RunFollowing(t, path, []int{2, 3}, followedNames, sets...).Dir)
		steps := first.Table(0, "steps.csv")
		checkSteps(t, first, steps)
		checkRequesters(t, steps)
		checkAnswers(t, steps)
		for _, step := range steps {
			seen[step["step"]], seen[step["reason"]], seen[step["store"]] = true, true, true
		}
		removeSteps(t, first.Dir)
		testkit.SameResults(t, testkit.RunFile(t, path, 1, sets...).Dir, first.Dir)
		if t.Failed() {
			t.Fatalf("seed %d with %q:%s", seed, sets, text)
		}
	}
	for _, word := range strings.Fields("waits retransmitted failed nacked stored held queue-full loss link-down router-down loop pit-full evicted served tried stale skipped") {
		if !seen[word] {
			t.Errorf("the scenarios are too tame: no step has %s", word)
		}
	}
}

func removeSteps(t *testing.T, dir string) {
	t.Helper()
	for _, name := range []string{"steps.csv", "followed.csv"} {
		paths, _ := filepath.Glob(filepath.Join(dir, "runs", "*", name))
		for _, path := range paths {
			if err := os.Remove(path); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// tally counts texts, and forgets those whose count is back at 0.
type tally map[string]float64

func (c tally) add(n float64, words ...string) {
	key := strings.Join(words, " ")
	if c[key] += n; c[key] == 0 {
		delete(c, key)
	}
}

// checkSteps adds up what the tables say, and takes away what the steps do.
func checkSteps(t *testing.T, got testkit.Results, steps []testkit.Row) {
	t.Helper()
	left, began := tally{}, map[string]string{}
	for _, r := range got.Table(0, "requests.csv") {
		if slices.Contains(followedNames, r["name"]) {
			left.add(1, "request", r["time_s"], r["client"], r["name"], r["delay_ms"], r["hops"], r["server"], strings.TrimPrefix(r["outcome"], "failed"))
		}
	}
	for _, r := range got.Table(0, "content_levels.csv") {
		if name := r["prefix"] + "/" + r["content"]; slices.Contains(followedNames, name) && r["level"] != "producer" {
			left.add(r.Number("hits"), "hit", name)
			left.add(r.Number("copies"), "held", name)
		} else if slices.Contains(followedNames, name) {
			left.add(r.Number("interests_in"), "answered", name)
		}
	}
	for _, s := range steps {
		request, measured := s["requester"]+" "+s["request"], s["stage"] == "measured"
		switch step := s["step"]; {
		case step == "asked":
			began[request] = s["time_s"]
		case measured && (step == "satisfied" || step == "failed"):
			left.add(-1, "request", began[request], s["at"], s["name"], s["delay_ms"], s["hops"], s["peer"], s["reason"])
		case step == "held", measured && (step == "hit" || step == "answered"):
			left.add(-1, step, s["name"])
		}
	}
	if len(left) > 0 {
		t.Errorf("the tables and the steps differ by %v", left)
	}
	checkCopies(t, steps)
}

// checkCopies replays each store from the steps.
func checkCopies(t *testing.T, steps []testkit.Row) {
	t.Helper()
	holds, atTheEnd, told := map[string]bool{}, map[string]bool(nil), map[string]bool{}
	for _, s := range steps {
		place, store := s["name"]+" at "+s["at"], s["store"]
		needs := s["step"] == "removed" || s["step"] == "held" || store == "hit" || store == "stale" || store == "had-it"
		lacks := store == "kept" || store == "miss" || store == "declined" || store == "refused" || store == "no-cache"
		if needs && !holds[place] || lacks && holds[place] {
			t.Errorf("the earlier steps do not allow %v", s)
			return
		}
		switch {
		case store == "kept":
			holds[place] = true
		case s["step"] == "removed":
			delete(holds, place)
		case s["step"] == "held":
			atTheEnd, told[place] = maps.Clone(holds), true
		}
	}
	if !maps.Equal(atTheEnd, told) {
		t.Errorf("the steps leave %v, and say that the end has %v", atTheEnd, told)
	}
}

// checkRequesters checks that each packet is charged to a request that it can be for, and comes from where one was sent.
func checkRequesters(t *testing.T, steps []testkit.Row) {
	t.Helper()
	onLinks, asked, forwarded := tally{}, map[string]bool{}, map[string]bool{}
	for _, s := range steps {
		request := fmt.Sprint(s["name"], " ", s["requester"], " ", s["request"])
		leaves := s["reason"] == "queue-full" || s["reason"] == "loss"
		switch step := s["step"]; {
		case step == "asked" || step == "fetched":
			asked[request] = true
		case s["requester"] != "" && !asked[request]:
			t.Errorf("nobody made the request of %v", s)
			return
		case step == "sent":
			onLinks.add(1, request, s["packet"], s["at"], s["peer"])
		case s["packet"] != "" && s["peer"] != "" && !leaves:
			if onLinks[fmt.Sprint(request, " ", s["packet"], " ", s["peer"], " ", s["at"])] == 0 {
				t.Errorf("nobody sent the packet of %v", s)
				return
			}
			onLinks.add(-1, request, s["packet"], s["peer"], s["at"])
		}
		switch s["step"] {
		case "forwarded", "fetched", "refreshed":
			forwarded[request+" "+s["at"]] = true
		case "waits":
			if !forwarded[fmt.Sprint(s["name"], " ", s["behind_requester"], " ", s["behind_request"], " ", s["at"])] {
				t.Errorf("the request ahead did not go upstream from there: %v", s)
				return
			}
		}
	}
	if len(onLinks) > 0 {
		t.Errorf("these never arrived: %v", onLinks)
	}
}

// checkAnswers checks that Data on its way to a client is charged to that client, if a request of its own waits for it.
func checkAnswers(t *testing.T, steps []testkit.Row) {
	t.Helper()
	waiting, open := map[string][]string{}, map[string]bool{}
	for _, s := range steps {
		request, link := s["requester"]+" "+s["request"], s["name"]+" "+s["at"]+" "+s["peer"]
		switch s["step"] {
		case "asked", "satisfied", "failed":
			open[request] = s["step"] == "asked"
		case "forwarded", "waits":
			if s["peer"] == s["requester"] {
				waiting[link] = append(waiting[link], request)
			}
		case "forgot":
			clear(waiting)
		case "sent", "dropped":
			if s["packet"] == "data" && s["requester"] != s["peer"] && slices.ContainsFunc(waiting[link], func(r string) bool { return open[r] }) {
				t.Errorf("%v is not for any of %q", s, waiting[link])
			}
			delete(waiting, link)
		}
	}
}
