package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
)

// More lines than this cannot be told apart in one plot.
const mostLines = 10

// setting is points that face the same conditions, such as all policies at one cache size.
type setting struct {
	name   string // empty if the study has only one
	points []*point
}

// distinct gives a key's labels in the order of their first use.
func distinct(points []*point, key string) []string {
	var labels []string
	for _, group := range groupBy(points, []string{key}) {
		labels = append(labels, group[0].values[key])
	}
	return labels
}

// groupBy gathers points that agree on some keys, and keeps their order.
func groupBy(points []*point, keys []string) [][]*point {
	var groups [][]*point
	indexes := map[string]int{}
	for _, p := range points {
		var id strings.Builder
		for _, key := range keys {
			id.WriteString(p.values[key] + "\x00")
		}
		index, known := indexes[id.String()]
		if !known {
			index, indexes[id.String()], groups = len(groups), len(groups), append(groups, nil)
		}
		groups[index] = append(groups[index], p)
	}
	return groups
}

func without(keys []string, dropped ...string) []string {
	return slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return slices.Contains(dropped, key) })
}

// arrange decides what a line of a plot stands for. That is a policy wherever policies differ.
func (s *study) arrange(swept []string) {
	s.splitKeys(swept)
	// A key that sets the policy too, as a sweep of "routers" does, leaves no rivals within a setting.
	if len(s.folders) == 1 && len(s.settingKeys) > 0 && len(groupBy(s.points, s.settingKeys)) == len(s.points) {
		s.lineKeys = nil
	}
	s.placeFolderKey()
	if len(s.lineKeys) > 1 && len(groupBy(s.points, s.lineKeys)) > mostLines {
		s.lineKeys, s.settingKeys = s.lineKeys[:1], slices.Concat(s.lineKeys[1:], s.settingKeys)
	}
	if len(s.lineKeys) == 0 && len(s.settingKeys) > 0 {
		fewest := slices.MinFunc(s.settingKeys, func(a, b string) int {
			return cmp.Or(lineRank(a)-lineRank(b), len(distinct(s.points, a))-len(distinct(s.points, b)))
		})
		s.lineKeys, s.settingKeys = []string{fewest}, without(s.settingKeys, fewest)
	}
	var names []string
	for _, group := range groupBy(s.points, s.lineKeys) {
		names = append(names, cmp.Or(group[0].name(s.lineKeys), group[0].values[placementKey]))
		for _, p := range group {
			p.line = names[len(names)-1]
		}
	}
	s.styles = figure.Styles(names)
	for _, p := range s.points {
		p.style = s.styles[p.line]
	}
	for _, group := range groupBy(s.points, s.settingKeys) {
		s.settings = append(s.settings, &setting{group[0].name(s.settingKeys), group})
	}
}

// splitKeys sorts the keys that vary into those of policies and those of settings.
func (s *study) splitKeys(swept []string) {
	varies := func(key string) bool { return len(distinct(s.points, key)) > 1 }
	for _, key := range []string{placementKey, evictionKey} {
		if varies(key) {
			s.lineKeys = append(s.lineKeys, key)
		}
	}
	for _, key := range without(swept, placementKey, evictionKey, placementKey+".name", evictionKey+".name") {
		if varies(key) && s.choosesPolicy(key) {
			s.lineKeys = append(s.lineKeys, key)
		} else if varies(key) {
			s.settingKeys = append(s.settingKeys, key)
		}
	}
	// A policy that only follows from another key of the lines, as from a case, adds nothing to their names.
	for _, key := range []string{evictionKey, placementKey} {
		if others := without(s.lineKeys, key); !slices.Contains(swept, key) && len(groupBy(s.points, others)) == len(groupBy(s.points, s.lineKeys)) {
			s.lineKeys = others
		}
	}
}

