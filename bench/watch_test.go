//go:build linux

package bench

import (
	"io"
	"net/http"
	"os"
	"os/exec"
	"testing"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// BenchmarkWatching compares the time of a run with that under --watch, first with no page open, and then with a
// client that takes all that a page is sent. A browser's own work is not in it.
func BenchmarkWatching(b *testing.B) {
	for name, scenario := range map[string][]string{"30x30": {grid30, "--set", "duration=100s"}, "316x316": largeGrid(316, "2s")} {
		b.Run(name, func(b *testing.B) {
			args := append([]string{"--shards", "1"}, scenario...)
			var unseen, seen []float64
			for b.Loop() {
				plain := run(b, 2, args...)
				unseen = append(unseen, run(b, 2, append(args, "--watch")...).inRuns()/plain.inRuns())
				followed := runFollowed(b, args)
				testkit.SameResults(b, plain.Dir, followed.Dir)
				seen = append(seen, followed.inRuns()/plain.inRuns())
			}
			b.ReportMetric(median(unseen), "no-page-times-the-time")
			b.ReportMetric(median(seen), "open-page-times-the-time")
		})
	}
}

func runFollowed(b *testing.B, args []string) spent {
	out := b.TempDir()
	command := exec.CommandContext(b.Context(), today(b), append([]string{"run", "--watch", "--out", out}, args...)...)
	command.Env = append(os.Environ(), "GOMAXPROCS=2")
	process := testkit.Start(b, command)
	response, err := http.Get(process.Await(`watch at (\S+)`)[1] + "events")
	if err != nil {
		b.Fatal(err)
	}
	defer response.Body.Close()
	sent, _ := io.Copy(io.Discard, response.Body) // the command hangs up as it ends
	if got := process.End(); got.Status != 0 {
		b.Fatal(got.Stderr)
	}
	b.ReportMetric(float64(sent)/1024, "KiB-sent")
	return spent{Results: testkit.Read(b, out)}
}
