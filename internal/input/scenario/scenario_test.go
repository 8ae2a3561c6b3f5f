package scenario

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/testkit/outside"
)

func TestDefaults(t *testing.T) {
	wantEqual(t, "scenario", withoutSource(first(t, minimal)), Scenario{
		Version: 1, Seed: 1, Repeats: 1, Duration: Length{Time: 10 * time.Second}, SampleEvery: 50 * time.Millisecond,
		Topology:  Topology{Grid: &Grid{3, 3}, Links: Link{Delay: time.Millisecond, Queue: 100}, AccessLinks: Link{Queue: 100}},
		Packets:   Packets{InterestSize: 40, DataOverhead: 50},
		Routers:   Routers{Capacity: Capacity{Amount: 100}, Strategy: Policy{"best-route", map[string]string{}}, Placement: Policy{"lce", map[string]string{}}, Eviction: Policy{"lru", map[string]string{}}},
		Producers: []Producer{{Prefix: "/video", At: Selector{Among: Places{Names: []string{"r0"}}}, Contents: 1000, Payload: FixedPayload(1024)}},
		Clients: []Client{{
			Prefix: "/video", At: Selector{Random: 2}, PerRouter: 1, Rate: 100, Arrivals: Poisson, Phase: "aligned",
			Popularity: &Popularity{Name: Zipf, Alpha: 0.8}, Lifetime: 2 * time.Second, Retries: 3,
		}},
		Metrics: Metrics{Contents: 100},
	})
}

func TestZeroIsNotTakenForLeftOut(t *testing.T) {
	study := mustParse(t, minimal, "seed=0", "routers.capacity=0", "topology.links={delay: 0s, queue: 0}",
		"clients.0.retries=0", "clients.0.popularity.alpha=0", "routers.overrides.0={at: all, capacity: 0}")
	s := study.Runs[0].Scenario
	wantEqual(t, "numbers", []int{int(s.Seed), s.Routers.Capacity.Amount, s.Clients[0].Retries, s.Routers.Overrides[0].Capacity.Amount}, []int{0, 0, 0, 0})
	wantEqual(t, "links", s.Topology.Links, Link{})
	wantEqual(t, "popularity", *s.Clients[0].Popularity, Popularity{Name: Zipf})
	checkRoundTrips(t, study)
}

func TestSampleIntervalIsRound(t *testing.T) {
	for duration, want := range map[string]time.Duration{"1ns": 1, "20s": 100e6, "70s": 500e6, "300000s": 2000e9, "3650d": 2e15} {
		wantEqual(t, duration, first(t, minimal, "duration="+duration).SampleEvery, want)
	}
	wantEqual(t, "with warm-up", first(t, minimal, "warmup=190s").SampleEvery, time.Second)
}

func TestArrivalsFollowTheWorkload(t *testing.T) {
	for workload, want := range map[string]Arrivals{
		"trace: t.txt":                                Closed,
		"trace: t.txt, rate: 1/s":                     Poisson,
		"trace: t.txt, arrivals: trace":               TraceTimes,
		"trace: {file: t.csv, time_column: 1}":        TraceTimes,
		"trace: t.txt, rate: 1/s, arrivals: constant": Constant,
		"popularity: rounds, rate: 1/s":               Constant,
	} {
		wantEqual(t, workload, first(t, minimal, "clients.0={at: r1, "+workload+"}").Clients[0].Arrivals, want)
	}
	wantEqual(t, "rounds", *first(t, minimal, "clients.0.popularity=rounds").Clients[0].Popularity, Popularity{Name: Rounds, Alpha: 1, C: 0.8})
}

func TestTraceNeedsNoDurationOrContents(t *testing.T) {
	s := first(t, edited("duration: 10s\n", "", "    contents: 1000\n", "", "rate: 100/s", "trace: data/t.txt"))
	wantEqual(t, "times", s.Duration.Time+s.SampleEvery, 0)
	wantEqual(t, "trace", *s.Clients[0].Trace, Trace{File: "data/t.txt", Format: "auto", Header: "auto", Spread: true})
	want, _ := filepath.Abs(filepath.Join("here", "data", "t.txt"))
	wantEqual(t, "path", s.Path(s.Clients[0].Trace.File), want)
	wantEqual(t, "absolute path", s.Path(want), want)
}

func TestLongestPrefixServesInWholeComponents(t *testing.T) {
	s := first(t, minimal, "clients.0.prefix=ndn:/video//hd/", "producers.1={prefix: video/hd/, at: r1, contents: 5}",
		"producers.2={prefix: /, at: r2}", "producers.3={prefix: /video, at: r3}")
	wantEqual(t, "client prefix", s.Clients[0].Prefix, "/video/hd")
	wantEqual(t, "inherited contents", s.Producers[3].Contents, 1000)
	for prefix, want := range map[string]string{"/video/hd": "/video/hd", "/video/hd/a": "/video/hd", "/video/hdr": "/video", "/videos": "/", "/": "/"} {
		wantEqual(t, prefix, s.ProducerFor(prefix).Prefix, want)
	}
}

