package report_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func refused(t *testing.T, want string, options report.Options) {
	t.Helper()
	if _, err := report.Build(t.Context(), options); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want bad input with %q", err, want)
	}
}

func TestCommandComparesFolders(t *testing.T) {
	small, large := testkit.Run(t, line, "repeats=3").Dir, testkit.Run(t, line, "repeats=3", "routers.capacity=60").Dir
	if got := testkit.Controller(t, "report", small, large); got.Status != 2 || !strings.Contains(got.Stderr, "--out") {
		t.Errorf("without --out: %+v", got)
	}
	out := filepath.Join(t.TempDir(), "new", "both")
	got := testkit.Controller(t, "report", small, large, "--out", out)
	if got.Status != 0 || strings.TrimSpace(got.Stdout) != filepath.Join(out, "report.html") {
		t.Fatalf("%+v", got)
	}
	page := built{html: testkit.Text(t, filepath.Join(out, "report.html"))}
	page.says(t, "they differ under routers.", ">"+filepath.Base(large)+`</td><td class="best"`)
	merged := readCSV(t, out, "summary.csv")
	if len(merged) != 6 || merged[5]["folder"] != filepath.Base(large) || merged[5].Number("hit_ratio") != testkit.Read(t, large).Runs[2].HitRatio ||
		len(readCSV(t, out, "groups.csv")) != 6 {
		t.Errorf("the merged table is %v", merged)
	}
	if _, err := os.Stat(filepath.Join(small, "report.html")); err == nil {
		t.Error("the comparison wrote into a result folder")
	}
}

func TestFoldersKeepPoliciesAsLines(t *testing.T) {
	page := pageOf(t, testkit.Run(t, line).Dir, testkit.Run(t, line, "routers.placement=lcd").Dir)
	if svg := page.figure("cached-over-time"); !strings.Contains(svg, ">lce<") || !strings.Contains(svg, ">lcd<") || len(page.Warnings) > 0 {
		t.Errorf("folders that differ in policy alone are not its lines, or warn: %v", page.Warnings)
	}
	page = pageOf(t, testkit.Run(t, rivals).Dir, testkit.Run(t, rivals, "routers.capacity=5").Dir)
	if strings.Count(page.figure("cached-over-time"), ">lce<") != 1 || !slices.Contains(page.figures(), "sweep-folder") {
		t.Error("folders that each compare policies do not share their lines")
	}
}

func TestOtherFilesAreKept(t *testing.T) {
	dirs := []string{testkit.Run(t, rivals, "duration=100ms").Dir}
	for _, name := range []string{"report.html", "figures/map-load.pdf", "comparison.csv"} {
		out := t.TempDir()
		write(t, filepath.Join(out, name), "mine")
		refused(t, "--overwrite", report.Options{Dirs: dirs, Out: out})
		if entries, _ := os.ReadDir(out); len(entries) != 1 || testkit.Text(t, filepath.Join(out, name)) != "mine" {
			t.Errorf("a refusal over %s changed the folder", name)
		}
		build(t, report.Options{Dirs: dirs, Out: out, Overwrite: true})
	}
	other := testkit.Run(t, line).Dir
	refused(t, "is a result folder", report.Options{Dirs: dirs, Out: other})
	own := testkit.Text(t, filepath.Join(other, "summary.csv"))
	build(t, report.Options{Dirs: []string{dirs[0], other}, Out: other, Overwrite: true})
	if testkit.Text(t, filepath.Join(other, "summary.csv")) != own || len(readCSV(t, other, "merged-summary.csv")) != 7 {
		t.Error("a merged table must stand beside a result folder's own")
	}
	refused(t, "cannot be made", report.Options{Dirs: dirs, Out: testkit.File(t, "notes.txt", "mine")})
	refused(t, "not from an earlier report", report.Options{Dirs: dirs, Out: testkit.File(t, "index.html", "mine")})

	out := t.TempDir()
	write(t, filepath.Join(out, "figures", "mine.svg"), "mine")
	build(t, report.Options{Dirs: dirs, Out: out})
	build(t, report.Options{Dirs: []string{other}, Out: out})
	if _, err := os.Stat(filepath.Join(out, "figures", "sweep-placement.svg")); err == nil || testkit.Text(t, filepath.Join(out, "figures", "mine.svg")) != "mine" {
		t.Error("a new report must remove the old one's figures, and no others")
	}
}

func TestBadChoicesAreExplained(t *testing.T) {
	dirs := []string{testkit.Run(t, rivals, "duration=100ms").Dir}
	refused(t, "has no summary.json", report.Options{Dirs: []string{t.TempDir()}})
	refused(t, "named twice", report.Options{Dirs: []string{dirs[0], dirs[0] + "/."}, Out: t.TempDir()})
	refused(t, "not a swept key", report.Options{Dirs: dirs, Only: []string{"capacity=1"}})
	refused(t, "lce and none", report.Options{Dirs: dirs, Only: []string{"routers.placement=lcd"}})
}

func TestDamageIsNamedAndKeepsTheOldReport(t *testing.T) {
	r := testkit.Run(t, line)
	options := report.Options{Dirs: []string{r.Dir}}
	before := build(t, options)
	for _, name := range strings.Fields("timeseries.csv delays.csv hops.csv levels.csv contents.csv routers.csv links.csv") {
		path := r.RunFile(r.Runs[0].ID, name)
		whole := testkit.Text(t, path)
		header, rows, _ := strings.Cut(whole, "\n")
		for text, want := range map[string]string{
			"": ": is empty", "a,b\n": ":1: has no column", header + "\n1\n": ":2: wrong number",
			header + "\n" + strings.NewReplacer("3", "x", "4", "x", "5", "x", "6", "x", "7", "x", "8", "x", "9", "x").Replace(rows): ":",
		} {
			write(t, path, text)
			refused(t, name+want, options)
		}
		os.Remove(path)
		refused(t, name+": is missing", options)
		write(t, path, whole)
	}
	write(t, filepath.Join(r.Dir, "summary.json"), `{"version": 1, "runs": []}`)
	refused(t, "no finished run", options)
	if testkit.Text(t, before.Path) != before.html {
		t.Error("a failed report changed the old one")
	}
}
