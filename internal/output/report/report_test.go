package report_test

import (
	"fmt"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

const line = `
version: 1
warmup: 2s
duration: 4s
topology: {line: {routers: 3}}
routers: {capacity: 20}
producers: [{prefix: /v, at: [r2], contents: 200}]
clients: [{prefix: /v, at: [r0], rate: 400/s, popularity: {name: zipf, alpha: 0.9}}]
`

const rivals = line + "repeats: 3\nsweep: {routers.placement: [lce, none]}\n"

// built is a report that a test made.
type built struct {
	report.Outcome
	html string
}

func build(t testing.TB, options report.Options) built {
	t.Helper()
	outcome, err := report.Build(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	page := built{outcome, testkit.Text(t, outcome.Path)}
	// The slider's code speaks of NaN, and its data in base 64 can spell anything.
	written := regexp.MustCompile(`(?s)<script>.*</script>|"values":"[^"]*"|'sha256-[^']*'`).ReplaceAllString(page.html, "")
	if bad := regexp.MustCompile(`NaN|[+-]Inf|%!|ZgotmplZ`).FindString(written); bad != "" {
		t.Errorf("the page holds %s", bad)
	}
	return page
}

// pageOf builds the page alone, which is quicker.
func pageOf(t testing.TB, dirs ...string) built {
	t.Helper()
	return build(t, report.Options{Dirs: dirs, Out: filepath.Join(t.TempDir(), "page.html")})
}

func matches(pattern, text string) []string {
	var found []string
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		found = append(found, html.UnescapeString(match[1]))
	}
	return found
}

func (b built) figures() []string { return matches(`<figure id="figure-([^"]*)"`, b.html) }

func (b built) figure(name string) string {
	_, rest, _ := strings.Cut(b.html, `<figure id="figure-`+name+`"`)
	svg, _, _ := strings.Cut(rest, "</figure>")
	return svg
}

func (b built) firstTable() string {
	table, _, _ := strings.Cut(b.html, "</table>")
	return table
}

func (b built) says(t *testing.T, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if !strings.Contains(html.UnescapeString(b.html), text) {
			t.Errorf("the page does not say %q", text)
		}
	}
}

func TestReportHasEveryFigureInOrder(t *testing.T) {
	r := testkit.Run(t, rivals)
	page := build(t, report.Options{Dirs: []string{r.Dir}})
	want := strings.Fields(`difference cached-over-time delay-over-time hit-rate-over-time delay-distribution delay-tail hop-distribution sweep-placement
		hit-rate-by-level hits-by-level cached-by-level hit-rate-by-content delay-by-content copies-by-content map-load map-hit-rate map-occupancy
		sweep-placement-hit-ratio sweep-placement-delay-ms-mean sweep-placement-delay-ms-p95 sweep-placement-mean-hops
		sweep-placement-cached-items sweep-placement-distinct-cached-items
		difference-placement-hit-ratio difference-placement-delay-ms-mean difference-placement-delay-ms-p95 difference-placement-mean-hops`)
	if !slices.Equal(page.figures(), want) || strings.Index(page.html, "<table") > strings.Index(page.html, "<figure") {
		t.Errorf("the figures are %v, want the table and then %v", page.figures(), want)
	}
	colour := figure.Styles([]string{"lce"})["lce"].Color()
	for _, name := range want {
		base := filepath.Join(r.Dir, "figures", name)
		if strings.HasPrefix(name, "difference") {
			if svg := testkit.Text(t, base+".svg"); !strings.Contains(svg, ">Difference from lce<") || !strings.Contains(svg, ">none<") {
				t.Errorf("%s does not set none against lce", name)
			}
			continue
		}
		if strings.HasPrefix(name, "sweep-placement-") && !strings.Contains(page.figure(name), `class="narrow"`) {
			t.Errorf("%s is wider than a column", name)
		}
		if !strings.HasPrefix(testkit.Text(t, base+".pdf"), "%PDF") || !strings.Contains(testkit.Text(t, base+".svg"), ">lce<") {
			t.Errorf("the files of %s are not figures of lce", name)
		}
		if !strings.HasPrefix(name, "map") && !strings.Contains(page.figure(name), fmt.Sprintf("#%02x%02x%02x", colour.R, colour.G, colour.B)) {
			t.Errorf("%s lacks the colour of lce", name)
		}
	}
	hitRate := fmt.Sprintf("%.2f", 100*(r.Runs[0].HitRatio+r.Runs[1].HitRatio+r.Runs[2].HitRatio)/3)
	if best := matches(`class="best" title="best beyond noise">([0-9.]+) <small>± `, page.html); len(best) != 3 || best[0] != hitRate {
		t.Errorf("marked are %v, want lce's hit rate of %s, its delay and its hops", best, hitRate)
	}
	if len(page.Warnings) > 0 {
		t.Errorf("a sound study has warnings: %v", page.Warnings)
	}
	page.says(t, "with clients", "with a producer", "Time (s)", "Mean delay (ms)", "Hit rate (%)")
	pdf := testkit.Text(t, filepath.Join(r.Dir, "figures", "map-load.pdf"))
	if err := report.Write(r.Dir); err != nil || testkit.Text(t, page.Path) != page.html || testkit.Text(t, filepath.Join(r.Dir, "figures", "map-load.pdf")) != pdf {
		t.Errorf("a second report differs (%v)", err)
	}
}

