package k8s

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	batch "k8s.io/api/batch/v1"
)

const gridRuns = 12

// grid is the base's scenario with all its routers and runs, but shorter. NDNEMU_TEST_DURATION=60s leaves
// it whole.
var grid = shared(func(t *testing.T) string {
	path := filepath.Join(scratch, "scenarios", "scenario.yaml")
	duration := "duration: " + cmp.Or(os.Getenv("NDNEMU_TEST_DURATION"), "5s")
	write(t, path, regexp.MustCompile(`(?m)^duration: \S+`).ReplaceAllString(read(t, shipped("base/scenario.yaml")), duration))
	return path
})

var localGrid = shared(func(t *testing.T) string {
	shell{dir: scratch}.run(t, local(t), "run", grid(t), "--out", "grid")
	return filepath.Join(scratch, "grid")
})

func gridCluster(t *testing.T) *cluster {
	root := editable(t)
	write(t, filepath.Join(root, "base/scenario.yaml"), read(t, grid(t)))
	return newCluster(t, render(t, filepath.Join(root, "base"), filepath.Join(root, "fetch")))
}

// fetch gets the results as docs/kubernetes.md says.
func (c *cluster) fetch() string {
	archive := shell{}.run(c.T, "docker", "exec", c.start(fetcher).id, "ndnemu", "pack", "/results")
	return filepath.Join(unpack(c.T, archive), "scenario")
}

func TestThreePodsGiveTheBytesOfALocalRun(t *testing.T) {
	c := gridCluster(t)
	// The Job may well start before the Service's name has any address.
	job := c.start(controller)
	eventually(t, "the controller waits", func() bool { return strings.Contains(job.logs(), "0 of 3 are ready") })
	started := c.startNodes()
	for _, node := range started {
		node.awaitProbe(node.spec.ReadinessProbe)
		node.awaitProbe(node.spec.LivenessProbe)
	}
	mustContain(t, job.succeeds(), "hit rate", "mapc")
	results := c.fetch()
	mustContain(t, read(t, results, "report.html"), "<svg")
	sameResults(t, localGrid(t), results)
	for _, node := range started {
		mustContain(t, read(t, results, "timing.json"), node.address+":7400")
		mustContain(t, node.logs(), "shards=2 tls=true")
	}
	docker(t, "stop", "--time=30", started[0].id)
	started[0].succeeds()
}

func TestRunsOutliveAKilledPodAndACutOffPod(t *testing.T) {
	c := gridCluster(t)
	started := c.startNodes()
	job, killed, cutOff := c.start(controller), started[0], started[1]
	for _, node := range []*pod{killed, cutOff} {
		eventually(t, "a run is under way", func() bool {
			return regexp.MustCompile(`(?m)^ndnemu_runs_active [1-9]`).MatchString(node.get("metrics", "/metrics"))
		})
	}
	kill := exec.Command("docker", "kill", killed.id)
	check(t, kill.Start())
	docker(t, "network", "disconnect", c.network, cutOff.id)
	check(t, kill.Wait())
	mustContain(t, job.succeeds(), "lost node "+killed.address+":7400", "lost node "+cutOff.address+":7400", "repeating run")
	sameResults(t, localGrid(t), c.fetch())
}

func TestARestartedJobCarriesOn(t *testing.T) {
	c := gridCluster(t)
	c.startNodes()
	job := c.start(controller)
	finished := func() []string {
		paths, _ := filepath.Glob(filepath.Join(c.claims["ndnemu-results"], "scenario/runs/*/summary.json"))
		return paths
	}
	eventually(t, "a run is finished", func() bool { return len(finished()) > 0 })
	docker(t, "kill", job.id)
	docker(t, "wait", job.id)
	kept := finished()
	if len(kept) == gridRuns {
		t.Fatal("the kill came after the last run")
	}
	before, err := os.Stat(kept[0])
	check(t, err)
	mustContain(t, c.start(controller).succeeds(), fmt.Sprintf("%d of %d runs are finished already", len(kept), gridRuns))
	if after, err := os.Stat(kept[0]); err != nil || !after.ModTime().Equal(before.ModTime()) {
		t.Errorf("a finished run was made again (%v)", err)
	}
	sameResults(t, localGrid(t), c.fetch())
}

// A trace also needs /tmp in every pod. Pyroscope is not started, which must not harm the runs.
func TestPodsMeetInConsulAndReplayATrace(t *testing.T) {
	label(t)
	root := rootFS{}
	root.addProgram(t, "consul")
	scenario := filepath.Join(checkout, "examples/trace-replay.yaml")
	edited := editable(t)
	edit(t, filepath.Join(edited, "components/pyroscope/kustomization.yaml"), "wait=3m", "wait=1s")
	dir := customized(t, edited, map[string]string{"scenario.yaml": read(t, scenario), "trace-replay.csv": read(t, checkout, "examples/trace-replay.csv")})
	c := newCluster(t, render(t, dir, shipped("fetch")))
	c.images[c.pods()[consul].Spec.Containers[0].Image] = root.importAs(t, "consul", "PATH=/bin")

	job := c.start(controller)
	started := c.startNodes()
	agent := c.start(consul)
	agent.awaitProbe(agent.spec.ReadinessProbe)
	said := job.succeeds()
	for _, node := range started {
		mustContain(t, agent.get("http", "/v1/catalog/service/ndnemu-node"), node.address)
		mustContain(t, said, node.address+":7400")
	}
	want := t.TempDir()
	shell{}.run(t, local(t), "run", scenario, "--out", want)
	sameResults(t, want, c.fetch())
}

// endsTheJob waits for a controller's end, and reports whether the Job's rules would then stop retrying.
func (p *pod) endsTheJob() bool {
	status := docker(p.T, "wait", p.id)
	return slices.ContainsFunc(named[*batch.Job](p.T, p.manifests, controller).Spec.PodFailurePolicy.Rules, func(rule batch.PodFailurePolicyRule) bool {
		return rule.Action == batch.PodFailurePolicyActionFailJob && slices.ContainsFunc(rule.OnExitCodes.Values, func(value int32) bool { return number(value) == status })
	})
}

func TestTheJobIsRetriedAfterACrashAndNotAfterBadInput(t *testing.T) {
	job := gridCluster(t).start(controller)
	eventually(t, "the controller waits", func() bool { return strings.Contains(job.logs(), "0 of 3 are ready") })
	// On this signal Go's runtime ends the program as it does after a fatal error.
	docker(t, "kill", "--signal=ABRT", job.id)
	if job.endsTheJob() || docker(t, "wait", job.id) != "2" {
		t.Error("a crash ends the Job, or there was none")
	}
	t.Run("bad", func(t *testing.T) {
		root := editable(t)
		write(t, filepath.Join(root, "base/scenario.yaml"), "duration: soon")
		if !newCluster(t, render(t, filepath.Join(root, "base"))).start(controller).endsTheJob() {
			t.Error("bad input is tried again")
		}
	})
}
