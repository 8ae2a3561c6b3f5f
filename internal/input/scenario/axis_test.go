package scenario

import (
	"fmt"
	"strings"
	"testing"
)

const schemes = minimal + `routers: {capacity: 7, eviction: fifo}
sweep:
  scheme:
    - {label: Plain}
    - {label: Half, routers.placement: prob, routers.eviction: lfu}
    - {routers.strategy: multipath}
  clients.0.rate: [{label: slow, value: 1/s}, 9/s]
`

func labelsOf(study *Study, axis int) []string {
	var labels []string
	for _, run := range study.Runs {
		labels = append(labels, run.Params[axis].Label)
	}
	return labels
}

func TestCasesVaryKeysTogether(t *testing.T) {
	study := mustParse(t, schemes)
	var got []string
	for _, run := range study.Runs {
		r := run.Scenario.Routers
		got = append(got, fmt.Sprint(run.ID, " ", r.Placement.Name, " ", r.Eviction.Name, " ", r.Capacity, " ", run.Scenario.Clients[0].Rate))
	}
	wantEqual(t, "runs", got, []string{
		"001-plain-slow-seed1 lce fifo 7 1/s", "002-plain-9-s-seed1 lce fifo 7 9/s", "003-half-slow-seed1 prob lfu 7 1/s", "004-half-9-s-seed1 prob lfu 7 9/s",
		"005-strategy-multipath-slow-seed1 lce fifo 7 1/s", "006-strategy-multipath-9-s-seed1 lce fifo 7 9/s",
	})
	wantEqual(t, "params", study.Runs[2].Params, []Param{
		{"scheme", []byte(`{"routers.placement":"prob","routers.eviction":"lfu"}`), "Half", "Half"}, {"clients.0.rate", []byte(`"1/s"`), "slow", "slow"},
	})
	wantEqual(t, "swept", study.Runs[2].Scenario.Swept("routers.eviction"), true)
	checkRoundTrips(t, study)
}

func TestSetReachesIntoCasesAndLabelledValues(t *testing.T) {
	for _, sweep := range []string{
		"{net: [{label: a, topology: {line: 2}}, {label: b}]}",
		"{topology: [{label: a, topology: {line: 2}}, {label: b, topology.grid.rows: 2}]}",
		"{topology: [{label: a, value: {line: 2}}, {label: b, value: {ring: 3}}]}",
	} {
		study := mustParse(t, minimal+"sweep: "+sweep, "topology.links.queue=5")
		wantEqual(t, "labels of "+sweep, labelsOf(study, 0), []string{"a", "b"})
		for _, run := range study.Runs {
			wantEqual(t, "queue with "+run.Topology, run.Scenario.Topology.Links.Queue, 5)
		}
		checkRoundTrips(t, study)
	}
}

func TestBadCasesAreRefused(t *testing.T) {
	for sweep, words := range map[string]string{
		"{s: [{label: a}, {label: a}]}":                              `the label "a"`,
		"{s: [{label: [a]}]}":                                        "a label cannot be a list",
		"{s: [{label: a}, lce]}":                                     `a case of "s" cannot be "lce"`,
		"{s: [{label: a, routers.placment: lce}]}":                   "placement",
		"{s: [{label: a, sweep.seed: [1]}]}":                         "sweep cannot be swept",
		"{s: [{clients.0.rate: 1/s}], clients.*.rate: [2/s]}":        "both set clients.0.rate",
		"{topolgy: [{line: 2}]}":                                     "topology",
		"{routers.capacity: [{label: a, value: 1}, {label: b}]}":     "routers.capacity",
		"{routers.capacity: [{label: '', value: 1}]}":                "a label cannot be",
		"{s: [{routers.capacity: 1}], t: [{routers.capacity: 100}]}": "s and t both set",
	} {
		_, err := parse(minimal + "sweep: " + sweep)
		wantBadInput(t, err, "test.yaml:11", words)
	}
	_, err := parse(schemes, "routers.placement=lcd")
	wantBadInput(t, err, "--set routers.placement", "sweep.scheme=null")
	notes := mustParse(t, schemes, "sweep.scheme=[{routers: {placement: lcd}}]").Notes
	wantEqual(t, fmt.Sprint("a note of dropped keys among ", notes), strings.Contains(fmt.Sprint(notes), "drops its capacity, eviction"), true)
}

func TestFilesAreShownWithoutTheirFolders(t *testing.T) {
	for sweep, want := range map[string]string{
		`{topology.file: [/data/zoo/a.gml, '..\maps\b.gml']}`:             "a.gml b.gml",
		"{topology.file: [d/may/a.gml, d/june/a.gml, d/june/b.gml]}":      "may/a.gml june/a.gml b.gml",
		"{topology: [{file: [d/x.intra, d/y.intra]}, {file: d/z.gml}]}":   "file=[x.intra,y.intra] file=z.gml",
		"{clients.0.trace: [d/a.csv, {file: d/b.csv, name_column: x/y}]}": "a.csv file=b.csv,name_column=x/y",
		"{net: [{topology.file: d/a.gml}]}":                               "topology.file=a.gml",
		"{producers.0.prefix: [/a/x, /b/y]}":                              "/a/x /b/y",
	} {
		study := mustParse(t, edited("grid: {rows: 3, columns: 3}", "file: x.gml")+"sweep: "+sweep)
		wantEqual(t, sweep, strings.Join(labelsOf(study, 0), " "), want)
	}
}
