package k8s

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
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

func TestComposeOutlivesANodeAndGivesTheBytesOfALocalRun(t *testing.T) {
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

	compose("build")
	compose("up", "--detach", "node")
	started := strings.Fields(compose("ps", "-q", "node"))
	if len(started) != 3 {
		t.Fatalf("the nodes are %v", started)
	}
	job := exec.CommandContext(t.Context(), command[0], slices.Concat(command[1:], []string{"run", "--rm", "-T", "controller"})...)
	log, err := os.Create(filepath.Join(t.TempDir(), "log"))
	check(t, err)
	defer log.Close()
	job.Dir, job.Env, job.Stdout, job.Stderr = user.dir, append(os.Environ(), user.env...), log, log
	check(t, job.Start())
	volume := docker(t, "volume", "inspect", "--format", "{{.Mountpoint}}", session+"_results")
	eventually(t, "a run is finished", func() bool {
		finished, _ := filepath.Glob(filepath.Join(volume, "scenario/runs/*"))
		return len(finished) > 0
	})
	docker(t, "kill", started[0])
	if err := job.Wait(); err != nil {
		t.Fatalf("%v\n%s", err, read(t, log.Name()))
	}
	mustContain(t, read(t, log.Name()), "lost node", "hit rate")
	results := filepath.Join(unpack(t, compose("run", "--rm", "--no-deps", "-T", "controller", "pack", "/results")), "scenario")
	sameResults(t, localGrid(t), results)
	used := regexp.MustCompile(`[\d.]+:7400`).FindAllString(read(t, results, "timing.json"), -1)
	if used = slices.Compact(slices.Sorted(slices.Values(used))); len(used) < 2 {
		t.Errorf("the runs were made on %v", used)
	}
}
