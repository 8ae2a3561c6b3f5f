package discover

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

// Discovery is one verdict. The fields from ID on are only for a scenario.
type Discovery struct {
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

// Discoveries are the verdicts on the runs of a study, or the one on a file of observations.
type Discoveries []Discovery

// NewDiscovery pairs a verdict with the observations that it rests on.
func NewDiscovery(verdict classify.Verdict, seen classify.Observations) Discovery {
	return Discovery{Verdict: verdict, Answers: len(seen.Rounds), seen: seen}
}

// DescribeRun adds which run was probed, and where.
func (d *Discovery) DescribeRun(run scenario.Run, finding Finding) {
	d.ID, d.Seed, d.At, d.Routers = run.ID, &run.Scenario.Seed, finding.At, finding.Routers
	d.Warning = finding.Warning
	d.Params = map[string]json.RawMessage{}
	for _, param := range run.Params {
		d.Params[param.Key] = param.Value
	}
}

// Title is the placement with its p.
func (d *Discovery) Title() string {
	if d.P != nil {
		return fmt.Sprintf("%s, p = %.2f", d.Placement, *d.P)
	}
	return d.Placement
}

// WriteJSON writes a lone verdict as it is, and several as a list of runs.
func (all Discoveries) WriteJSON(out io.Writer) error {
	if len(all) == 1 {
		return results.AsJSON(all[0])(out)
	}
	return results.AsJSON(map[string]Discoveries{"runs": all})(out)
}
