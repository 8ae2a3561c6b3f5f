package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// baseline is what differences are taken from: one value for each of some keys. A point's own baseline has
// those values, and is like the point in every other key.
type baseline struct {
	keys  []string
	model *point // has the values
}

func (b baseline) name() string { return b.model.name(b.keys) }

// chooseBaseline gives each point its baseline. Without a label, that is the kept one, or else the first line.
func (s *study) chooseBaseline(label string) error {
	s.baseline = baseline{s.lineKeys, s.points[0]}
	if label == "" && s.keptBaseline != "" {
		s.baselineLost = len(s.baselinesLabelled(s.keptBaseline)) != 1
		if !s.baselineLost {
			label = s.keptBaseline
		}
	}
	if label != "" {
		found := s.baselinesLabelled(label)
		if len(found) != 1 {
			return s.refuseBaseline(label, found)
		}
		s.baseline = found[0]
	}
	for _, alike := range groupBy(s.points, s.heldKeys()) {
		for _, same := range groupBy(alike, s.baseline.keys) {
			if !slices.ContainsFunc(s.baseline.keys, func(key string) bool { return same[0].values[key] != s.baseline.model.values[key] }) {
				for _, p := range alike {
					p.baseline = same[0]
				}
			}
		}
	}
	return nil
}

func (s *study) warnOfLostBaseline(out *part) {
	if s.baselineLost && s.hasDifferences() {
		out.warn("The baseline has changed", "The folder's baseline is %q, which is not exactly one of the values compared here, so differences are from %s. Choose another with --baseline.",
			s.keptBaseline, s.baseline.name())
	}
}

// heldKeys are those in which a point and its baseline are alike.
func (s *study) heldKeys() []string {
	return without(slices.Concat(s.settingKeys, s.lineKeys), s.baseline.keys...)
}

// baselineKeys are those whose values can be a baseline.
func (s *study) baselineKeys() []string {
	if len(s.points) == 1 {
		return append(without(s.swept, placementKey, evictionKey), placementKey, evictionKey)
	}
	return slices.Concat(s.lineKeys, s.settingKeys)
}

// baselinesLabelled finds what a label may mean: a swept value, also whole or as KEY=VALUE, the name of a line,
// or that of a folder which holds one line.
func (s *study) baselinesLabelled(label string) []baseline {
	var found []baseline
	keys := s.baselineKeys()
	for _, key := range keys {
		spellings := []string{label}
		if given, value, keyed := strings.Cut(label, "="); keyed && (given == key || given == shortKey(key, keys) || "routers."+given == key) {
			spellings = append(spellings, value)
		}
		for _, spelling := range spellings {
			wanted := s.labelFor(key, spelling)
			if i := slices.IndexFunc(s.points, func(p *point) bool { return p.values[key] == wanted }); i >= 0 && wanted != "" {
				found = append(found, baseline{[]string{key}, s.points[i]})
				break
			}
		}
	}
	if i := slices.IndexFunc(s.points, func(p *point) bool { return p.line == label }); len(found) == 0 && i >= 0 {
		found = append(found, baseline{s.lineKeys, s.points[i]})
	}
	inFolder := slices.DeleteFunc(slices.Clone(s.points), func(p *point) bool { return p.folder.name != label })
	if len(found) == 0 && len(s.folders) > 1 && len(groupBy(inFolder, s.lineKeys)) == 1 {
		found = append(found, baseline{s.lineKeys, inFolder[0]})
	}
	return found
}

func (s *study) refuseBaseline(label string, found []baseline) error {
	var choices []string
	for _, b := range found {
		choices = append(choices, b.keys[0]+"="+label)
	}
	if len(found) > 0 {
		return badinput.At("--baseline", 0, "write "+strings.Join(choices, " or "), "%q is a value of several keys", label)
	}
	for _, key := range s.baselineKeys() {
		var quoted []string
		for _, value := range without(distinct(s.points, key), "") {
			quoted = append(quoted, fmt.Sprintf("%q", value))
		}
		choices = append(choices, list(quoted, 20)+" ("+key+")")
	}
	problem := "is not among the values that are compared"
	if slices.ContainsFunc(s.folders, func(f *folder) bool { return f.Missing > 0 }) {
		problem = "is not among the values of the runs that are finished"
	}
	return badinput.At("--baseline", 0, "use one of "+strings.Join(choices, ", or of "), "%q %s", label, problem)
}

// differs reports whether the point has a baseline other than itself.
func (p *point) differs() bool { return p.baseline != nil && p.baseline != p }

func (s *study) hasDifferences() bool { return slices.ContainsFunc(s.points, (*point).differs) }

// sameKeys says, for a sentence, in which keys the rows that are compared are alike.
func (s *study) sameKeys(keys []string) string {
	var names []string
	for _, key := range keys {
		names = append(names, shortKey(key, s.labelKeys()))
	}
	if len(names) == 0 {
		return ""
	}
	return " with the same " + list(names, 5)
}

// baselineName is as in "lce with the same capacity".
func (s *study) baselineName() string { return s.baseline.name() + s.sameKeys(s.heldKeys()) }

// pairingNote says where differences are not simply taken over all seeds. It is empty or starts with a space.
func (s *study) pairingNote() string {
	var lacking, unequal, apart bool
	for _, p := range s.points {
		if lacking = lacking || p.baseline == nil; !p.differs() {
			continue
		}
		seeds := map[uint64]bool{}
		for _, r := range slices.Concat(p.runs, p.baseline.runs) {
			seeds[r.Seed] = true
		}
		shared := len(p.runs) + len(p.baseline.runs) - len(seeds)
		if shared < min(2, len(p.runs), len(p.baseline.runs)) {
			apart = true
		} else if shared < len(seeds) {
			unequal = true
		}
	}
	var text string
	if unequal {
		text += " Only the seeds that a row shares with its baseline count, so a difference need not be that of the means."
	}
	if apart {
		text += " Rows that share too few seeds with their baseline are compared by their means (Welch's test)."
	}
	if lacking {
		text += " Rows whose baseline has no run have no difference."
	}
	return text
}
