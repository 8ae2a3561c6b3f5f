package scenario

import "slices"

// Difference is a dotted key with its values in two scenarios. A value that is left out reads "default".
type Difference struct{ Key, Ours, Theirs string }

// Differences lists the keys in which two runs differ, wherever their files are.
func (s *Scenario) Differences(other *Scenario) []Difference {
	return slices.DeleteFunc(differences("", s.tree(), other.tree()), func(d Difference) bool { return d.Key == baseDirKey })
}

func differences(key string, ours, theirs *node) []Difference {
	const longest = 40
	if ours.is(mapping) && theirs.is(mapping) || ours.is(list) && theirs.is(list) && len(ours.entries) == len(theirs.entries) && !ours.isFlatList() {
		// Two policies differ as wholes, not in each of their parameters.
		if ours.short == "" || ours.get(ours.short).label() == theirs.get(ours.short).label() {
			var found []Difference
			for _, e := range ours.entries {
				found = append(found, differences(joinKey(key, e.key), e.value, theirs.get(e.key))...)
			}
			for _, e := range theirs.entries {
				if ours.index(e.key) < 0 {
					found = append(found, differences(joinKey(key, e.key), nil, e.value)...)
				}
			}
			return found
		}
	}
	if ours.json() == theirs.json() {
		return nil
	}
	return []Difference{{key, shorten(ours.shortest().label(), longest), shorten(theirs.shortest().label(), longest)}}
}
