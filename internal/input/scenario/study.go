package scenario

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
)

// Study is all the runs that a scenario file asks for.
type Study struct {
	Name string // the file's base name without its extension
	// Runs holds every combination of the sweep, the first key changing slowest, each with its repeats.
	Runs  []Run
	Notes []string // what was assumed or will have no effect

	resolution resolution
	resolved   []byte
}

// Run is one combination of swept values with one seed.
type Run struct {
	ID       string // unique, safe as a folder name, and sorts in run order
	Point    int    // index of the combination
	Params   []Param
	Topology string    // the swept values that shape the topology, as in "topology.file=geant.gml"; empty if none do
	Scenario *Scenario // this run's own copy, with its Seed and Repeats 1
}

// Param is the value that a swept key has in a run, or the case of a named axis.
type Param struct {
	Key   string
	Value json.RawMessage // as written, key order kept, without its label
	Text  string          // the user's label or else the whole value, for data files
	Label string          // Text without the folders of files; of a long one, what tells it from the other values of its key
}

// Resolved is the scenario with every --set and every default that its runs share filled in. Loading
// it from any folder gives the same runs.
func (s *Study) Resolved() []byte { return slices.Clone(s.resolved) }

// Study reads the text. Each of sets is KEY=VALUE, as for --set.
func (s *Source) Study(sets []string) (*Study, error) {
	study, err := s.studyAsWritten(sets)
	if err != nil {
		return nil, err
	}
	needy := study.strategyThatNeedsNFD()
	if needy == "" {
		return study, nil
	}
	// All runs get it, since their figures are to be compared.
	if study, err = s.studyAsWritten(append(slices.Clip(sets), "routers.forwarder="+NFD)); err == nil {
		study.Notes = append(study.Notes, "routers.forwarder: all runs use nfd and not simple, because with all next hops "+needy+
			" needs Nacks to end loops; write `forwarder: nfd` in any scenario that you compare with this one")
	}
	return study, err
}

func (s *Source) studyAsWritten(sets []string) (*Study, error) {
	name, text, baseDir := s.name, s.text, s.baseDir
	root, notes, err := readRoot(name, text.Content)
	if err != nil {
		return nil, err
	}
	if root, err = applySets(root, sets); err != nil {
		return nil, err
	}
	study := &Study{
		Name:  strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)),
		Notes: slices.Concat(text.Notes, notes),
	}
	if err := study.addRuns(root, baseDir, s.served); err != nil {
		return nil, err
	}
	return study, nil
}

func readRoot(name, text string) (*node, []string, error) {
	start := origin{name, 1}
	root, notes, err := readText(start, text)
	if err != nil {
		return nil, nil, err
	}
	if !root.is(mapping) {
		return nil, nil, start.errorf("write keys such as topology, producers and clients, as the files in examples/ do",
			"a scenario cannot be %s", root.describe())
	}
	root = root.without(func(key string) bool { return strings.HasPrefix(key, "x-") })
	root.at = start
	return root, notes, nil
}

func (s *Study) addRuns(root *node, baseDir string, served bool) error {
	sweep, err := readSweep(root)
	if err != nil {
		return err
	}
	fixed := root.without(func(key string) bool { return key == sweepKey })
	s.resolution = resolution{root: root, sweep: sweep}
	values := 0
	for point := range sweep.points {
		chosen, err := sweep.combination(fixed, point)
		if err != nil {
			return err
		}
		tree, err := chosen.applyTo(fixed)
		if err != nil {
			return err
		}
		first, notes, err := decodeScenario(tree, baseDir, served)
		if err != nil {
			return err
		}
		s.addNotes(slices.Concat(chosen.notes, notes))
		for _, a := range chosen.assignments {
			first.swept = append(first.swept, a.key())
		}
		weight, err := s.resolution.add(first)
		if err != nil {
			return err
		}
		// The size of the first combination is taken for all, so that too large a sweep is refused before it is built.
		copies := first.Repeats
		if point == 0 {
			copies *= sweep.points
		}
		if err := checkStudySize(root, len(s.Runs)+copies, values+copies*weight); err != nil {
			return err
		}
		values += first.Repeats * weight
		for repeat := range first.Repeats {
			own := first.clone()
			own.Seed, own.Repeats = first.Seed+uint64(repeat), 1
			s.Runs = append(s.Runs, Run{Point: point, Params: slices.Clone(chosen.params), Topology: chosen.topology, Scenario: own})
		}
	}
	for i := range s.Runs {
		s.Runs[i].ID = runID(i, len(s.Runs), s.Runs[i])
	}
	s.resolved, err = s.resolution.write()
	return err
}

func checkStudySize(root *node, runs, values int) error {
	at := root.locate("repeats")
	if root.get(sweepKey) != nil {
		at = root.locate(sweepKey)
	}
	if runs > MaxRuns {
		return tooManyRuns(at)
	}
	if values > maxStudyValues {
		return at.errorf("ask for fewer runs, or "+sizeRemedy, "all the runs together pass the limit of %d values", maxStudyValues)
	}
	return nil
}

func (s *Study) addNotes(notes []string) {
	const most = 100
	for _, note := range notes {
		if len(s.Notes) < most && !slices.Contains(s.Notes, note) {
			s.Notes = append(s.Notes, note)
		}
	}
}

func decodeScenario(tree *node, baseDir string, served bool) (*Scenario, []string, error) {
	c := cursor{decoding: &decoding{served: served}, value: tree, at: tree.at}
	if err := checkVersion(c.child("version")); err != nil {
		return nil, nil, err
	}
	s := &Scenario{source: tree}
	if err := decodeSection(c, reflect.ValueOf(s).Elem(), &field{}); err != nil {
		return nil, nil, err
	}
	switch {
	case !c.namesFiles:
		s.BaseDir = ""
	case !filepath.IsAbs(s.BaseDir) && baseDir != "":
		s.BaseDir = filepath.Join(baseDir, s.BaseDir)
	}
	return s, c.notes, nil
}

// checkVersion comes before all else, since a newer format would first show as unknown keys.
func checkVersion(c cursor) error {
	var version int
	if c.value.is(scalar) && parseScalar(c.value.text, reflect.ValueOf(&version).Elem()) == nil && version > Version {
		return c.errorf(fmt.Sprintf("upgrade ndnemu, or write the scenario for version %d", Version),
			"format %d is newer than this release reads", version)
	}
	return nil
}
