package ndnemu

import (
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// Scenario describes some runs: one for each seed and each combination of its sweep. docs/scenario.md has the keys.
// It never changes, so goroutines may share it.
type Scenario struct {
	source *scenario.Source
	sets   []string
}

// Load reads a scenario file. Each of sets is KEY=VALUE, as for the flag --set. Mistakes that show only with the
// topology or the traces are found by [Run].
func Load(path string, sets ...string) (*Scenario, error) {
	source, err := scenario.Open(path)
	if err != nil {
		return nil, exported(err)
	}
	return (&Scenario{source: source}).With(sets...)
}

// Parse is [Load] for a text in YAML or JSON, so whatever encoding/json writes can be a scenario. Errors call it
// "scenario", and its relative paths start at the working directory.
func Parse(text string, sets ...string) (*Scenario, error) {
	source, err := scenario.NewSource("scenario", []byte(text), ".")
	if err != nil {
		return nil, exported(err)
	}
	return (&Scenario{source: source}).With(sets...)
}

// With gives a copy in which some keys have other values. Each of sets is KEY=VALUE.
func (s *Scenario) With(sets ...string) (*Scenario, error) {
	if _, err := s.study(sets...); err != nil {
		return nil, exported(err)
	}
	return &Scenario{s.source, slices.Concat(s.sets, sets)}, nil
}

// study is made anew for each use, since preparing one writes into it.
func (s *Scenario) study(more ...string) (*scenario.Study, error) {
	if s == nil || s.source == nil {
		return nil, badinput.At("", 0, "get one from Load or Parse", "the scenario is empty")
	}
	return s.source.Study(slices.Concat(s.sets, more))
}
