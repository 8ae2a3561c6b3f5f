package acceptance

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// checkBottleneck has two clients ask for 200 Data/s over 1 Mbps. ndnSIM 2.8 delivers 116.7 a second.
func checkBottleneck(t *testing.T, file string, senders, receivers, bottleneck [2]string) {
	const seconds = 100
	got := testkit.Run(t, fmt.Sprintf(`
duration: %ds
topology: {file: %q}
packets: {interest_size: 33B, data_overhead: 45B}
producers: [{prefix: /a, at: %s, contents: 1000000}, {prefix: /b, at: %s, contents: 1000000}]
clients:
  - {prefix: /a, at: %s, rate: 100/s, arrivals: constant, popularity: sequential, retries: 0}
  - {prefix: /b, at: %s, rate: 100/s, arrivals: constant, popularity: sequential, retries: 0}`, seconds, file, receivers[0], receivers[1], senders[0], senders[1]))
	run := got.Runs[0]
	delivered := float64(run.FromCache+run.FromProducer) / seconds
	t.Logf("%.2f Data/s delivered, %d drops", delivered, run.Drops)
	testkit.Near(t, "Data delivered a second", delivered, 116.7, 0.02*116.7)
	atBottleneck := 0.0
	for _, link := range got.Table(0, "links.csv") {
		if [2]string{link["from"], link["to"]} == bottleneck {
			atBottleneck += link.Number("drops")
		}
	}
	if run.Drops == 0 || atBottleneck != float64(run.Drops) {
		t.Errorf("%v of %d drops are on %v", atBottleneck, run.Drops, bottleneck)
	}
}

func TestBottleneckAgreesWithNdnSIM(t *testing.T) {
	t.Run("our sample", func(t *testing.T) {
		checkBottleneck(t, testkit.Root("topologies", "samples", "dumbbell.txt"),
			[2]string{"west1", "west2"}, [2]string{"east1", "east2"}, [2]string{"right", "left"})
	})
	t.Run("ndnSIM's file", func(t *testing.T) {
		checkBottleneck(t, testkit.Shared(t, "data", "topologies", "ndnsim", "topo-6-node.txt"),
			[2]string{"Src1", "Src2"}, [2]string{"Dst1", "Dst2"}, [2]string{"Rtr2", "Rtr1"})
	})
}

// One request at a time, each for a new name, takes twice the path's delay plus 1000 bytes' time on each link.
func TestEachFormatGivesItsRoundTrip(t *testing.T) {
	for _, c := range []struct {
		files, client, producer string
		hops, milliseconds      float64
	}{
		{"samples/dumbbell.txt", "west1", "east2", 3, 2*30 + 0.8 + 8 + 0.8},
		{"samples/campus.conf", "physics", "gateway", 2, 2*6 + 0.08 + 0.008},
		{"samples/alpine.gml", "Genève", "München", 2, 2*(1.121+1.214) + 2*0.0008},
		{"samples/diamond.graphml", "top", "right", 3, 2 * (2 + 3.5 + 2)}, // the long way has the lower metric
		{"samples/metro.csv", "Hill, North", "Harbour", 2, 2*1.15 + 0.008 + 0.0008},
		{"testdata/isp.cch", "11", "12", 2, 2 * 14}, // the scenario's delay
		{"testdata/weights.intra testdata/latencies.intra", "Lyon,+France1", "Le+Havre,+France3", 2, 2 * 5},
		{"testdata/waxman.brite", "0", "2", 2, 2*(1.66782+1.000692) + 0.8 + 32},
	} {
		t.Run(c.files, func(t *testing.T) {
			var paths []string
			for file := range strings.FieldsSeq(c.files) {
				folder := "topologies"
				if strings.HasPrefix(file, "testdata") {
					folder = "internal/input/graphfile"
				}
				paths = append(paths, fmt.Sprintf("%q", testkit.Root(folder, file)))
			}
			run := testkit.Run(t, fmt.Sprintf(`
duration: 1s
topology: {file: [%s], links: {delay: 7ms}}
packets: {interest_size: 50B, data_overhead: 50B}
producers: [{prefix: /p, at: [%q], contents: 100000, payload: 900B}]
clients: [{prefix: /p, at: [%q], arrivals: closed, popularity: sequential}]`, strings.Join(paths, ", "), c.producer, c.client)).Runs[0]
			testkit.Near(t, "round trip", run.DelayMillis.Mean, c.milliseconds, 1e-6)
			testkit.Near(t, "hops", run.MeanHops, c.hops+2, 0)
		})
	}
}

