package study

import (
	"fmt"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// IncompleteError says that some runs of a study were given up, and that all others are finished.
type IncompleteError struct {
	GivenUp []results.GivenUp // in the order of the study
	Runs    int               // of the study
}

func (e *IncompleteError) Error() string {
	const mostNamed = 5
	if e.Runs == 1 {
		return fmt.Sprintf("run %s was given up: %s", e.GivenUp[0].ID, e.GivenUp[0].Reason)
	}
	var texts []string
	for _, run := range e.GivenUp[:min(len(e.GivenUp), mostNamed)] {
		texts = append(texts, fmt.Sprintf("\n  %s: %s", run.Title(), run.Reason))
	}
	if more := len(e.GivenUp) - mostNamed; more > 0 {
		texts = append(texts, fmt.Sprintf("\n  and %d more, which missing.json lists", more))
	}
	return fmt.Sprintf("the results lack %d of %d runs, which could not be made:%s", len(e.GivenUp), e.Runs, strings.Join(texts, ""))
}

// incomplete gives nil if no run has a reason to be missing.
func (p *Prepared) incomplete(reasons map[int]string) error {
	if len(reasons) == 0 {
		return nil
	}
	e := &IncompleteError{Runs: len(p.Runs)}
	for index, run := range p.Planned() {
		if reason, missing := reasons[index]; missing {
			e.GivenUp = append(e.GivenUp, results.GivenUp{ID: run.ID, Seed: p.Runs[index].Scenario.Seed, Params: run.Params, Labels: run.Labels, Reason: reason})
		}
	}
	return e
}
