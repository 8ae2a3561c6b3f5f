package cli

import (
	"fmt"
	"log/slog"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// printLateness says how well the runs of a folder kept up with the wall clock.
func (c *console) printLateness(dir, remedy string) error {
	stored, err := results.Read(dir)
	if err != nil {
		return err
	}
	rows, behind := [][]string{{"run", "median late ms", "p99 late ms", "shed requests", "shed packets", "kept up"}}, 0
	for _, timing := range stored.Timings {
		r, verdict := timing.Realtime, "yes"
		if r == nil {
			continue
		}
		if !r.KeptUp {
			verdict = "NO"
			behind++
		}
		rows = append(rows, []string{
			timing.ID, fmt.Sprintf("%.2f", r.LateMillis.P50), fmt.Sprintf("%.2f", r.LateMillis.P99),
			strconv.FormatInt(r.ShedRequests, 10), strconv.FormatInt(r.ShedPackets, 10), verdict,
		})
	}
	c.printf("\n")
	c.printRows(rows)
	if behind > 0 {
		slog.Warn(fmt.Sprintf("the host could not keep up in %s, so do not trust the delays and hit rates above; %s", counted(behind, "run"), remedy))
	}
	return nil
}
