package k8s

import (
	"errors"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// programs is an image with nothing but the two programs, which is quicker to make than the real one.
var programs = shared(func(t *testing.T) string {
	label(t)
	dir := t.TempDir()
	shell{checkout, []string{"CGO_ENABLED=0"}}.run(t, "go", "build", "-pgo=off", "-o", dir, "./cmd/ndnemu", "./cmd/ndnemu-node")
	root := rootFS{"/bin/ndnemu": filepath.Join(dir, "ndnemu"), "/bin/ndnemu-node": filepath.Join(dir, "ndnemu-node")}
	root.addTree(t, "/cases", "testdata", func(string) bool { return true })
	return root.importAs(t, "programs", "PATH=/bin")
})

// limited gives the start of a `docker run` with so much memory and no swap.
func limited(t *testing.T, memory string, options ...string) []string {
	t.Helper()
	return append(append([]string{"run", "--label", label(t), "--memory", memory, "--memory-swap", memory}, options...), programs(t))
}

// mustEnd runs ndnemu in a container, and gives all that it printed. The kernel's kill would be status 137.
func mustEnd(t *testing.T, status int, container []string, args ...string) string {
	t.Helper()
	command := exec.Command("docker", append(append(container, "ndnemu"), args...)...)
	out, err := command.CombinedOutput()
	if exited := new(exec.ExitError); !errors.As(err, &exited) {
		check(t, err)
	}
	if got := command.ProcessState.ExitCode(); got != status {
		t.Fatalf("ndnemu %v ended with %d, not %d:\n%s", args, got, status, out)
	}
	return string(out)
}

func TestManyLargeRunsTakeTurnsInOneGibibyte(t *testing.T) {
	container := limited(t, "1g", "--rm", "--network=none", "--env", "GOMAXPROCS=32")
	mustContain(t, mustEnd(t, 0, container, "run", "/cases/many-large-runs.yaml", "--out", "/tmp/out"), "Means of 32 seeds")
}

func TestAnEndlessQueueIsForeseenAndStopped(t *testing.T) {
	container := limited(t, "512m", "--rm", "--network=none")
	mustContain(t, mustEnd(t, 0, container, "check", "/cases/endless-queue.yaml"), "is overloaded", "does not fit in the 512 MiB that the container allows")
	mustContain(t, mustEnd(t, 1, container, "run", "/cases/endless-queue.yaml", "--out", "/tmp/out"), "out of memory", "packets on links and in their queues")
}

func TestARunTooLargeForEveryNodeKillsNone(t *testing.T) {
	network := session + "-memory"
	docker(t, "network", "create", "--internal", "--label", label(t), network)
	var nodes []string
	for _, name := range []string{"-a", "-b", "-c"} {
		node := network + name
		docker(t, append(limited(t, "150m", "--detach", "--network", network, "--name", node), "ndnemu-node", "--listen", "0.0.0.0:7400", "--insecure")...)
		nodes = append(nodes, node)
	}
	out := t.TempDir()
	printed := mustEnd(t, 1, limited(t, "150m", "--rm", "--network", network, "--volume", out+":/out"),
		"run", "/cases/one-run-too-large.yaml", "--out", "/out", "--insecure", "--nodes", strings.Join(nodes, ":7400,")+":7400")
	mustContain(t, printed, "the results lack 1 of 5 runs", "out of memory", "150 MiB that the container allows", "Data packets in stores")
	mustContain(t, read(t, out, "summary.csv"), "002-1-s", "003-2-s", "004-3-s", "005-4-s")
	mustContain(t, read(t, out, "report.html"), "Runs were given up")
	for _, node := range nodes {
		if state := docker(t, "inspect", "--format", "{{.State.Running}} {{.State.OOMKilled}}", node); state != "true false" {
			t.Errorf("running and killed for memory are %s for %s", state, node)
		}
	}
	docker(t, append([]string{"rm", "--force"}, nodes...)...)
}
