package scenario

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

var scenarioType = reflect.TypeFor[Scenario]()

// assignment gives a dotted key a value, for --set or for one value of a sweep.
type assignment struct {
	path  []string
	value *node
	at    origin
}

func (a assignment) key() string { return strings.Join(a.path, ".") }

func splitKey(key string, at origin) ([]string, error) {
	path := strings.Split(key, ".")
	if slices.Contains(path, "") || len(path) > maxNesting || strings.ContainsAny(key, "[]") {
		return nil, at.errorf("join keys and list indices with dots, as in clients.0.rate", "%s is not a key", quote(key))
	}
	return path, nil
}

func parseSet(flag string) (assignment, error) {
	at := origin{file: "--set " + shorten(strings.ToValidUTF8(flag, "?"), 80)}
	key, text, found := strings.Cut(flag, "=")
	if !found {
		return assignment{}, at.errorf("write KEY=VALUE, as in routers.capacity=50", "there is no value")
	}
	if !utf8.ValidString(flag) {
		return assignment{}, at.errorf("set the terminal to UTF-8", "the text is not UTF-8")
	}
	path, err := splitKey(strings.TrimSpace(key), at)
	if err != nil {
		return assignment{}, err
	}
	if path[0] == sweepKey && len(path) > 1 {
		path = []string{sweepKey, strings.Join(path[1:], ".")}
	}
	value, _, err := readText(at, strings.TrimSpace(text))
	return assignment{path, value, at}, err
}

// applySets changes the sweep first, so that the order of flags does not decide what is pinned.
func applySets(root *node, flags []string) (*node, error) {
	var ofSweep, others []assignment
	for _, flag := range flags {
		set, err := parseSet(flag)
		if err != nil {
			return nil, err
		}
		if set.path[0] == sweepKey {
			ofSweep = append(ofSweep, set)
		} else {
			others = append(others, set)
		}
	}
	for _, set := range append(ofSweep, others...) {
		var err error
		if root, err = set.overrule(root); err != nil {
			return nil, err
		}
	}
	return root, nil
}

// overrule applies a --set so that no sweep undoes it. Setting routers.placement drops a sweep of that key,
// and setting routers.placement.p changes each of that sweep's values.
func (a assignment) overrule(root *node) (*node, error) {
	sweep := root.get(sweepKey)
	if a.path[0] == sweepKey || !sweep.is(mapping) {
		return a.applyTo(root, scenarioType, 0)
	}
	withinAxis := false
	for _, axis := range sweep.entries {
		path := strings.Split(axis.key, ".")
		switch {
		case holdsCases(axis):
			cases, within, err := a.overruleCases(axis)
			if err != nil {
				return nil, err
			}
			sweep, withinAxis = sweep.with(entry{axis.key, cases, axis.at}), withinAxis || within
		case a.gives(path):
			sweep = sweep.without(func(key string) bool { return key == axis.key })
		case overlapInPart(a.path, path):
			return nil, a.at.errorf("spell the key as the sweep does, or first --set sweep."+axis.key+"=null", "the sweep of %s would undo a part of it", axis.key)
		case hasPrefix(a.path, path) && axis.value.is(list):
			values, err := a.applyToEach(axis.value, len(path))
			if err != nil {
				return nil, err
			}
			sweep, withinAxis = sweep.with(entry{axis.key, values, axis.at}), true
		}
	}
	root = root.with(entry{sweepKey, sweep, root.locate(sweepKey)})
	if withinAxis {
		return root, nil
	}
	return a.applyTo(root, scenarioType, 0)
}

// overruleCases adds the --set to each case that gives a whole value around its key, and reports whether all
// do. It refuses to replace what a case sets, since the case's label would then be untrue.
func (a assignment) overruleCases(axis entry) (cases *node, withinAll bool, err error) {
	cases, withinAll = &node{kind: list, at: axis.value.at}, true
	for _, item := range axis.value.entries {
		own, err := readCase(axis.key, item)
		if err != nil {
			return nil, false, err
		}
		within := false
		for _, set := range own {
			if a.gives(set.path) || overlapInPart(a.path, set.path) {
				return nil, false, a.at.errorf("change the cases, or add --set sweep."+axis.key+"=null", "the sweep of %s also sets %s", axis.key, set.key())
			}
			within = within || hasPrefix(a.path, set.path)
		}
		if within {
			item.value = item.value.with(entry{a.key(), a.value, a.at})
		}
		cases.add("", item.value, item.at)
		withinAll = withinAll && within
	}
	return cases, withinAll, nil
}

