package scenario

import (
	"encoding/json"
	"slices"
	"strings"
)

// A sweep's value is labelled as {label: L, value: V}, and a case as {label: L, KEY: V, ...}.
const labelKey, valueKey = "label", "value"

// axis is one entry of a sweep: a key with its values, or a name of the user's with cases that each set several keys.
type axis struct {
	key     string
	ofCases bool
	choices []choice
	// shapesTopology says that some choice sets a key of the topology.
	shapesTopology bool
}

// choice is one value or case of an axis.
type choice struct {
	assignments []assignment
	param       Param
}

func readAxis(e entry) (axis, error) {
	path, err := splitSweptKey(e)
	if err != nil {
		return axis{}, err
	}
	if !e.value.is(list) || len(e.value.entries) == 0 {
		return axis{}, e.at.errorf("write a dotted key and a list, as in `routers.capacity: [10, 100]`", "sweep has no list of values for %s", quote(e.key))
	}
	a := axis{key: e.key, ofCases: holdsCases(e)}
	if a.ofCases && e.key == "folder" {
		return a, e.at.errorf("choose another name", "reports keep the name folder for result folders")
	}
	values := make([]*node, len(e.value.entries))
	texts, shortTexts := make([]string, len(values)), make([]string, len(values))
	for i, item := range e.value.entries {
		var c choice
		if a.ofCases {
			if c.assignments, err = readCase(e.key, item); err != nil {
				return a, err
			}
			values[i] = item.value.without(func(key string) bool { return key == labelKey })
		} else {
			values[i] = unlabelled(item.value)
			c.assignments = []assignment{{path, values[i], item.at}}
		}
		a.choices = append(a.choices, c)
		a.shapesTopology = a.shapesTopology || slices.ContainsFunc(c.assignments, func(set assignment) bool { return set.path[0] == topologyKey })
	}
	for i := range values {
		texts[i] = a.text(i, wholePaths)
	}
	for i, folders := range a.foldersNeeded(texts) {
		shortTexts[i] = a.text(i, folders)
	}
	if err := a.takeLabels(e.value.entries, texts, shortTexts); err != nil {
		return a, err
	}
	labels := numberTwins(abridge(shortTexts))
	for i, text := range numberTwins(texts) {
		a.choices[i].param = Param{Key: e.key, Value: json.RawMessage(values[i].json()), Text: text, Label: labels[i]}
	}
	return a, nil
}

func splitSweptKey(e entry) ([]string, error) {
	path, err := splitKey(e.key, e.at)
	if err == nil && (path[0] == sweepKey || path[0] == baseDirKey) {
		return nil, e.at.errorf("remove it from the sweep", "%s cannot be swept", path[0])
	}
	return path, err
}

func isScenarioKey(dotted string) bool {
	first, _, _ := strings.Cut(dotted, ".")
	return childType(scenarioType, first) != nil
}

// holdsCases tells a name of the user's from a scenario key, and from a misspelt one, which has its own error.
// Cases may even be named after a key, as in `topology: [{label: small, topology.grid.rows: 3}]`.
func holdsCases(e entry) bool {
	if strings.Contains(e.key, ".") || !e.value.is(list) {
		return false
	}
	return slices.ContainsFunc(e.value.entries, func(item entry) bool {
		if !item.value.is(mapping) || isLabelled(item.value) {
			return false
		}
		labelled := item.value.index(labelKey) >= 0
		setsKeys := slices.ContainsFunc(item.value.entries, func(member entry) bool { return isScenarioKey(member.key) })
		if isScenarioKey(e.key) {
			return labelled && setsKeys
		}
		return labelled || setsKeys
	})
}

func readCase(name string, item entry) ([]assignment, error) {
	if !item.value.is(mapping) {
		return nil, item.at.errorf("write a label and dotted keys, as in `{label: LCD, routers.placement: lcd}`",
			"a case of %s cannot be %s", quote(name), item.value.describe())
	}
	var assignments []assignment
	for _, member := range item.value.entries {
		if member.key == labelKey {
			continue
		}
		path, err := splitSweptKey(member)
		if err != nil {
			return nil, err
		}
		assignments = append(assignments, assignment{path, member.value, member.at})
	}
	return assignments, nil
}

// isLabelled takes no other keys beside the two, since a policy may have a parameter of either name.
func isLabelled(value *node) bool {
	return value.is(mapping) && len(value.entries) == 2 && value.index(labelKey) >= 0 && value.index(valueKey) >= 0
}

func unlabelled(value *node) *node {
	if isLabelled(value) {
		return value.get(valueKey)
	}
	return value
}

// takeLabels puts the user's labels in place of the texts that were made from the values.
func (a axis) takeLabels(items []entry, texts, shortTexts []string) error {
	taken := map[string]bool{}
	for i, item := range items {
		if !a.ofCases && !isLabelled(item.value) || item.value.index(labelKey) < 0 {
			continue
		}
		label := item.value.get(labelKey)
		switch {
		case !label.is(scalar) || strings.TrimSpace(label.text) == "":
			return item.at.errorf("write a short text, as in `label: LCD`", "a label cannot be %s", label.describe())
		case taken[label.text]:
			return item.at.errorf("give each its own", "two values of %s have the label %s", quote(a.key), quote(label.text))
		}
		texts[i], shortTexts[i], taken[label.text] = label.text, label.text, true
	}
	return nil
}

// text spells out a choice, with at most some folders before the name of each file.
func (a axis) text(index, folders int) string {
	spelt := &node{kind: mapping}
	for _, set := range a.choices[index].assignments {
		value := trimPaths(set.value, typeAt(set.path), namesFile(set.path), folders)
		if !a.ofCases {
			return value.label()
		}
		spelt.add(strings.TrimPrefix(set.key(), "routers."), value, origin{})
	}
	return spelt.label()
}
