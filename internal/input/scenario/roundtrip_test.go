package scenario

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// choices favour keys whose defaults or short forms depend on one another.
var choices = map[string][]string{
	"seed": {"0", "5"}, "repeats": {"1", "2"}, "warmup": {"0s", "1.5s", "1h"}, "duration": {"1s", "1m30s"}, "sample_every": {"null", "1s"},
	"topology": {"{line: 4}", "{abilene: {}}", "{file: a b.gml}", "{file: [a.intra, b.intra]}", "{barabasi_albert: {routers: 9, seed: 0}}",
		"{routers: [a, {name: b, capacity: 0, x: 1, y: -2.5}], edges: [{between: [a, b], bandwidth: unlimited}]}", "{edges: [[1, 2]]}"},
	"topology.links.bandwidth":   {"unlimited", "10 Mbps", "1KiB/s"},
	"topology.access_links.loss": {"0", ".5", "1e-7"},
	"routers":                    {"{capacity: 3}", "{capacity: 1.5 MiB}", "{placement: mapc, eviction: fifo}"},
	"routers.placement":          {"lce", "prob", "{name: prob, p: 0.1}", "{name: mapc, mode: random}"},
	"routers.placement.name":     {"prob", "mapc"},
	"producers.0.payload":        {"0B", "2KiB", "{name: lognormal, median: 20KB, max: 1MB}", "{name: pareto, min: 1KB, shape: 1.2}", "{name: uniform, min: 1B, max: 9B}"},
	"routers.overrides":          {"[]", "[{at: leaves, placement: prob}]", "[{at: r1, capacity: 0}, {at: {degree: 2}, eviction: lru}]"},
	"routers.overrides.0":        {"{at: r1, capacity: 1}", "{at: {match: r*}, placement: none}"},
	"producers.0.prefix":         {"/a", "b/c/", "/"},
	"producers.0.at":             {"root", "[root]", "[r1, r2]", "{random: 1}"},
	"producers.0.at.0":           {"r3", "007"},
	"clients.0":                  {"{at: r1, trace: t.txt}", "{at: all, trace: {file: t.csv, time_column: 2}}", "{at: leaves, rate: 1/min}"},
	"clients.0.at":               {"leaves", "{degree: {highest: 2}}"},
	"clients.0.at.random":        {"null", "1", "2"},
	"clients.0.rate":             {"1/h", "300/s"},
	"clients.0.popularity":       {"zipf", "rounds", "uniform", "{alpha: 0}"},
	"clients.0.popularity.name":  {"zipf", "rounds"},
	"clients.0.trace":            {"null", "t.txt"},
	"clients.0.reshuffle":        {"1s", "[1s, 2s]", "[]"},
	"metrics.request_log":        {"true", "no"},
}

func TestResolvedGivesTheSameRunsAnywhere(t *testing.T) {
	key := rapid.SampledFrom(slices.Sorted(maps.Keys(choices)))
	rapid.Check(t, func(t *rapid.T) {
		var sets []string
		study := mustParse(t, minimal)
		for range rapid.IntRange(1, 8).Draw(t, "changes") {
			key := key.Draw(t, "key")
			value := rapid.SampledFrom(choices[key])
			set := key + "=" + value.Draw(t, "value")
			if rapid.Bool().Draw(t, "swept") {
				set = "sweep." + key + "=[" + strings.Join(rapid.SliceOfN(value, 1, 2).Draw(t, "values"), ", ") + "]"
			}
			if changed, err := parse(minimal, append(sets, set)...); err == nil {
				study, sets = changed, append(sets, set)
			} else if !badinput.Is(err) {
				t.Fatal(err)
			}
		}
		checkRoundTrips(t, study)
	})
}

func TestAnyNameSurvivesWriting(t *testing.T) {
	awkward := rapid.StringOfN(rapid.RuneFrom([]rune("-.:#,[]{}&*!|>'\"%@`~<=?\\/ \t\n\r01enul\u0303\u00a0\u0085\u2028\ufeff\x00\x7f\U000e0001")), 1, 6, -1)
	rapid.Check(t, func(t *rapid.T) {
		name := rapid.OneOf(awkward, rapid.StringN(1, 10, -1)).Draw(t, "name")
		study := mustParse(t, minimal, "producers.0.at=["+strconv.Quote(name)+"]", "sweep.topology=[{file: "+strconv.Quote(name)+"}]")
		wantEqual(t, "name", study.Runs[0].Scenario.Producers[0].At.Among.Names[0], norm.NFC.String(name))
		wantEqual(t, "path", study.Runs[0].Scenario.Topology.File[0], name)
		checkRoundTrips(t, study)
	})
}

func FuzzParse(f *testing.F) {
	f.Add(swept, "routers.placement=mapc")
	f.Add(edited("  ", "\t"), "sweep.clients.0.at=[leaves, {degree: {min: 1}}]")
	f.Add("x-a: &a {rate: 1/s}\n"+edited("rate: 100/s", "<<: *a\n    trace: |\n      t.txt"), "topology={edges: [[a, b]]}")
	f.Fuzz(func(t *testing.T, text, set string) {
		for _, sets := range [][]string{nil, {set}} {
			study, err := parse(text, sets...)
			if err != nil {
				if !badinput.Is(err) {
					t.Fatalf("not reported as bad input: %v", err)
				}
				continue
			}
			checkRoundTrips(t, study)
			for _, param := range study.Runs[0].Params {
				if !json.Valid(param.Value) {
					t.Errorf("%s is not JSON", param.Value)
				}
			}
		}
	})
}
