package scenario

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestMistakesNameFileLineAndRemedy(t *testing.T) {
	for _, c := range []struct {
		text  string
		line  int
		words []string
	}{
		{edited("rate:", "rtae:"), 10, []string{`unknown key "rtae"`, `did you mean "rate"`}},
		{edited("columns", "cols"), 3, []string{`did you mean "columns"`}},
		{minimal + "sweeps: {}\n", 11, []string{`did you mean "sweep"`}},
		{minimal + "routers.capacity: 5\n", 11, []string{"nest"}},
		{minimal + "duration: 5s\n", 11, []string{"twice", "first on line 1"}},
		{edited("rows: 3", "rows: 3, rows: 4"), 3, []string{"twice"}},
		{edited("rows: 3", "rows 3"), 3, []string{"a colon and a space"}},
		{edited("10s", "10"), 1, []string{`duration cannot be "10"`, "add a unit"}},
		{edited("10s", "[1s, 2s]"), 1, []string{"a list", "sweep"}},
		{edited("10s", "0s"), 1, []string{"from 1ns to 3650d"}},
		{edited("100/s", "-5/s"), 10, []string{"negative"}},
		{edited("100/s", "0/s"), 10, []string{"from 0.000001/s"}},
		{edited("1000", "many"), 7, []string{"a plain number"}},
		{edited("1000", "10.5"), 7, []string{"whole number"}},
		{edited("1000", "10.000"), 7, []string{"thousands"}},
		{edited("1000", "10,000"), 7, []string{"thousands"}},
		{edited("1000", "1e30"), 7, []string{"from 1 to"}},
		{edited("/video", "“/video”"), 5, []string{"straight quotes"}},
		{minimal + "    popularity: {alpha: 0,7}\n", 11, []string{"decimal point"}},
		{minimal + "routers:\n  placement: {name: prob, p: 0,7}\n", 12, []string{"decimal point"}},
		{minimal + "    popularity: {alpha: .nan}\n", 11, []string{"a plain number"}},
		{minimal + "    popularity: {name: uniform, alpha: 1}\n", 11, []string{"uniform takes no alpha"}},
		{minimal + "    popularity: zipff\n", 11, []string{`clients.0.popularity cannot be "zipff"`, `did you mean "zipf"`}},
		{minimal + "    private_share: 20%\n", 11, []string{"0.2 for 20%"}},
		{minimal + "    private_share: 20\n", 11, []string{"from 0 to 1"}},
		{minimal + "    prefix: /vidoe\n", 11, []string{`no producer serves "/vidoe"`, `did you mean "/video"`}},
		{minimal + "    prefix: /videos\n", 11, []string{"no producer serves"}},
		{minimal + "    arrivals: closed\n", 10, []string{"take no rate"}},
		{minimal + "    arrivals: trace\n", 11, []string{"give the client a trace"}},
		{minimal + "    popularity: rounds\n    arrivals: poisson\n", 12, []string{"write constant"}},
		{minimal + "    popularity: zipf\n    trace: t.txt\n", 12, []string{"both"}},
		{minimal + "    trace: t.txt\n    reshuffle: 1s\n", 12, []string{"cannot be reshuffled"}},
		{minimal + "    reshuffle:\n    - 2s\n    - 1s\n", 13, []string{"ascending"}},
		{minimal + "    start: 2s\n    stop: 1s\n", 12, []string{"after start"}},
		{edited("    rate: 100/s\n", ""), 9, []string{"rate is missing"}},
		{edited("    at: r0\n", ""), 5, []string{"at is missing"}},
		{edited("    contents: 1000\n", ""), 8, []string{"number of contents"}},
		{edited("duration: 10s\n", ""), 1, []string{"duration is missing"}},
		{edited("clients:", "  - {prefix: /video, at: r1, contents: 7}\nclients:"), 8, []string{"write 1000"}},
		{edited("clients:", "  - {prefix: /audio, at: r1}\nclients:"), 10, []string{"prefix is missing"}},
		{edited("at: r0", "at: r0\n    payload: 1GiB"), 7, []string{"limit of 1GiB"}},
		{edited("at: r0", "at: [r0, r0]"), 6, []string{"twice"}},
		{edited("at: r0", "at: {}"), 6, []string{"empty"}},
		{edited("at: r0", "at: {regex: (}"), 6, []string{"RE2"}},
		{edited("at: r0", "at: {degree: {min: 3, max: 2}}"), 6, []string{"no less than min"}},
		{edited("at: r0", "at: *-gw"), 6, []string{"quotes"}},
		{edited("producers:", "  line: 5\nproducers:"), 4, []string{"both grid and line"}},
		{edited("producers:", "  links: [[a, b]]\nproducers:"), 4, []string{"under edges"}},
		{edited("grid: {rows: 3, columns: 3}", "edges: [[a, b], [b, a]]"), 3, []string{"linked twice"}},
		{edited("grid: {rows: 3, columns: 3}", "edges: [[a, a]]"), 3, []string{"itself"}},
		{edited("grid: {rows: 3, columns: 3}", "routers: [core, leaf]\n  edges: [[core, laef]]"), 4, []string{`did you mean "leaf"`}},
		{minimal + "routers:\n  placement: lec\n", 12, []string{`did you mean "lce"`}},
		{minimal + "routers:\n  placement:\n    name: prob\n    p: 2\n", 14, []string{"from 0 to 1"}},
		{minimal + "routers:\n  placement:\n    name: mapc\n    mdoe: random\n", 14, []string{`did you mean "mode"`}},
		{minimal + "routers:\n  overrides:\n    - at: r0\n", 13, []string{"changes nothing"}},
		{minimal + "novelty: 1\nversion: 2\n", 12, []string{"newer", "upgrade"}},
		{minimal + "sample_every: 1us\n", 11, []string{"at least 100us", "100000 samples"}},
		{minimal + "warmup: 3650d\n", 1, []string{"within 3650d"}},
		{minimal + "seed: 18446744073709551615\nrepeats: 2\n", 11, []string{"smaller seed"}},
		{minimal + "sweep:\n  routers.capacity:\n    - 1\n    - -1\n", 14, []string{"from 0 to"}},
		{minimal + "sweep:\n  routers.capcity: [1]\n", 12, []string{`did you mean "capacity"`}},
		{minimal + "sweep:\n  routers.capacity: 1\n", 12, []string{"no list of values"}},
		{minimal + "---\nseed: 2\n", 11, []string{"second YAML document"}},
		{edited("columns: 3}", "columns: 3"), 4, []string{"not valid YAML"}},
		{"```yaml\n" + minimal + "```\n", 1, []string{"Markdown"}},
		{"// a title\n{\"seed\": 1}", 1, []string{"comments with #"}},
		{"", 1, []string{"cannot be empty"}},
		{"- a\n", 1, []string{"cannot be a list"}},
		{"a: &a [*a]\n", 1, []string{"no anchor"}},
	} {
		_, err := parse(c.text)
		wantBadInput(t, err, fmt.Sprintf("test.yaml:%d: ", c.line), c.words...)
	}
}

