package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/research/discover"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

// discovery is one verdict. The fields from ID on are only for a scenario.
type discovery struct {
	classify.Verdict
	Answers int                        `json:"answers"`
	ID      string                     `json:"id,omitempty"`
	Seed    *uint64                    `json:"seed,omitempty"`
	Params  map[string]json.RawMessage `json:"params,omitempty"`
	At      string                     `json:"at,omitempty"`
	Routers int                        `json:"path_routers,omitempty"`
	Warning string                     `json:"warning,omitempty"`

	seen classify.Observations
}

type discoveries []discovery

func newDiscovery(verdict classify.Verdict, seen classify.Observations) discovery {
	return discovery{Verdict: verdict, Answers: len(seen.Rounds), seen: seen}
}

func (d *discovery) describeRun(run scenario.Run, finding discover.Finding) {
	d.ID, d.Seed, d.At, d.Routers = run.ID, &run.Scenario.Seed, finding.At, finding.Routers
	d.Warning = finding.Warning
	d.Params = map[string]json.RawMessage{}
	for _, param := range run.Params {
		d.Params[param.Key] = param.Value
	}
}

// title is the placement with its p.
func (d *discovery) title() string {
	if d.P != nil {
		return fmt.Sprintf("%s, p = %.2f", d.Placement, *d.P)
	}
	return d.Placement
}

func (d *discovery) confidence() string {
	if d.Placement == classify.Unknown {
		return "-"
	}
	// No model is so good as to earn 100%.
	if d.Confidence > 0.999 {
		return "over 99.9%"
	}
	return fmt.Sprintf("%.1f%%", 100*d.Confidence)
}

func (all discoveries) writeJSON(out io.Writer) error {
	if len(all) == 1 {
		return results.AsJSON(all[0])(out)
	}
	return results.AsJSON(map[string]discoveries{"runs": all})(out)
}

func (c *console) printDiscoveries(all discoveries) {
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
		rows = append(rows, []string{d.ID, d.At, d.title(), d.confidence(), remark})
	}
	c.printRows(rows)
}

func (c *console) printDiscovery(d *discovery) {
	rows := [][]string{{"placement", d.Placement}}
	if d.P != nil {
		rows = append(rows, []string{"p", fmt.Sprintf("%.2f (95%% interval %.2f to %.2f)", *d.P, d.PInterval[0], d.PInterval[1])})
	}
	if d.Placement != classify.Unknown {
		rows = append(rows, []string{"confidence", d.confidence()})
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
