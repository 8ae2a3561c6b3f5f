package scenario

import (
	"maps"
	"reflect"
	"slices"
)

// Encode writes one run as YAML with every default filled in.
func (s *Scenario) Encode() []byte { return writeYAML(s.tree()) }

// Decode reads and checks what Encode wrote. It touches no file.
func Decode(text []byte) (*Scenario, error) {
	root, _, err := readRoot("scenario", string(text))
	if err != nil {
		return nil, err
	}
	if sweep := root.get(sweepKey); !sweep.is(null) {
		return nil, root.locate(sweepKey).errorf("send the runs one by one", "a single run cannot have a sweep")
	}
	s, _, err := decodeScenario(root, "", false)
	return s, err
}

func (s *Scenario) tree() *node { return encodeValue(reflect.ValueOf(s)) }

func encodeValue(value reflect.Value) *node {
	value = reflect.Indirect(value)
	if own, ok := value.Addr().Interface().(encoder); ok {
		return own.encode()
	}
	switch value.Kind() {
	case reflect.Struct:
		return encodeSection(value)
	case reflect.Slice:
		items := &node{kind: list}
		for i := range value.Len() {
			items.add("", encodeValue(value.Index(i)), origin{})
		}
		return items
	default:
		return formatScalar(value)
	}
}

func encodeSection(section reflect.Value) *node {
	result := &node{kind: mapping, short: shortKey(section.Type())}
	for _, f := range fieldsOf(section.Type()) {
		value := section.Field(f.index)
		switch {
		case f.inline:
			others := value.Interface().(map[string]string)
			for _, key := range slices.Sorted(maps.Keys(others)) {
				result.add(key, &node{kind: scalar, text: others[key], quoted: !decimal.MatchString(others[key])}, origin{})
			}
		case f.appliesTo(section) && (!f.omitEmpty || !value.IsZero()):
			encoded := encodeValue(value)
			if encoded == nil {
				continue
			}
			if f.single {
				encoded.short = "0"
			}
			result.add(f.key, encoded, origin{})
		}
	}
	return result
}