func TestWarnings(t *testing.T) {
	for _, c := range []struct {
		sets           []string
		headline, text string
	}{
		{[]string{"warmup=0s", "routers.capacity=200", "duration=2s"}, "Caches were not yet warm", "lengthen warmup (now 0 s)"},
		{[]string{"topology.links.bandwidth=1Mbps"}, "Links are saturated", "the busiest is r1 → r0 at 100.0%"},
		{[]string{"topology.links.loss=0.2", "clients.0.retries=0"}, "Requests failed", "satisfied requests only"},
		{[]string{"topology.links.loss=0.01"}, "Packets were lost", "dropped packets"},
		{[]string{"clients.0.lifetime=1ms", "clients.0.retries=0", "routers.capacity=0", "topology.links.delay=5s"}, "A run satisfied no request", ">–<"},
		{[]string{"clients.0.start=5999999us"}, "A run satisfied no request", "0 requests"},
		{[]string{"clients.0.rate=10/s"}, "Few requests", "fewer than 1,000"},
	} {
		page := pageOf(t, testkit.Run(t, line, c.sets...).Dir)
		if !slices.Contains(page.Warnings, c.headline) {
			t.Errorf("with %v the warnings are %v, want %q", c.sets, page.Warnings, c.headline)
		}
		page.says(t, c.text, "With one seed the noise is unknown")
	}
}

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestWarnsOfAHostThatFellBehind(t *testing.T) {
	r := testkit.Run(t, line)
	for _, keptUp := range []bool{true, false} {
		write(t, filepath.Join(r.Dir, "timing.json"), fmt.Sprintf(`{"runs": [{"id": %q, "realtime": {"kept_up": %v, "late_ms": {"p99": 41.5}, "shed_requests": 7}}]}`, r.Runs[0].ID, keptUp))
		if page := pageOf(t, r.Dir); strings.Contains(page.html, "over 41.5 ms late, and 7 requests") == keptUp {
			t.Errorf("with kept_up %v the warnings are %v", keptUp, page.Warnings)
		}
	}
}

func TestSweepOfFortyRuns(t *testing.T) {
	dir := testkit.Run(t, line+`sweep:
  routers.placement: [lce, lcd, mcd, {name: prob, p: 0.3}]
  routers.capacity: [1, 3, 10, 30, 100]
  clients.0.popularity.alpha: [0.7, 1]`, "warmup=0s", "duration=200ms").Dir
	page := pageOf(t, dir)
	page.says(t, "show 3 of the 10 settings", "no value is marked as best", "3 of the 5 choices of routers.capacity", "Cache capacity (packets)", "Zipf exponent")
	if rows, groups := strings.Count(page.firstTable(), "<tr><td"), strings.Count(page.firstTable(), "<tbody>"); rows != 40 || groups != 10 || strings.Contains(page.html, `class="best"`) {
		t.Errorf("the table has %d rows in %d groups, want 40 in 10 with no mark", rows, groups)
	}
	page = build(t, report.Options{Dirs: []string{dir}, Out: filepath.Join(t.TempDir(), "p.html"), Only: []string{"routers.capacity=3", "routers.capacity=30"}})
	if !strings.Contains(page.figure("hit-rate-over-time"), "capacity 30, alpha 0.7") || strings.Count(page.firstTable(), "<tr><td") != 16 {
		t.Error("--only does not bring out the chosen settings")
	}
}