func TestDisconnectedGraph(t *testing.T) {
	islands := testkit.File(t, "islands.csv", "from,to\nfar1,far2\na,b\nb,c\nc,d\n")
	scenario := testkit.File(t, "scenario.yaml", fmt.Sprintf(`
duration: 1s
repeats: 8
topology: {file: %q}
producers: [{prefix: /p, at: {random: 1}, contents: 10}]
clients: [{prefix: /p, at: {random: 3}, rate: 50/s}]`, islands))
	got := testkit.RunFile(t, scenario, 1)
	for i, run := range got.Runs {
		for _, client := range got.Table(i, "clients.csv") {
			if router := client["router"]; len(router) != 1 || run.Requests == 0 || run.Failed != 0 {
				t.Errorf("%s: a client at %q, and %d of %d requests failed", run.ID, router, run.Failed, run.Requests)
			}
		}
	}
	if checked := testkit.Controller(t, "check", scenario); checked.Status != 0 || !strings.Contains(checked.Stdout, "largest") {
		t.Errorf("check does not mention the largest component: %+v", checked)
	}
	out := filepath.Join(t.TempDir(), "out")
	cutOff := testkit.Controller(t, "run", scenario, "--out", out, "--set", "clients.0.at=[far1]")
	if cutOff.Status != 2 || !strings.Contains(cutOff.Stderr, "far1") {
		t.Errorf("a client that cannot reach its producer: %+v", cutOff)
	}
}

func TestCheckSaysWhatReadingAssumed(t *testing.T) {
	file := testkit.File(t, "net.csv", "from,to,delay\nZ\xfcrich,Bern,2\nBern,Z\xfcrich,2\n")
	checked := testkit.Controller(t, "check", testkit.File(t, "scenario.yaml", fmt.Sprintf(`
duration: 1s
topology: {file: %q}
producers: [{prefix: /p, at: Bern, contents: 10}]
clients: [{prefix: /p, at: Zürich, rate: 5/s}]`, file)))
	for _, want := range []string{"Windows-1252", "read as ms", "merged"} {
		if checked.Status != 0 || !strings.Contains(checked.Stdout, want) {
			t.Errorf("no %q in %+v", want, checked)
		}
	}
}

func TestRouterNamesFromAFileStayText(t *testing.T) {
	file := testkit.File(t, "net.csv", "from,to\n<script>,=1+1\n=1+1,../x\n")
	got := testkit.Run(t, fmt.Sprintf(`
duration: 1s
topology: {file: %q}
producers: [{prefix: /p, at: ["../x"], contents: 10}]
clients: [{prefix: /p, at: ["<script>"], rate: 50/s}]`, file))
	var names []string
	for _, router := range got.Table(0, "routers.csv") {
		names = append(names, router["router"])
	}
	// The apostrophe keeps a spreadsheet from working out the sum.
	if listed := strings.Join(names, " "); listed != "<script> '=1+1 ../x" {
		t.Errorf("routers.csv lists %s", listed)
	}
}