func TestMistakesInSetNameTheFlag(t *testing.T) {
	for set, word := range map[string]string{
		"routers.capacity": "KEY=VALUE", "routers.capcity=5": `did you mean "capacity"`, "routers.capcity=": "unknown key",
		"duration=5": "add a unit", "clients.2.rate=1/s": "no item", "clients.rate=1/s": "no item", "clients[0].rate=1/s": "clients.0.rate",
		"producers.0.contents.unit=s": "has no key", "routers.placement={name": "YAML", "routers.placement.p=0.1": "POLICY", "sweep.seed=1": "list",
	} {
		_, err := parse(minimal, set)
		wantBadInput(t, err, "--set "+set+": ", word)
	}
}

func TestDecodeChecksInFull(t *testing.T) {
	encoded := string(first(t, minimal).Encode())
	_, err := Decode([]byte(strings.Replace(encoded, "placement: lce", "placement: mine", 1)))
	wantBadInput(t, err, "scenario:", `unknown policy "mine"`)
	_, err = Decode([]byte(encoded + "sweep: {seed: [1, 2]}\n"))
	wantBadInput(t, err, "scenario:", "cannot have a sweep")
}

func numbered(count int, format string) string {
	var text strings.Builder
	for i := range count {
		fmt.Fprintf(&text, format, i, i+1)
	}
	return text.String()
}

