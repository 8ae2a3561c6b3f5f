package acceptance

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func sayings(t *testing.T, status int, args []string, parts ...string) testkit.Output {
	t.Helper()
	out := testkit.Controller(t, args...)
	for _, part := range parts {
		if !strings.Contains(out.Stdout+out.Stderr, part) {
			t.Errorf("%v does not say %q: %+v", args, part, out)
		}
	}
	if out.Status != status {
		t.Errorf("%v does not exit %d: %+v", args, status, out)
	}
	return out
}

func TestEveryExampleWorksWithoutACheckout(t *testing.T) {
	t.Parallel()
	paths, _ := filepath.Glob("../../examples/*.yaml")
	listed := testkit.Controller(t, "example").Stdout
	if len(paths) == 0 || strings.Count(listed, "\n") != len(paths) {
		t.Fatalf("%d examples are listed as:\n%s", len(paths), listed)
	}
	for _, path := range paths {
		name, dir := strings.TrimSuffix(filepath.Base(path), ".yaml"), t.TempDir()
		if !regexp.MustCompile(`(?m)^` + name + ` +\S.{9,}`).MatchString(listed) {
			t.Errorf("%s is not listed with a summary; begin it with a comment", name)
		}
		if text, _ := os.ReadFile(path); testkit.Controller(t, "example", name).Stdout != string(text) {
			t.Errorf("%s is not printed as it is", name)
		}
		sayings(t, 0, []string{"example", name, "--out", dir})
		// If this fails for want of a file, add its suffix to examples.go.
		sayings(t, 0, []string{"check", filepath.Join(dir, name+".yaml")})
	}
}

func TestExampleGuidesAndSparesEdits(t *testing.T) {
	sayings(t, 2, []string{"example", "grid"}, `"grid" is no example`, "grid30")
	sayings(t, 0, []string{"example", "examples/trace-replay.yaml"}, "reads trace-replay.csv")
	dir := t.TempDir()
	sayings(t, 0, []string{"example", "grid30", "--out", dir})
	sayings(t, 0, []string{"example", "grid30", "--out", dir})
	edited := filepath.Join(dir, "trace-replay.csv")
	if err := os.WriteFile(edited, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	sayings(t, 2, []string{"example", "--out", dir}, edited)
	entries, _ := os.ReadDir(dir)
	if text, _ := os.ReadFile(edited); string(text) != "mine" || len(entries) != 2 {
		t.Errorf("a refusal left %q and %d files", text, len(entries))
	}
	sayings(t, 2, []string{"example", "--out", edited}, "cannot be made")
}

func TestCommandsAreCompletedAndShowExamples(t *testing.T) {
	sayings(t, 0, []string{"__complete", "example", ""}, "mapc-grid\tMAPC against LCE")
	for _, shell := range []string{"bash", "zsh", "fish", "powershell"} {
		sayings(t, 0, []string{"completion", shell}, "__complete")
	}
	commands := regexp.MustCompile(`(?m)^(\w+)\t`).FindAllStringSubmatch(sayings(t, 0, []string{"__complete", ""}, "run\t", "version\t").Stdout, -1)
	for _, command := range commands {
		if name := command[1]; name != "help" && name != "completion" {
			sayings(t, 0, []string{name, "--help"}, "Examples:", "ndnemu "+name)
		}
	}
}