func TestComponentAndForcedLinksInASweepAndOnNodes(t *testing.T) {
	file := testkit.File(t, "net.edgelist", "far1 far2 {'delay': 1}\na b {'delay': 7}\nb c {'delay': 9}\n")
	scenario := testkit.File(t, "scenario.yaml", fmt.Sprintf(`
duration: 1s
topology: {file: %q, component: largest}
producers: [{prefix: /p, at: c, contents: 100000}]
clients: [{prefix: /p, at: root, arrivals: closed, popularity: sequential}]
sweep: {topology.force_links.delay: [2ms, 5ms]}`, file))
	alone, spread := filepath.Join(t.TempDir(), "alone"), filepath.Join(t.TempDir(), "spread")
	for _, flags := range [][]string{{"--out", alone}, {"--out", spread, testkit.StartNodes(t, 2).Flag(), "--shards", "2"}} {
		ran := testkit.Controller(t, append([]string{"run", scenario}, flags...)...)
		if ran.Status != 0 || !strings.Contains(ran.Stderr, "read as edgelist, with 5 routers and 3 links") {
			t.Fatalf("%+v", ran)
		}
	}
	testkit.SameResults(t, alone, spread)
	runs := testkit.Read(t, spread).Runs
	testkit.Near(t, "round trip over two links of 2 ms", runs[0].DelayMillis.Mean, 8, 1e-6)
	testkit.Near(t, "round trip over two links of 5 ms", runs[1].DelayMillis.Mean, 20, 1e-6)
}

func TestASweepOverFormatsReadsTheFileInEach(t *testing.T) {
	got := testkit.Run(t, fmt.Sprintf(`
duration: 1s
topology: {file: %q}
producers: [{prefix: /p, at: b, contents: 100000}]
clients: [{prefix: /p, at: a, arrivals: closed, popularity: sequential}]
sweep: {topology.format: [csv, rocketfuel-intra]}`, testkit.File(t, "net", "a b 4\n")))
	testkit.Near(t, "round trip where 4 is a metric", got.Runs[0].DelayMillis.Mean, 2, 1e-6)
	testkit.Near(t, "round trip where 4 is a latency", got.Runs[1].DelayMillis.Mean, 8, 1e-6)
}

func TestTheSavedScenarioStatesTheFormat(t *testing.T) {
	scenario := testkit.File(t, "scenario.yaml", fmt.Sprintf(`
duration: 1s
repeats: 2
topology: {file: %q}
producers: [{prefix: /p, at: b, contents: 10}]
clients: [{prefix: /p, at: a, rate: 20/s}]
sweep: {topology.component: [all, largest]}`, testkit.File(t, "net", "graph { a -- b; c }")))
	first, second := filepath.Join(t.TempDir(), "first"), filepath.Join(t.TempDir(), "second")
	saved := filepath.Join(first, "scenario.yaml")
	// The last of these resumes a folder from its own saved scenario.
	for _, args := range [][]string{{scenario, "--out", first}, {saved, "--out", second}, {saved, "--out", first}} {
		if ran := testkit.Controller(t, append([]string{"run"}, args...)...); ran.Status != 0 {
			t.Fatalf("%v: %+v", args, ran)
		}
	}
	if text := testkit.Text(t, saved); !strings.Contains(text, "format: dot") {
		t.Errorf("the saved scenario is:\n%s", text)
	}
	testkit.SameResults(t, first, second)
}

func TestADoubtfulListOfLinksRunsWithAWarning(t *testing.T) {
	ran := testkit.Controller(t, "check", testkit.File(t, "scenario.yaml", fmt.Sprintf(`
duration: 1s
topology: {file: %q}
producers: [{prefix: /p, at: "1", contents: 10}]
clients: [{prefix: /p, at: "3", rate: 20/s}]`, testkit.File(t, "ring", "3 4\n1 2\n2 3\n4 1\n"))))
	before, warnings, _ := strings.Cut(ran.Stdout, "Warnings:")
	if ran.Status != 0 || strings.Count(warnings, "counts the rest") != 1 || strings.Contains(before, "counts the rest") {
		t.Errorf("%+v", ran)
	}
}
