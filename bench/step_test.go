//go:build linux

package bench

import (
	"bufio"
	"bytes"
	"fmt"
	"os/exec"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/testkit"
)

// BenchmarkStepping drives ten routers through pipes, with ten requests in each step.
func BenchmarkStepping(b *testing.B) {
	const steps = 10_000
	scenario := testkit.File(b, "line.yaml", `
duration: 101s
topology: {line: {routers: 10}}
routers: {capacity: 100}
producers: [{prefix: /video, at: r0, contents: 10000}]
clients: [{at: r9, rate: 1000/s}]`)
	for _, c := range []struct {
		name  string
		reply func(step int) string
	}{
		{"no-events", func(int) string { return "" }},
		{"store", func(step int) string {
			return fmt.Sprintf(`{"router": "r%d", "store": ["/video/%d"]}`, step%10, step+1)
		}},
	} {
		b.Run(c.name, func(b *testing.B) {
			var stepping, whole []float64
			for program := today(b); b.Loop(); {
				command, began := exec.CommandContext(b.Context(), program, "step", scenario, "--every", "10ms", "--out", b.TempDir()), time.Now()
				in, _ := command.StdinPipe()
				out, _ := command.StdoutPipe()
				if err := command.Start(); err != nil {
					b.Fatal(err)
				}
				lines := bufio.NewReader(out)
				for step := range steps {
					if line, _ := lines.ReadBytes('\n'); !bytes.Contains(line, []byte(`"done":false`)) {
						b.Fatalf("step %d gives %s", step, line)
					}
					fmt.Fprintf(in, "{\"events\": [%s]}\n", c.reply(step))
				}
				stepping = append(stepping, steps/time.Since(began).Seconds())
				in.Close()
				if err := command.Wait(); err != nil {
					b.Fatal(err)
				}
				whole = append(whole, steps/time.Since(began).Seconds())
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(median(stepping), "steps/s")
			b.ReportMetric(median(whole), "steps/s-with-saving")
		})
	}
}