// lineRank is lowest for the keys that make the best lines. A budget is wanted as the axis.
func lineRank(key string) int {
	switch {
	case withinPolicy(key):
		return 0
	case key == "routers.budget" || key == "routers.budget.total":
		return 2
	}
	return 1
}

// withinPolicy reports whether a dotted key is a policy or one of its parameters.
func withinPolicy(key string) bool {
	return slices.ContainsFunc([]string{placementKey, evictionKey, strategyKey}, func(policy string) bool { return strings.HasPrefix(key+".", policy+".") })
}

// choosesPolicy reports whether a swept key is the strategy, or an axis of cases that set policies.
func (s *study) choosesPolicy(key string) bool {
	return key == strategyKey || key == strategyKey+".name" || slices.ContainsFunc(s.points, func(p *point) bool {
		return slices.ContainsFunc(p.caseKeys[key], withinPolicy)
	})
}

// placeFolderKey brings in the folder where nothing else tells points apart. Folders that each compare
// policies are settings, so that a policy keeps its colour; otherwise the folders are the rivals.
func (s *study) placeFolderKey() {
	switch {
	case len(groupBy(s.points, slices.Concat(s.lineKeys, s.settingKeys))) == len(s.points):
	case len(groupBy(s.points, append([]string{folderKey}, s.lineKeys...))) > len(distinct(s.points, folderKey)):
		s.settingKeys = append([]string{folderKey}, s.settingKeys...)
	default:
		s.lineKeys = append(s.lineKeys, folderKey)
	}
}

// shortKey is the end of a key, if the other keys end differently.
func shortKey(key string, keys []string) string {
	if key == "routers.budget.total" {
		return "budget"
	}
	last := key[strings.LastIndexByte(key, '.')+1:]
	if strings.Trim(last, "0123456789") == "" || slices.ContainsFunc(keys, func(other string) bool { return other != key && strings.HasSuffix(other, "."+last) }) {
		return strings.TrimPrefix(key, "routers.")
	}
	return last
}

func namesFile(key string) bool {
	return key == "topology.file" || strings.HasSuffix(key, ".trace") || strings.HasSuffix(key, ".trace.file")
}

// name spells a point's values for some keys.
func (p *point) name(keys []string) string {
	var words []string
	for _, key := range keys {
		switch value := p.values[key]; {
		case key == placementKey || key == evictionKey || key == folderKey, value != "" && (key == strategyKey || namesFile(key) || p.labelled[key]):
			words = append(words, value)
		case value == "":
			words = append(words, shortKey(key, keys)+" not swept")
		default:
			words = append(words, shortKey(key, keys)+" "+value)
		}
	}
	return strings.Join(words, ", ")
}

// fullName tells a point from all others.
func (s *study) fullName(p *point) string {
	if len(s.settingKeys) == 0 {
		return p.line
	}
	return p.line + " at " + p.name(s.settingKeys)
}

// spread picks at most some items evenly, the first and the last among them.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = items[(i*(len(items)-1)+(most-1)/2)/max(1, most-1)]
	}
	return picked
}

// shown is the settings and lines that get plots of their details.
func (s *study) shown() []*setting {
	settings := s.settings
	if len(settings) > 4 {
		settings = spread(settings, 3)
	}
	var shown []*setting
	for _, all := range settings {
		shown = append(shown, &setting{all.name, spread(all.points, mostLines)})
	}
	return shown
}

// subsetNote says what shown leaves out, if anything.
func (s *study) subsetNote() string {
	var text string
	if shown := len(s.shown()); shown < len(s.settings) {
		text = fmt.Sprintf("Plots of details show %d of the %d settings: the first, a middle one and the last. ", shown, len(s.settings))
	}
	if len(s.styles) > mostLines {
		text += fmt.Sprintf("Plots show at most %d of the %d lines, evenly spaced in the order of the sweep. ", mostLines, len(s.styles))
	}
	if text == "" {
		return ""
	}
	return text + "For others, run: ndnemu report DIR --only KEY=VALUE --out OTHER."
}
