// Package release holds today's program against the latest release, which it builds from git.
package release

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestMain(m *testing.M) { testkit.Main(m) }

type release struct{ source, program string }

func TestLatestRelease(t *testing.T) {
	r := release{source: testkit.ReleaseSource(t), program: filepath.Join(t.TempDir(), "ndnemu")}
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-ldflags=-s -w", "-o", filepath.Dir(r.program), "./cmd/ndnemu", "./cmd/ndnemu-node")
	build.Dir = r.source
	succeed(t, build)

	t.Run("keeps its commands and flags", func(t *testing.T) {
		keepsFlags(t, r.program, "controller")
		keepsFlags(t, r.program+"-node", "node")
	})
	t.Run("folders are not resumed", r.foldersAreNotResumed)
	examples, _ := filepath.Glob(filepath.Join(r.source, "examples", "*.yaml"))
	if len(examples) < 10 {
		t.Fatalf("the release has only the examples %q", examples)
	}
	for _, example := range examples {
		t.Run(filepath.Base(example), func(t *testing.T) { r.keepsResults(t, example) })
	}
}

func succeed(t *testing.T, command *exec.Cmd) testkit.Output {
	t.Helper()
	got := testkit.Finish(t, command)
	if got.Status != 0 {
		t.Fatalf("%q exits %d:\n%s", command.Args, got.Status, got.Stderr)
	}
	return got
}

var (
	flagInHelp    = regexp.MustCompile(`(?m)^ +((?:-\w, )?--[\w-]+)`)
	commandInHelp = regexp.MustCompile(`(?m)^  ([a-z-]+)  `)
)

func keepsFlags(t *testing.T, released, today string, command ...string) {
	args := append(slices.Clone(command), "--help")
	before, now := succeed(t, exec.Command(released, args...)).Stdout, succeed(t, testkit.Command(t, today, args...)).Stdout
	flags := flagInHelp.FindAllStringSubmatch(before, -1)
	for _, flag := range flags {
		if !strings.Contains(now, flag[1]+" ") {
			t.Errorf("%s %s has lost %s", today, command, flag[1])
		}
	}
	if len(flags) == 0 {
		t.Errorf("no flag was found in\n%s", before)
	}
	_, listed, _ := strings.Cut(before, "Available Commands:")
	for _, sub := range commandInHelp.FindAllStringSubmatch(listed, -1) {
		if !strings.Contains(now, sub[0]) {
			t.Errorf("%s %s has lost the command %s", today, command, sub[1])
		}
		keepsFlags(t, released, today, append(slices.Clone(command), sub[1])...)
	}
}

// keepsResults has the release make a folder from a short form of an example. Today's program must open
// it, and its scenario must give every file, field and column again.
func (r release) keepsResults(t *testing.T, example string) {
	succeed(t, testkit.Command(t, "controller", "check", example, "--set", "repeats=1"))
	before, now := t.TempDir(), t.TempDir()
	succeed(t, exec.Command(r.program, slices.Concat([]string{"run", example, "--out", before}, shortened(t, example))...))
	succeed(t, testkit.Command(t, "controller", "report", before))
	succeed(t, testkit.Command(t, "controller", "run", filepath.Join(before, "scenario.yaml"), "--out", now))
	err := filepath.WalkDir(before, func(path string, entry os.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		name, _ := filepath.Rel(before, path)
		old, today := testkit.Text(t, path), testkit.Text(t, filepath.Join(now, name))
		switch filepath.Ext(path) {
		case ".csv":
			if header, _, _ := strings.Cut(old, "\n"); !strings.HasPrefix(today, header) {
				t.Errorf("%s no longer starts with %s", name, header)
			}
		case ".json":
			kept := fields(t, today)
			for field := range fields(t, old) {
				if !kept[field] {
					t.Errorf("%s has lost %s", name, field)
				}
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

// shortened gives the flags for one seed and some hundreds of requests.
func shortened(t *testing.T, example string) []string {
	flags := []string{"--set", "repeats=1", "--set", "metrics.request_log=true"}
	if first := testkit.Prepare(t, example, "repeats=1").First; !first.Scenario.Endless() {
		short := first.ExpectedTime(scenario.Length{Requests: 300}).String()
		flags = append(flags, "--set", "warmup="+short, "--set", "duration="+short, "--set", "sample_every="+short)
	}
	return flags
}

// fields gives the dotted paths of the members of a JSON text.
func fields(t *testing.T, text string) map[string]bool {
	var root any
	if err := json.Unmarshal([]byte(text), &root); err != nil {
		t.Fatal(err)
	}
	paths := map[string]bool{}
	var walk func(path string, value any)
	walk = func(path string, value any) {
		paths[path] = true
		object, _ := value.(map[string]any)
		for key, member := range object {
			walk(path+"."+key, member)
		}
		list, _ := value.([]any)
		for _, item := range list {
			walk(path, item)
		}
	}
	walk("", root)
	return paths
}

func (r release) foldersAreNotResumed(t *testing.T) {
	path := testkit.File(t, "line.yaml", "{repeats: 2, duration: 1s, topology: {line: 2}, producers: {prefix: /v, at: r1, contents: 9}, clients: {at: r0, rate: 9/s}}")
	inItsFolder := func(command *exec.Cmd) *exec.Cmd { command.Dir = filepath.Dir(path); return command }
	succeed(t, inItsFolder(exec.Command(r.program, "run", path)))
	dir := filepath.Join(filepath.Dir(path), "results", "line")
	if err := os.RemoveAll(filepath.Join(dir, "runs", "002-seed2")); err != nil {
		t.Fatal(err)
	}
	refused := testkit.Controller(t, "run", path, "--out", dir)
	if refused.Status != 2 || !strings.Contains(refused.Stderr, "corrections") || !strings.Contains(refused.Stderr, "--overwrite") {
		t.Errorf("resuming gives %+v", refused)
	}
	if beside := succeed(t, inItsFolder(testkit.Command(t, "controller", "run", path))); !strings.Contains(beside.Stderr, "corrections") || !strings.Contains(beside.Stderr, "line-2") {
		t.Errorf("without --out, the command says %s", beside.Stderr)
	}
	if runs, _ := os.ReadDir(filepath.Join(dir, "runs")); len(runs) != 1 {
		t.Errorf("the release's folder now has %d runs", len(runs))
	}
	succeed(t, testkit.Command(t, "controller", "run", path, "--out", dir, "--overwrite"))
	succeed(t, testkit.Command(t, "controller", "run", path, "--out", dir))
}
