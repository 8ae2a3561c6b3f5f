package k8s

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
)

// The override makes Compose build as the other tests have, and keeps DNS inside the containers.
const composeOverride = `
services:
  node: &test
    build: {context: ., network: none, args: {BUILDER: %q, VERSION: v9.9.9}}
    dns: [127.0.0.1]
  controller: *test
`

func TestComposeGivesTheBytesOfALocalRun(t *testing.T) {
	override := filepath.Join(t.TempDir(), "override.yaml")
	write(t, override, fmt.Sprintf(composeOverride, builder(t)))
	command := []string{"docker", "compose"}
	if exec.Command("docker", "compose", "version").Run() != nil {
		need(t, "docker-compose")
		command = []string{"docker-compose"}
	}
	command = append(command, "--project-name", session, "--file", "compose.yaml", "--file", override)
	user := shell{checkout, []string{"SCENARIOS=" + filepath.Dir(grid(t)), "SCENARIO=scenario.yaml", "NODES="}}
	compose := func(args ...string) string { return user.run(t, command[0], slices.Concat(command[1:], args)...) }
	defer compose("down", "--volumes")

	mustContain(t, compose("up", "--build", "--exit-code-from", "controller"), "hit rate")
	results := filepath.Join(unpack(t, compose("run", "--rm", "--no-deps", "-T", "controller", "pack", "/results")), "scenario")
	sameResults(t, localGrid(t), results)
	used := regexp.MustCompile(`[\d.]+:7400`).FindAllString(read(t, results, "timing.json"), -1)
	if used = slices.Compact(slices.Sorted(slices.Values(used))); len(used) != 3 {
		t.Errorf("the runs were made on %v", used)
	}
}
