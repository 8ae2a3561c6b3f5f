package scenario

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const sweepKey = "sweep"

// sweep is every combination of its axes, the first one changing slowest.
type sweep struct {
	axes   []axis
	keys   map[string]bool // that some choice sets
	points int
}

func readSweep(root *node) (sweep, error) {
	s := sweep{points: 1, keys: map[string]bool{}}
	given := root.get(sweepKey)
	if given.is(null) {
		return s, nil
	}
	if !given.is(mapping) {
		return s, root.locate(sweepKey).errorf("give each key a list, as in `routers.capacity: [10, 100]`", "sweep cannot be %s", given.describe())
	}
	for _, e := range given.entries {
		if e.value.is(null) {
			if _, err := splitKey(e.key, e.at); err != nil {
				return s, err
			}
			continue
		}
		if s.points *= max(1, len(e.value.entries)); s.points > MaxRuns {
			return s, tooManyRuns(e.at)
		}
		a, err := readAxis(e)
		if err != nil {
			return s, err
		}
		s.axes = append(s.axes, a)
		for _, c := range a.choices {
			for _, set := range c.assignments {
				s.keys[set.key()] = true
			}
		}
	}
	return s, nil
}

func tooManyRuns(at origin) error {
	return at.errorf("sweep fewer values, repeat less, or split the scenario", "the sweep and its repeats pass the limit of %d runs", MaxRuns)
}

// combination is one choice from each axis.
type combination struct {
	params []Param
	// assignments has a whole value before a key within it, which it would otherwise erase.
	assignments []assignment
	topology    string // see Run
	notes       []string
}

func (s sweep) combination(root *node, index int) (combination, error) {
	choices := make([]choice, len(s.axes))
	for i, a := range slices.Backward(s.axes) {
		choices[i], index = a.choices[index%len(a.choices)], index/len(a.choices)
	}
	c := combination{params: make([]Param, len(s.axes))}
	var topology []string
	for i, own := range choices {
		c.params[i], c.assignments = own.param, append(c.assignments, own.assignments...)
		if s.axes[i].shapesTopology {
			topology = append(topology, own.param.Key+"="+own.param.Label)
		}
		if !s.axes[i].ofCases {
			continue
		}
		if err := refuseClashes(choices, i); err != nil {
			return c, err
		}
		for _, a := range own.assignments {
			c.notes = append(c.notes, a.noteDropped(root)...)
		}
	}
	c.topology = strings.Join(topology, ", ")
	slices.SortStableFunc(c.assignments, func(a, b assignment) int { return len(a.path) - len(b.path) })
	return c, nil
}

// refuseClashes keeps another axis from setting a key of a case again, which would make a label lie.
func refuseClashes(choices []choice, index int) error {
	for i, other := range choices {
		for _, a := range choices[index].assignments {
			if i != index && slices.ContainsFunc(other.assignments, func(b assignment) bool { return len(a.path) == len(b.path) && meet(a.path, b.path) }) {
				return a.at.errorf("set it in one of them", "the sweeps of %s and %s both set %s", choices[index].param.Key, other.param.Key, a.key())
			}
		}
	}
	return nil
}

// noteDropped tells of a case that writes `routers: {placement: lcd}` and so loses the scenario's other keys of routers.
func (a assignment) noteDropped(root *node) []string {
	written := root.get(a.key())
	if a.key() == topologyKey || !written.is(mapping) || !a.value.is(mapping) {
		return nil
	}
	dropped := written.without(func(key string) bool { return a.value.index(key) >= 0 })
	if len(dropped.entries) == 0 {
		return nil
	}
	return []string{fmt.Sprintf("sweep: a case replaces all of %s, and so drops its %s; a dotted key such as %s.%s changes that key alone",
		a.key(), dropped.join(", ", func(e entry) string { return e.key }), a.key(), dropped.entries[0].key)}
}

func (c combination) applyTo(root *node) (*node, error) {
	for _, a := range c.assignments {
		var err error
		if root, err = a.applyTo(root, scenarioType, 0); err != nil {
			return nil, err
		}
	}
	return root, nil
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
