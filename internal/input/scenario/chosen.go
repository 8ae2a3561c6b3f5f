package scenario

import (
	"reflect"
	"slices"
	"strings"
)

// Swept reports whether the sweep varies a dotted key, or a key within it.
func (s *Scenario) Swept(key string) bool {
	path := strings.Split(key, ".")
	return slices.ContainsFunc(s.swept, func(axis string) bool {
		parts := strings.Split(axis, ".")
		return len(parts) >= len(path) && hasPrefix(path, parts[:len(path)])
	})
}

// Chosen reports whether a dotted key is swept or differs from its default. Merely being written does not
// count, since the scenario.yaml among the results spells every default out.
func (s *Scenario) Chosen(key string) bool {
	value, own := reflect.ValueOf(s), field{}
	for step := range strings.SplitSeq(key, ".") {
		section := reflect.Indirect(value)
		fields := fieldsOf(section.Type())
		own = fields[slices.IndexFunc(fields, func(f field) bool { return f.key == step })]
		value = section.Field(own.index)
	}
	absent := value.Kind() == reflect.Pointer && value.IsNil()
	return s.Swept(key) || !absent && encodeValue(value).label() != own.fallback
}
