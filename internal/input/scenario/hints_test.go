package scenario

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func remedyFor(t *testing.T, sets ...string) string {
	t.Helper()
	_, err := parse(minimal, sets...)
	if err == nil {
		t.Fatalf("%s is accepted", sets)
	}
	_, remedy, _ := strings.Cut(err.Error(), "; ")
	return remedy
}

func TestHintsLeadToTheSameExperiment(t *testing.T) {
	for set, want := range map[string]string{
		"clients.0.popularity.s=0.7":                        `did you mean "alpha"?`,
		"clients.1={at: r1, s: 0.7}":                        "use clients.1.popularity.alpha",
		"clients.0.Frequency=100":                           `did you mean "rate"?`,
		"clients.0.NumberOfContents=100":                    "use producers.0.contents",
		"clients.0.LifeTime=1s":                             `did you mean "lifetime"?`,
		"clients.0.arrivals=exponential":                    `did you mean "poisson"?`,
		"routers.placement=PROB_CACHE":                      `did you mean "probcache-plus"?`,
		"sweep.routers.placement=[lce, ProbCache+]":         `did you mean "probcache-plus"?`,
		"routers.placement=NO_CACHE":                        `did you mean "none"?`,
		"routers.placement=RAND_BERNOULLI":                  `did you mean "prob"?`,
		"routers.placement={name: probcache-plus, t_tw: 5}": `did you mean "target_window"?`,
		"routers.strategy=PROB_CACHE":                       "use `routers.placement: probcache-plus`",
		"routers.eviction=ns3::ndn::cs::Nocache":            "use `routers.placement: none`",
		"routers.eviction=nfd::cs::lru":                     `did you mean "lru"?`,
		"routers.eviction=IN_CACHE_LFU":                     `did you mean "lfu"?`,
		"routers.eviction=PERFECT_LFU":                      `did you mean "perfect-lfu"?`,
		"routers.overrides={at: r0, eviction: RAND}":        `did you mean "random"?`,
		"topology={tree: {fanout: 2, h: 3}}":                "the height plus 1",
		"sweep.routers.cache_size=[1, 2]":                   `did you mean "capacity"?`,
		"routers.placement=probcahce":                       `did you mean "probcache"?`,
		"routers.strategy=bestruote":                        `did you mean "best-route"?`,
		"routers.capasity=1":                                `did you mean "capacity"?`,
		"topology.links.rate=1Mbps":                         `did you mean "bandwidth"?`,
	} {
		if got := remedyFor(t, set); !strings.Contains(got, want) {
			t.Errorf("%s: got %q, want %q", set, got, want)
		}
	}
}

func TestHintsGuessNothingForAWordThatIsNoSlip(t *testing.T) {
	const lacking, unknown = "ndnemu has no equivalent", "the choices are"
	for set, want := range map[string]string{
		"routers.placement=lru":                      `"lru" belongs under routers.eviction`,
		"routers.eviction=lcd":                       `"lcd" belongs under routers.placement`,
		"routers.strategy=LCE":                       `"LCE" belongs under routers.placement`,
		"routers.placement=multipath":                `"multipath" belongs under routers.strategy`,
		"routers.placement=fair":                     `"fair" belongs under routers.partition`,
		"clients.0.arrivals=zipf":                    `"zipf" belongs under clients.0.popularity`,
		"clients.1={at: r1, alpha: 1}":               `"alpha" belongs under clients.1.popularity`,
		"clients.0.contents=5":                       `"contents" belongs under producers.0`,
		"clients.0.seed=5":                           `"seed" belongs at the top level`,
		"sweep.capacity=[1, 2]":                      `"capacity" belongs under routers.`,
		"topology.delay=1ms":                         `"delay" belongs under topology.edges.0, or under topology.links, or under topology.access_links`,
		"routers.placement={name: lce, p: 0.5}":      `"p" belongs to the placement prob`,
		"routers.placement={name: mapc, p: 0.5}":     `"p" belongs to the placement prob`,
		"routers.strategy=self-learning":             lacking,
		"routers.placement=HR_CLUSTER":               lacking,
		"routers.eviction=LRFU":                      lacking,
		"routers.eviction=lifo":                      lacking,
		"routers.eviction={name: slru, segments: 4}": lacking,
		"clients.0.arrivals=uniform":                 lacking,
		"routers.placement=lcx":                      unknown,
		"routers.placement=probcache-x":              unknown,
		"routers.placement=probcache2":               unknown,
		"routers.eviction=xlru":                      unknown,
		"routers.eviction=banana":                    unknown,
		"clients.0.popularity.z=1":                   unknown,
		"routers.strategy=multi":                     unknown,
		"routers.placement=random":                   `"random" belongs under routers.eviction`,
		"speed=1":                                    unknown,
	} {
		if got := remedyFor(t, set); !strings.HasPrefix(got, want) {
			t.Errorf("%s: got %q, want %q", set, got, want)
		}
	}
}