func TestContentsLimitIsWhatANameHolds(t *testing.T) {
	wantEqual(t, "contents", first(t, minimal, "producers.0.contents="+strconv.Itoa(caching.MaxContent)).Producers[0].Contents, caching.MaxContent)
	_, err := parse(minimal, "producers.0.contents="+strconv.Itoa(caching.MaxContent+1))
	wantBadInput(t, err, "--set", "from 1 to")
}

func TestEveryRegisteredPolicyLoadsWithItsDefaults(t *testing.T) {
	for key, policies := range map[string][]caching.Info{"placement": caching.Placements(), "eviction": caching.Evictions()} {
		for _, info := range policies {
			study := mustParse(t, minimal, "routers."+key+"="+info.Name)
			routers := study.Runs[0].Scenario.Routers
			wantEqual(t, info.Name+" parameters", len(routers.Placement.Params)+len(routers.Eviction.Params), len(info.Params))
			checkRoundTrips(t, study)
		}
	}
}

func TestErrorfFindsWhereAKeyWasGiven(t *testing.T) {
	study := mustParse(t, minimal+"sweep:\n  routers.capacity:\n    - 1\n    - 2\n", "clients.0.at.random=5")
	for key, place := range map[string]string{
		"producers.0.at": "test.yaml:6: ", "producers.0.at.0": "test.yaml:6: ", "producers.0.payload": "test.yaml:5: ",
		"clients.0.at.random": "--set clients.0.at.random=5: ", "routers.capacity": "test.yaml:14: ", "metrics.contents": "test.yaml:1: ",
	} {
		wantBadInput(t, study.Runs[1].Scenario.Errorf(key, "mend it", "%d is wrong", 7), place+key+": 7 is wrong; mend it")
	}
}

func TestReferenceScenariosLoad(t *testing.T) {
	raw, err := os.ReadFile(outside.Shared(t, "reference", "icarus.json"))
	if err != nil {
		t.Fatal(err)
	}
	grid, err := Load(outside.Shared(t, "reference", "grid30.yaml"), nil)
	if err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "name", grid.Name, "grid30")
	wantEqual(t, "clients", len(grid.Runs[0].Scenario.Clients[0].At.Among.Names), 30)
	var references map[string]struct {
		Scenario json.RawMessage
		Cases    []struct{ Placement, Eviction json.RawMessage }
	}
	if err := json.Unmarshal(raw, &references); err != nil {
		t.Fatal(err)
	}
	for _, reference := range references {
		for _, c := range reference.Cases {
			checkRoundTrips(t, mustParse(t, string(reference.Scenario), "routers.placement="+string(c.Placement), "routers.eviction="+string(c.Eviction)))
		}
	}
}

func readReference(t *testing.T) string {
	t.Helper()
	page, err := os.ReadFile(filepath.Join("..", "..", "..", "docs", "scenario.md"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(page), "\r\n", "\n")
}

func TestExampleInTheReferenceLoads(t *testing.T) {
	example := regexp.MustCompile("(?s)```yaml\n(.*?)```").FindStringSubmatch(readReference(t))[1]
	wantEqual(t, "runs", len(mustParse(t, example).Runs), 18)
}

// The walk also parses every default and bound, which would otherwise fail only when first used.
func TestEveryKeyIsDocumentedAndWellDeclared(t *testing.T) {
	pages, _ := filepath.Glob(filepath.Join("..", "..", "..", "docs", "*.md"))
	var words []string
	for _, path := range pages {
		page, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, code := range regexp.MustCompile("`[^`\n]+`").FindAllString(string(page), -1) {
			words = append(words, regexp.MustCompile(`\w+`).FindAllString(code, -1)...)
		}
	}
	var walk func(section reflect.Type)
	walk = func(section reflect.Type) {
		for _, f := range fieldsOf(section) {
			if !f.inline && !slices.Contains(words, f.key) {
				t.Errorf("no page in docs mentions the key %s of %s", f.key, section)
			}
			inner := childType(section, f.key)
			for inner.Kind() == reflect.Slice {
				inner = inner.Elem()
			}
			if isSection(inner) {
				walk(inner)
				continue
			}
			for _, text := range []string{f.fallback, f.min, f.max} {
				if text != "" && decodeValue(cursor{value: textNode(text)}, reflect.New(inner).Elem(), &field{}) != nil {
					t.Errorf("%s.%s has the tag %q, which is no %s", section, f.key, text, inner)
				}
			}
			if f.omitEmpty && f.fallback != "" {
				t.Errorf("%s.%s is omitempty with a default, so a zero would not survive Encode", section, f.key)
			}
		}
	}
	walk(scenarioType)
}