func TestInputPastALimitIsRefusedInLittleMemory(t *testing.T) {
	hundred := "[" + numbered(100, "%[2]d,") + "]"
	for name, c := range map[string]struct{ text, word string }{
		"size":           {strings.Repeat("# padding to size\n", 60_000), "1 MiB"},
		"brackets":       {strings.Repeat("[", 1<<20), "YAML marks"},
		"nesting":        {strings.Repeat("[", 50_000), "32 levels"},
		"nested dashes":  {strings.Repeat("- ", 50_000), "32 levels"},
		"nested anchors": {strings.Repeat("&a ", 30_000), "32 levels"},
		"nested colons":  {"[" + strings.Repeat("a: ", 30_000) + "]", "32 levels"},
		"tags":           {strings.Repeat("!a ", 30_000), "YAML tag"},
		"stray brackets": {strings.Repeat("]", 30_000), "not valid YAML"},
		"angle brackets": {strings.Repeat("<", 1<<20), "merge conflict"},
		"keys":           {numbered(30_000, "k%d: %d\n"), "1000 keys"},
		"long key":       {strings.Repeat("k", 500_000) + ": [" + strings.Repeat("1,", 50_000) + "]", "400 bytes"},
		"empty items":    {strings.Repeat("-\n", 50_000), "without a value"},
		"empty keys":     {"{" + strings.Repeat("a,", 50_000) + "}", "without a value"},
		"alias bomb":     {"a0: &a0 [x, x]\n" + numbered(60, "a%[2]d: &a%[2]d [*a%[1]d, *a%[1]d]\n"), "aliases expand"},
		"merge bomb":     {"a0: &a0 {x: 1}\n" + numbered(60, "a%[2]d: &a%[2]d {<<: *a%[1]d, k%[1]d: *a%[1]d}\n"), "aliases expand"},
		"long aliases":   {"a: &a " + strings.Repeat("x", 500_000) + "\nb: [" + strings.Repeat("*a,", 1000) + "]", "aliases expand"},
		"sweep":          {minimal + "sweep:\n" + numbered(20, "  k%d_%d: "+hundred+"\n"), "10000 runs"},
		"sweep, repeats": {minimal + "repeats: 101\nsweep:\n  seed: " + hundred, "10000 runs"},
		"large runs":     {edited("at: r0", "at: ["+numbered(5000, "r%[2]d,")+"]") + "repeats: 10000", "5000000 values"},
		"prefixes":       {edited("clients:", numbered(4000, "  - {prefix: /%[2]d, at: r0}\n")+"clients:"), "4000 prefixes"},
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := parse(c.text)
		runtime.ReadMemStats(&after)
		wantBadInput(t, err, "test.yaml:", c.word)
		if allocated := (after.TotalAlloc - before.TotalAlloc) >> 20; allocated > 64 {
			t.Errorf("%s: the refusal allocated %d MiB", name, allocated)
		}
	}
}

func TestLargeHonestScenariosAreWithinTheLimits(t *testing.T) {
	for _, edge := range []string{"    - [r%d, r%d]\n", "    - {between: [r%d, r%d], delay: 1ms}\n", "  - between:\n    - r%d\n    - r%d\n    delay: 1ms\n"} {
		s := first(t, edited("  grid: {rows: 3, columns: 3}\n", "  edges:\n"+numbered(3000, edge)))
		wantEqual(t, "edges", len(s.Topology.Edges), 3000)
	}
}
