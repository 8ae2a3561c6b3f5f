package scenario

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

const (
	baseDirKey  = "base_dir"
	clientsKey  = "clients"
	topologyKey = "topology"
)

// resolution gathers the values on which all combinations of a sweep agree.
type resolution struct {
	root    *node // as the user wrote it
	sweep   sweep
	agreed  *node
	baseDir string
}

// add takes in one combination, and gives its size in values.
func (r *resolution) add(s *Scenario) (weight int, err error) {
	tree := s.tree()
	// A smaller tree is within the limits on text whatever it holds.
	const surelyFits = 2000
	if weight = tree.weight(maxStudyValues); weight > surelyFits {
		if err := checkWritten(s.source.at, writeYAML(tree)); err != nil {
			return 0, err
		}
	}
	r.agreed = agreement(cmp.Or(r.agreed, tree), tree)
	r.baseDir = cmp.Or(r.baseDir, s.BaseDir)
	return weight, nil
}

// RecordFormats brings Resolved up to date after reading the files has settled the format of the topology, and
// the formats and columns of traces. What differs between runs stays as it was written.
func (s *Study) RecordFormats() (err error) {
	if s.resolution.root == nil { // not loaded from a text
		return nil
	}
	s.record(topologyKey, func(run *Scenario) *node { return encodeValue(reflect.ValueOf(&run.Topology)) })
	s.record(clientsKey, func(run *Scenario) *node { return encodeValue(reflect.ValueOf(&run.Clients)) })
	s.resolved, err = s.resolution.write()
	return err
}

// record works out again what the runs agree on under one key.
func (s *Study) record(key string, encode func(*Scenario) *node) {
	var agreed *node
	for i, run := range s.Runs {
		if i > 0 && run.Point == s.Runs[i-1].Point {
			continue
		}
		value := encode(run.Scenario)
		if i == 0 {
			agreed = value
		}
		agreed = agreement(agreed, value)
	}
	s.resolution.agreed = s.resolution.agreed.with(entry{key: key, value: agreed})
}

// checkWritten refuses at the start what a node, or a rerun from the results, would refuse later.
func checkWritten(at origin, text []byte) error {
	if err := checkSize(at, string(text)); err != nil {
		return fmt.Errorf("%w (counted with aliases and defaults written out)", err)
	}
	return nil
}

// agreement is what two trees have in common, with nil for each value on which they differ.
func agreement(a, b *node) *node {
	switch {
	case a == b:
		return a
	case a == nil || b == nil || a.kind != b.kind || a.text != b.text, a.kind == list && len(a.entries) != len(b.entries):
		return nil
	case a.kind == scalar:
		return a
	}
	common := &node{kind: a.kind, short: a.short}
	for _, e := range a.entries {
		common.add(e.key, agreement(e.value, b.get(e.key)), origin{})
	}
	return common
}

func (r *resolution) write() ([]byte, error) {
	root := r.root
	filled := r.fill(root, r.agreed, nil).without(func(key string) bool { return key == sweepKey || key == baseDirKey })
	if r.baseDir != "" {
		filled.add(baseDirKey, textNode(r.baseDir), origin{})
	}
	if len(r.sweep.axes) > 0 {
		filled.add(sweepKey, root.get(sweepKey), origin{})
	}
	text := writeYAML(filled)
	return text, checkWritten(root.at, text)
}

// fill adds the values that all runs share to what the user wrote at path.
func (r *resolution) fill(written, agreed *node, path []string) *node {
	if agreed == nil || r.sweep.keys[strings.Join(path, ".")] {
		return written
	}
	if agreed.kind == scalar {
		return agreed
	}
	written = written.expand(agreed.kind, agreed.short)
	filled := &node{kind: agreed.kind, short: agreed.short}
	for _, e := range agreed.entries {
		value := r.fill(written.get(e.key), e.value, append(slices.Clip(path), e.key))
		if !value.is(null) || filled.kind == list {
			filled.add(e.key, value, origin{})
		}
	}
	for _, e := range written.entries {
		if agreed.kind == mapping && agreed.index(e.key) < 0 && !e.value.is(null) {
			filled.add(e.key, e.value, origin{})
		}
	}
	return filled
}
