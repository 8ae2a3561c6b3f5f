package report_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const schemes = line + `repeats: 3
sweep:
  routers.capacity: [5, 50]
  placement: [{label: Plain}, {label: =Down, routers.placement: lcd}, {label: "5", routers.eviction: lfu}]
`

func readCSV(t *testing.T, path ...string) []testkit.Row {
	t.Helper()
	var rows []testkit.Row
	err := results.ScanTable(t.Context(), filepath.Join(path...), "", func(cells *results.Row) {
		rows = append(rows, testkit.Row{})
		for i, column := range cells.Columns() {
			rows[len(rows)-1][column] = cells.Raw(i)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestBaselineComparesLikeWithLike(t *testing.T) {
	runs := testkit.Run(t, schemes, "warmup=0s", "duration=300ms").Runs
	points, hitRate := results.Points(runs), []*metrics.Metric{metrics.HitRatio}
	for label, baselines := range map[string][]int{
		"": {0, 0, 0, 3, 3, 3}, "=Down": {1, 1, 1, 4, 4, 4}, "placement=5": {2, 2, 2, 5, 5, 5}, "50": {3, 4, 5, 3, 4, 5}, "capacity=5": {0, 1, 2, 0, 1, 2},
	} {
		compared, err := report.Compare(runs, label)
		if err != nil {
			t.Fatal(err)
		}
		for i, row := range compared.Rows(hitRate, "") {
			want := points[i].Estimate(metrics.HitRatio).Mean - points[baselines[i]].Estimate(metrics.HitRatio).Mean
			testkit.Near(t, "the difference of "+row.Run.ID+" from "+label, row.Values[0].Difference.Mean, want, 1e-9)
		}
	}
	for label, want := range map[string]string{"5": "placement=5 or routers.capacity=5", "lcd": `"Plain", "=Down" and "5" (placement), or of "5" and "50"`} {
		if _, err := report.Compare(runs, label); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the baseline %s gives %v, want %s", label, err, want)
		}
	}
	// The study was interrupted before the baseline's runs at the second capacity.
	unfinished, _ := report.Compare(runs[:15], "placement=5")
	if rows := unfinished.Rows(hitRate, ""); !rows[0].Differs || rows[3].Values[0].Difference.Count != 0 || !strings.Contains(unfinished.Caveats(), "has no run") {
		t.Errorf("an unfinished study has %+v", rows)
	}
}

func TestCommandsShowTheDifference(t *testing.T) {
	path, out := testkit.File(t, "s.yaml", schemes), filepath.Join(t.TempDir(), "out")
	if got := testkit.Controller(t, "run", path, "--out", out, "--baseline", "plain"); got.Status != 2 || !strings.Contains(got.Stderr, `"Plain"`) {
		t.Errorf("a wrong baseline gives %+v", got)
	}
	if _, err := os.Stat(out); err == nil {
		t.Error("a wrong baseline left a folder")
	}
	got := testkit.Controller(t, "run", path, "--out", out, "--baseline", "=Down", "--set", "warmup=0s", "--set", "duration=300ms",
		"--set", "clients.1={name: <b>, at: r1, rate: 50/s}")
	runs := testkit.Read(t, out).Runs
	var sum, squares float64
	for seed := range 3 {
		difference := runs[9+seed].HitRatio - runs[12+seed].HitRatio
		sum, squares = sum+difference, squares+difference*difference
	}
	// Student's t for 95% with two degrees of freedom is 4.302653.
	mean, margin := sum/3, 4.302653*math.Sqrt((squares-sum*sum/3)/2/3)
	rows := readCSV(t, out, "comparison.csv")
	row := rows[slices.IndexFunc(rows, func(r testkit.Row) bool {
		return r["routers.capacity"] == "50" && r["sweep_placement"] == "Plain" && r["metric"] == "hit_ratio"
	})]
	testkit.Near(t, "the difference", row.Number("difference"), mean, 1e-12)
	testkit.Near(t, "its interval", row.Number("interval"), margin, 1e-6)
	if row["baseline"] != "'=Down" || (row["significant"] == "true") != (math.Abs(mean) > margin) {
		t.Errorf("the row is %v", row)
	}
	shown := fmt.Sprintf("%+.2f ± %.2f", 100*mean, 100*margin)
	for _, want := range []string{"Difference from =Down with the same capacity", shown, "By client group", "\n<b> "} {
		if !strings.Contains(got.Stdout, want) {
			t.Errorf("%q is missing from\n%s", want, got.Stdout)
		}
	}
	built{html: testkit.Text(t, filepath.Join(out, "report.html"))}.says(t, shown[1:], "difference from =Down with the same capacity", "By client group")
}

func TestAFolderKeepsItsBaseline(t *testing.T) {
	path, out := testkit.File(t, "s.yaml", line+"sweep: {routers.placement: [lce, lcd, none]}"), filepath.Join(t.TempDir(), "out")
	elsewhere := t.TempDir()
	for _, step := range []struct {
		args         []string
		dir          string
		want, output string
	}{
		{[]string{"run", path, "--out", out, "--baseline", "lcd"}, out, "lcd", "Difference from lcd"},
		{[]string{"run", path, "--out", out, "--set", "repeats=2"}, out, "lcd", "Difference from lcd"},
		{[]string{"report", out, "--out", elsewhere, "--baseline", "none"}, elsewhere, "none", ""},
		{[]string{"report", out, "--out", elsewhere, "--only", "routers.placement=lce", "--only", "routers.placement=none"}, elsewhere, "lce", "The baseline has changed"},
		{[]string{"report", out}, out, "lcd", ""},
		{[]string{"run", path, "--out", out, "--overwrite"}, out, "lce", "Difference from lce"},
	} {
		got := testkit.Controller(t, step.args...)
		if got.Status != 0 || !strings.Contains(got.Stdout+got.Stderr, step.output) {
			t.Fatalf("%v gives %+v, want %q", step.args, got, step.output)
		}
		if baseline := readCSV(t, step.dir, "comparison.csv")[0]["baseline"]; baseline != step.want {
			t.Errorf("after %v the baseline is %s, want %s", step.args, baseline, step.want)
		}
	}
}

func TestAFolderCanBeTheBaseline(t *testing.T) {
	out, folders := t.TempDir(), t.TempDir()
	var dirs []string
	for _, placement := range []string{"lce", "lcd"} {
		dir := filepath.Join(folders, "with-"+placement)
		if err := os.Rename(testkit.Run(t, line, "routers.placement="+placement).Dir, dir); err != nil {
			t.Fatal(err)
		}
		dirs = append(dirs, dir)
	}
	build(t, report.Options{Dirs: dirs, Out: out, Baseline: "with-lcd"})
	if row := readCSV(t, out, "comparison.csv")[0]; row["folder"] != "with-lce" || row["baseline"] != "lcd" {
		t.Errorf("the first row is %v", row)
	}
}
