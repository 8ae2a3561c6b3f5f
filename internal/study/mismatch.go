package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// explainMismatch says why a finished run of the scenario at a path is no run of this study.
func (p *Prepared) explainMismatch(storedScenario, id string) string {
	stored, err := scenario.Load(storedScenario, nil)
	if err != nil {
		return "its scenario.yaml cannot be read to say how they differ"
	}
	index := slices.IndexFunc(stored.Runs, func(run scenario.Run) bool { return run.ID == id })
	if index < 0 {
		return fmt.Sprintf("%q is no run of its scenario.yaml", id)
	}
	const mostKeys = 6
	nearest := p.nearestTo(stored.Runs[index].Scenario)
	var keys []string
	for _, d := range nearest[:min(len(nearest), mostKeys)] {
		keys = append(keys, fmt.Sprintf("%s (%s there, %s here)", d.Key, d.Theirs, d.Ours))
	}
	switch {
	case len(nearest) == 0:
		return "for " + id + " no key differs, so a topology or trace file has changed, or the clock or its layout, or it was made by a build that cannot add runs"
	case len(nearest) == 1 && nearest[0].Key == "seed":
		return fmt.Sprintf("%s has seed %s, which seed and repeats leave out here", id, nearest[0].Theirs)
	case len(nearest) > mostKeys:
		keys = append(keys, fmt.Sprintf("and %d more", len(nearest)-mostKeys))
	}
	return id + " differs from the nearest run here in " + strings.Join(keys, ", ")
}

// nearestTo gives the differences from the run of the study that has the fewest.
func (p *Prepared) nearestTo(stored *scenario.Scenario) []scenario.Difference {
	// Another seed is the lesser explanation only where nothing else differs.
	weight := func(found []scenario.Difference) int {
		if len(found) > 0 && found[0].Key == "seed" {
			return 2*len(found) - 1
		}
		return 2 * len(found)
	}
	var nearest []scenario.Difference
	for i, run := range p.Runs {
		// Runs have what reading their files settled, and scenario.yaml lacks that where it differs between runs.
		found := slices.DeleteFunc(run.Scenario.Differences(stored), func(d scenario.Difference) bool {
			return d.Key == "topology.format" && d.Theirs == "default" || strings.Contains(d.Key, ".trace.") && d.Theirs == "auto"
		})
		if i == 0 || weight(found) < weight(nearest) {
			nearest = found
		}
	}
	return nearest
}