// everyItem stands in a key for all the items of a list.
const everyItem = "*"

func hasPrefix(path, prefix []string) bool {
	return len(path) >= len(prefix) && slices.EqualFunc(path[:len(prefix)], prefix, func(key, wanted string) bool {
		return key == wanted || wanted == everyItem
	})
}

// overlapInPart reports whether a --set and an axis share only some items of a list, as clients.0.rate
// and clients.*.rate do.
func overlapInPart(set, axis []string) bool {
	shared := min(len(set), len(axis))
	return meet(set[:shared], axis[:shared]) && !slices.Equal(set[:shared], axis[:shared])
}

// meet reports whether two keys can stand for the same one.
func meet(a, b []string) bool {
	return slices.EqualFunc(a, b, func(a, b string) bool { return a == b || a == everyItem || b == everyItem })
}

func typeAt(path []string) reflect.Type {
	t := scenarioType
	for _, key := range path {
		t = childType(t, key)
	}
	return t
}

// gives reports whether the assignment states a value for this key.
func (a assignment) gives(path []string) bool {
	if !hasPrefix(path, a.path) {
		return false
	}
	value := a.value
	for depth := len(a.path); depth < len(path) && !value.is(null); depth++ {
		if short := shortKey(typeAt(path[:depth])); short != "" {
			value = value.expand(mapping, short)
		}
		value = value.get(path[depth])
	}
	return value != nil
}

func (a assignment) applyToEach(values *node, depth int) (*node, error) {
	changed := &node{kind: list, at: values.at}
	for _, e := range values.entries {
		value, err := a.applyTo(unlabelled(e.value), typeAt(a.path[:depth]), depth)
		if err != nil {
			return nil, err
		}
		if isLabelled(e.value) {
			value = e.value.with(entry{valueKey, value, e.at})
		}
		changed.add("", value, e.at)
	}
	return changed, nil
}

// replace gives what takes the place of n, which has type t. A bare total keeps a budget's among and spread.
func (a assignment) replace(n *node, t reflect.Type) *node {
	if t == reflect.TypeFor[Budget]() && a.value.is(scalar) && n.is(mapping) {
		return n.with(entry{shortKey(t), a.value, a.at})
	}
	return a.value
}

// applyTo gives a copy of n, which has type t and lies at a.path[:depth], with the value assigned.
func (a assignment) applyTo(n *node, t reflect.Type, depth int) (*node, error) {
	if depth == len(a.path) {
		return a.replace(n, t), nil
	}
	key, next, parent := a.path[depth], depth+1, strings.Join(a.path[:depth], ".")
	index, err := strconv.Atoi(key)
	isIndex := err == nil && index >= 0 && key == strconv.Itoa(index)
	switch short := shortKey(t); {
	case short != "":
		if n = n.expand(mapping, short); isIndex {
			key, next = short, depth
		}
	case t != nil && t.Kind() == reflect.Slice && key == everyItem:
		if n = n.expand(list, ""); len(n.entries) == 0 {
			return nil, a.at.errorf("write an index, which adds an item", "the list %s is empty", parent)
		}
		return a.applyToEach(n, next)
	case t != nil && (t.Kind() == reflect.Slice || isCustom(t)):
		if n = n.expand(list, ""); !isIndex || index > len(n.entries) {
			return nil, a.at.errorf(fmt.Sprintf("write an index from 0 after %s; %d adds an item", parent, len(n.entries)),
				"the list %s has no item %s", parent, quote(key))
		}
	case n.is(null), n.is(mapping):
		n = n.expand(mapping, "")
	default:
		return nil, a.at.errorf("set "+parent+" itself", "%s is %s, which has no key %s", parent, n.describe(), quote(key))
	}
	value, err := a.applyTo(n.get(key), childType(t, key), next)
	if err != nil {
		return nil, err
	}
	at := a.at
	if i := n.index(key); i >= 0 && next < len(a.path) {
		at = n.entries[i].at
	}
	return n.with(entry{key, value, at}), nil
}
