package scenario

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const sweepKey = "sweep"

// axis is one key of a sweep with the values that it takes.
type axis struct {
	path   []string
	values []entry
	params []Param
}

// sweep is every combination of its axes, the first one changing slowest.
type sweep struct {
	axes   []axis
	points int
}

func readSweep(root *node) (sweep, error) {
	s := sweep{points: 1}
	given := root.get(sweepKey)
	if given.is(null) {
		return s, nil
	}
	if !given.is(mapping) {
		return s, root.locate(sweepKey).errorf("give each key a list, as in `routers.capacity: [10, 100]`", "sweep cannot be %s", given.describe())
	}
	for _, e := range given.entries {
		path, err := splitKey(e.key, e.at)
		switch {
		case err != nil:
			return s, err
		case e.value.is(null):
			continue
		case path[0] == sweepKey || path[0] == baseDirKey:
			return s, e.at.errorf("remove it from the sweep", "%s cannot be swept", path[0])
		case !e.value.is(list) || len(e.value.entries) == 0:
			return s, e.at.errorf("write a dotted key and a list, as in `routers.capacity: [10, 100]`", "sweep has no list of values for %s", quote(e.key))
		}
		if s.points *= len(e.value.entries); s.points > MaxRuns {
			return s, tooManyRuns(e.at)
		}
		s.axes = append(s.axes, axis{path, e.value.entries, paramsOf(e.key, e.value.entries)})
	}
	return s, nil
}

func tooManyRuns(at origin) error {
	return at.errorf("sweep fewer values, repeat less, or split the scenario", "the sweep and its repeats pass the limit of %d runs", MaxRuns)
}

// point gives the tree and the swept values of one combination.
func (s sweep) point(root *node, index int) (*node, []Param, error) {
	params := make([]Param, len(s.axes))
	assignments := make([]assignment, len(s.axes))
	for i, a := range slices.Backward(s.axes) {
		choice := index % len(a.values)
		index /= len(a.values)
		params[i], assignments[i] = a.params[choice], assignment{a.path, a.values[choice].value, a.values[choice].at}
	}
	// A whole value goes in before a key within it, which it would otherwise erase.
	slices.SortStableFunc(assignments, func(a, b assignment) int { return len(a.path) - len(b.path) })
	for _, a := range assignments {
		var err error
		if root, err = a.applyTo(root, scenarioType, 0); err != nil {
			return nil, nil, err
		}
	}
	return root, params, nil
}

var unsafeInFileNames = regexp.MustCompile(`[^a-z0-9.]*\.\.[^a-z0-9]*|[^a-z0-9.]+`)

// runID is unique by its number alone, and has no capitals, as some file systems ignore them.
func runID(index, total int, run Run) string {
	const longest = 40
	labels := make([]string, len(run.Params))
	for i, param := range run.Params {
		labels[i] = param.Label
	}
	words := unsafeInFileNames.ReplaceAllString(strings.ToLower(strings.Join(labels, " ")), "-")
	if words = strings.Trim(words[:min(len(words), longest)], "-."); words != "" {
		words += "-"
	}
	return fmt.Sprintf("%0*d-%sseed%d", max(3, len(strconv.Itoa(total))), index+1, words, run.Scenario.Seed)
}