func TestNamesAreGuessedOnlyFromSlips(t *testing.T) {
	names := []string{"core-a", "New York", "gateway1", "gateway2", "/video/hd", "nodea", "nodeb"}
	for i := range 100 {
		names = append(names, fmt.Sprint("r", i))
	}
	for typed, meant := range map[string]string{
		"R7": "r7", "r07": "r7", "rr7": "r7", "new_york": "New York", "gatewya2": "gateway2", "/vidoe/hd": "/video/hd",
		"r100": "", "r": "", "7": "", "s7": "", "core-b": "", "gateway3": "", "gateway": "", "/video/sd": "", "nodec": "", "": "",
	} {
		want := didYouMean(meant)
		if meant == "" {
			want = `write one of the 107 names, which run from "core-a" to "r99"`
		}
		wantEqual(t, typed, NameRemedy(typed, slices.Values(names)), want)
	}
}

// A term must be rewritten when ndnemu gains what it lacked, or renames what it had.
func TestTermsAgreeWithTheFormat(t *testing.T) {
	all := settings()
	has := func(key, value string) bool {
		return slices.ContainsFunc(all, func(s setting) bool {
			return s.name() == key && (value == "" || value == "FILE" || slices.Contains(s.choices, value))
		})
	}
	for _, term := range slices.Concat(foreignKeys, foreignValues) {
		if term.key != "" && !has(term.key, term.value) {
			t.Errorf("%s leads to %s %s, which does not exist", term.words, term.key, term.value)
		}
	}
	for _, s := range all {
		if term, found := findTerm(foreignKeys, s.key, s.section(), nil); found && term.key == "" {
			t.Errorf("%s is said not to exist", s.name())
		}
		for _, choice := range s.choices {
			if term, found := findTerm(foreignValues, choice, s.name(), nil); found && term.key == "" {
				t.Errorf("%s: %s is said not to exist", s.name(), choice)
			}
		}
	}
}

func TestIcarusNullCacheIsNotTakenForLRUInSilence(t *testing.T) {
	for value, noted := range map[string]bool{"NULL": true, "null": false} {
		notes := mustParse(t, minimal+"routers: {eviction: "+value+"}").Notes
		wantEqual(t, value, strings.Contains(fmt.Sprint(notes), "placement: none"), noted)
	}
}

func TestAReservationIsNotOfferedThePrefixOfATrace(t *testing.T) {
	remedy := remedyFor(t, "producers=[{prefix: /a, at: r0, contents: 9}, {prefix: /t, at: r0}]",
		"clients=[{prefix: /a, at: r0, rate: 1/s}, {prefix: /t, at: r0, trace: hints_test.go}]",
		"routers.reservations={prefix: /t, files: 1, capacity: 5}")
	if !strings.Contains(remedy, "replays no trace") || strings.Contains(remedy, `"/t"`) {
		t.Errorf("the remedy is %q", remedy)
	}
}