func TestAnyKeyCanBeTheLine(t *testing.T) {
	for sweep, legend := range map[string]string{
		"routers.capacity: [5, 50]":                                   ">capacity 50<",
		"routers.eviction: [lru, fifo]":                               ">fifo<",
		"routers: [{capacity: 5}, {capacity: 9, placement: lcd}]":     "placement=lcd",
		"routers.placement: [lce, lcd], routers.eviction: [lru, lfu]": ">lcd, lfu<",
	} {
		svg := pageOf(t, testkit.Run(t, line+"sweep: {"+sweep+"}", "duration=100ms").Dir).figure("cached-over-time")
		if !strings.Contains(svg, legend) || !strings.Contains(svg, `class="narrow"`) {
			t.Errorf("a sweep of %s does not give one panel with %s", sweep, legend)
		}
	}
}

func TestTraceWithoutDuration(t *testing.T) {
	page := pageOf(t, testkit.RunFile(t, testkit.Root("examples", "trace-replay.yaml"), 1).Dir)
	if len(page.figures()) != 27 {
		t.Errorf("the figures are %v", page.figures())
	}
}

func TestAFarCeilingDoesNotStretchThePlot(t *testing.T) {
	for capacities, drawn := range map[string]bool{"[2, 5]": false, "[20, 100]": true} {
		page := pageOf(t, testkit.Run(t, line+"sweep: {routers.capacity: "+capacities+"}").Dir)
		svg := page.figure("sweep-routers-capacity-hit-ratio")
		if strings.Contains(svg, ">Endless caches (too high to show)<") == drawn || strings.Contains(svg, ">80<") != drawn {
			t.Errorf("at %s the plot has the texts %q", capacities, matches(`>([^<>]+)</text>`, svg))
		}
	}
}

func TestMaps(t *testing.T) {
	t.Run("without coordinates", func(t *testing.T) {
		edges := testkit.File(t, "net.csv", "from,to\nr0,r1\nr1,r2\n")
		pageOf(t, testkit.Run(t, line, fmt.Sprintf("topology={file: %q}", edges)).Dir).says(t, "laid out by their links", ">r1<")
	})
	t.Run("partly placed", func(t *testing.T) {
		zoo := testkit.Shared(t, "data", "topologies", "graphml", "Geant2012.graphml")
		r := testkit.Run(t, line, fmt.Sprintf("topology={file: %q}", zoo), "producers.0.at=[DE]", "clients.0.at=[UA]")
		pageOf(t, r.Dir).says(t, "Routers without coordinates (3)", ">PT<")
	})
	for at, note := range map[string]string{"{random: 3}": "that carry traffic are drawn", "all": "50 × 50 lattice"} {
		t.Run("large with clients at "+at, func(t *testing.T) {
			r := testkit.Run(t, line, "topology={grid: {rows: 60, columns: 60}}", "clients.0.at="+at, "clients.0.rate=2/s", "warmup=0s", "duration=200ms")
			page := pageOf(t, r.Dir)
			if page.says(t, note); len(page.html) > 3<<20 {
				t.Errorf("the page has %d bytes", len(page.html))
			}
		})
	}
}

// The page's size does not grow with the duration once its lines have all their points.
func TestGridExampleIsUnderFiveMegabytes(t *testing.T) {
	r := testkit.RunFile(t, testkit.Root("examples", "mapc-grid.yaml"), 1, "duration=1s", "clients.0.rate=20/s", "repeats=1")
	if size := len(pageOf(t, r.Dir).html); size > 4e6 {
		t.Errorf("the page has %d bytes", size)
	}
}

func BenchmarkGridReport(b *testing.B) {
	r := testkit.RunFile(b, testkit.Root("examples", "mapc-grid.yaml"), 1, "duration=1s")
	for b.Loop() {
		if err := report.Write(r.Dir); err != nil {
			b.Fatal(err)
		}
	}
}

// Every run pays for its report, so that of a small study must cost little.
func BenchmarkSmallReport(b *testing.B) {
	r := testkit.Run(b, line+"repeats: 2\nsweep: {routers.placement: [lce, lcd], routers.capacity: [5, 50]}")
	for b.Loop() {
		if err := report.Write(r.Dir); err != nil {
			b.Fatal(err)
		}
	}
}
