package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/research/discover"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

func confidence(d *discover.Discovery) string {
	if d.Placement == classify.Unknown {
		return "-"
	}
	// No model is so good as to earn 100%.
	if d.Confidence > 0.999 {
		return "over 99.9%"
	}
	return fmt.Sprintf("%.1f%%", 100*d.Confidence)
}

func (c *console) printDiscoveries(all discover.Discoveries) {
	if len(all) == 1 {
		c.printDiscovery(&all[0])
		return
	}
	rows := [][]string{{"run", "probe at", "verdict", "confidence", "remark"}}
	for _, d := range all {
		remark := ""
		if d.Placement == classify.Unknown {
			remark = d.Reason
		} else if len(d.Indistinguishable) > 0 {
			remark = "can look the same: " + strings.Join(d.Indistinguishable, ", ")
		}
		rows = append(rows, []string{d.ID, d.At, d.Title(), confidence(&d), remark})
	}
	c.printRows(rows)
}

func (c *console) printDiscovery(d *discover.Discovery) {
	rows := [][]string{{"placement", d.Placement}}
	if d.P != nil {
		rows = append(rows, []string{"p", fmt.Sprintf("%.2f (95%% interval %.2f to %.2f)", *d.P, d.PInterval[0], d.PInterval[1])})
	}
	if d.Placement != classify.Unknown {
		rows = append(rows, []string{"confidence", confidence(d)})
	}
	rows = append(rows, []string{"because", d.Reason})
	if len(d.Indistinguishable) > 0 {
		rows = append(rows, []string{"can look the same", strings.Join(d.Indistinguishable, ", ")})
	}
	if d.At != "" {
		rows = append(rows, []string{"probe", fmt.Sprintf("at %s; routers on its path: %d", d.At, d.Routers)})
	}
	c.printRows(rows)
	if len(d.Fingerprint) > 0 {
		c.printf("\nNames served, by round:\n")
		c.printRows(fingerprintRows(d.Verdict))
	}
}

// fingerprintRows has the producer on top, and leaves out distances that never answered.
func fingerprintRows(v classify.Verdict) [][]string {
	rows := [][]string{{"hops"}}
	if v.Signal == classify.Delays {
		rows[0][0] = "from ms"
	}
	for round := range v.Fingerprint {
		rows[0] = append(rows[0], strconv.Itoa(round+1))
	}
	for level, name := range slices.Backward(discover.LevelNames(v)) {
		row, total := []string{name}, 0
		for _, counts := range v.Fingerprint {
			row, total = append(row, countOrDot(counts[level])), total+counts[level]
		}
		if total > 0 {
			rows = append(rows, row)
		}
	}
	return rows
}

func countOrDot(count int) string {
	if count == 0 {
		return "."
	}
	return strconv.Itoa(count)
}
