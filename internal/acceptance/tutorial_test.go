package acceptance

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// tutorialFile matches a code block whose first line is a comment with a file's name.
var tutorialFile = regexp.MustCompile("(?s)```(?:go|yaml)\n(?://|#) (\\S+)\n(.*?)```")

func TestTutorialWorksFromAModuleOfItsOwn(t *testing.T) { followTutorial(t, testkit.Root()) }

func TestTutorialOfTheReleaseWorksWithTodaysCode(t *testing.T) {
	t.Parallel()
	followTutorial(t, testkit.ReleaseSource(t))
}

// followTutorial builds the page of some source tree against this checkout.
func followTutorial(t *testing.T, source string) {
	dir := t.TempDir()
	page := strings.ReplaceAll(testkit.Text(t, filepath.Join(source, "docs", "add-a-policy.md")), "\r\n", "\n")
	// The checkout's requirements stand in for `go mod tidy`, which would need the network.
	files := map[string]string{"go.mod": testkit.Text(t, testkit.Root("go.mod")), "go.sum": testkit.Text(t, testkit.Root("go.sum"))}
	blocks := tutorialFile.FindAllStringSubmatch(page, -1)
	if want := strings.Count(page, "```go") + strings.Count(page, "```yaml"); len(blocks) != want {
		t.Fatalf("%d of the page's %d code blocks name their file", len(blocks), want)
	}
	for _, block := range blocks {
		files[block[1]] = block[2]
	}
	_, hasChapterTwo := files["load.yaml"]
	if hasChapterTwo {
		// These build outside their packages only if they use exported names alone.
		for own, file := range map[string]string{"caching": "mpc.go", "forwarding": "neighboursearch.go"} {
			files["shipped/"+own+"/"+file] = strings.Replace(testkit.Text(t, testkit.Root(own, file)), "package "+own, "package shipped\nimport . \"github.com/ndnemu/ndnemu/"+own+"\"", 1)
		}
	}
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run := func(program string, args ...string) string {
		t.Helper()
		command := exec.CommandContext(t.Context(), program, args...)
		command.Dir, command.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
		got := testkit.Finish(t, command)
		if got.Status != 0 {
			t.Fatalf("%s %v exits %d:\n%s", program, args, got.Status, got.Stderr)
		}
		return got.Stdout
	}
	const module = "github.com/ndnemu/ndnemu"
	program := filepath.Join(dir, "mylab.exe")
	run("go", "mod", "edit", "-module=mylab", "-require="+module+"@v0.0.0", "-replace="+module+"="+testkit.Root())
	run("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", program, ".")

	listed := run(program, "policies")
	for _, want := range []string{"spaced", "links between two copies", "clock"} {
		if !strings.Contains(listed, want) {
			t.Errorf("`policies` does not list %q:\n%s", want, listed)
		}
	}
	run(program, "run", "compare.yaml", "--out", "one", "--shards", "1")
	run(program, "run", "compare.yaml", "--out", "three", "--shards", "3")
	testkit.SameResults(t, filepath.Join(dir, "one"), filepath.Join(dir, "three"))

	nodeProgram := filepath.Join(dir, "mylab-node.exe")
	run("go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", nodeProgram, "./node")
	var nodes testkit.Nodes
	for range 2 {
		nodes = append(nodes, testkit.StartNode(t, exec.Command(nodeProgram, "--listen", "127.0.0.1:0")))
	}
	run(program, "run", "compare.yaml", "--out", "nodes", nodes.Flag())
	testkit.SameResults(t, filepath.Join(dir, "one"), filepath.Join(dir, "nodes"))

	run(program, "run", "compare.yaml", "--out", "bytes", "--set", "routers.capacity=50KiB", "--set", "duration=5s", "--set", "producers.0.payload={name: pareto, min: 300B, shape: 1.5}")

	if hasChapterTwo {
		run("go", "build", "./shipped/...")
		run("go", "test", "-vet=off", "-ldflags=-s -w", "./policies")
		printed := run(program, "run", "load.yaml", "--out", "load")
		run(program, "run", "load.yaml", "--out", "load-nodes", nodes.Flag(), "--split")
		testkit.SameResults(t, filepath.Join(dir, "load"), filepath.Join(dir, "load-nodes"))
		checkChapterTwo(t, filepath.Join(dir, "load"), printed)
	}

	got := testkit.Read(t, filepath.Join(dir, "one"))
	if fifo, clock := got.Runs[0], got.Runs[1]; clock.HitRatio <= fifo.HitRatio {
		t.Errorf("clock hits %.3f, no more than FIFO's %.3f", clock.HitRatio, fifo.HitRatio)
	}
	var held []string
	for _, router := range got.Table(2, "routers.csv") {
		held = append(held, router["cached_items"])
	}
	if picture := strings.Join(held, " "); picture != "50 0 0 50 0 0" {
		t.Errorf("spaced with a gap of 3 fills the routers with %s", picture)
	}
}

func checkChapterTwo(t *testing.T, dir, printed string) {
	runs := testkit.Read(t, dir).Runs
	if random, aware := runs[0], runs[1]; aware.DelayMillis.Mean > random.DelayMillis.Mean/3 || aware.Counters["detours"] == 0 {
		t.Errorf("least-loaded takes %.1f ms with %v, and random %.1f ms", aware.DelayMillis.Mean, aware.Counters, random.DelayMillis.Mean)
	}
	// This program has never heard of the strategy.
	for _, name := range []string{"report.html", "comparison.csv"} {
		if err := os.Remove(filepath.Join(dir, name)); err != nil {
			t.Fatal(err)
		}
	}
	if got := testkit.Controller(t, "report", dir); got.Status != 0 {
		t.Fatal(got.Stderr)
	}
	for name, want := range map[string]string{"report.html": "detours", "comparison.csv": "counters_detours", "summary.csv": ",counters_detours\n"} {
		if !strings.Contains(testkit.Text(t, filepath.Join(dir, name)), want) {
			t.Errorf("%s lacks %q", name, want)
		}
	}
	if !strings.Contains(printed, "detours") || !strings.Contains(printed, "messages") {
		t.Errorf("the terminal lacks the counter or the overhead:\n%s", printed)
	}
}
