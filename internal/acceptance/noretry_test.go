package acceptance

import (
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestASchedulerCanHaveAStatusOfItsOwnForWhatNoRetryMends(t *testing.T) {
	t.Parallel()
	bad := testkit.File(t, "s.yaml", "duration: soon")
	for _, c := range []struct {
		variable string
		args     []string
		status   int
		said     string
	}{
		{"", []string{"run", bad}, 2, "soon"},
		{"3", []string{"run", bad}, 3, "soon"},
		{"3", []string{"run", "--no-such-flag"}, 3, "unknown flag"},
		{"3", []string{"run", testkit.File(t, "s.yaml", smallSweep), "--out", t.TempDir(), "--memory", "48MiB", "--set", "repeats=1", "--set", "sweep={topology.line: [1000000, 3]}"}, 3, "lack 1 of 2 runs"},
		{"3", []string{"policies"}, 0, ""},
		{"0", []string{"run", bad}, 2, "NDNEMU_NO_RETRY_STATUS is ignored"},
	} {
		command := testkit.Command(t, "controller", c.args...)
		command.Env = append(command.Env, "NDNEMU_NO_RETRY_STATUS="+c.variable)
		expectStatus(t, testkit.Finish(t, command), c.status, c.said)
	}
}
