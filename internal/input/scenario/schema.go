package scenario

import (
	"reflect"
	"slices"
	"strings"
	"sync"
)

// field is a key of a section, as its struct tags declare it:
//
//	yaml:"key,options"  omitempty: not written when zero, which must then be its default
//	                    short: a bare x in place of the section means {key: x}; such a field comes first
//	                    single: a list of one is written as its item
//	                    path: names a file, so the scenario needs its base_dir
//	                    traffic: not required of a scenario that is served, where real applications can be all of it
//	                    inline: a map[string]string that takes all other keys
//	default:"2s"        the value when the key is left out
//	example:"30"        the key is required; the error shows this value
//	min:"1" max:"1h"    bounds, both included, written as values are; of the items, for a list
//	oneof:"a b"         the allowed words
//	when:"a b"          the key exists only when the short field is one of these
//	hint:"text"         added to the remedy for a list given in place of a mapping
//
// A section may also implement defaulter and checker.
type field struct {
	index                                  int
	key, fallback, example, min, max, hint string
	omitEmpty, short, single, path, inline bool
	traffic                                bool
	oneOf, when                            []string
}

// defaulter is a section with defaults that tags cannot state. It is called before its keys are read.
type defaulter interface{ setDefaults() }

// checker is a section with rules between its keys. It is called after they are read, and may fill in
// defaults that depend on them.
type checker interface{ check(c cursor) error }

// encoder is a value that is written in a form of its own. Nil leaves its key out.
type encoder interface{ encode() *node }

// custom is a value that is also read in a form of its own.
type custom interface {
	encoder
	decode(c cursor) error
}

var schemas sync.Map // reflect.Type to []field

func fieldsOf(section reflect.Type) []field {
	if known, found := schemas.Load(section); found {
		return known.([]field)
	}
	var fields []field
	for i := range section.NumField() {
		tag := section.Field(i).Tag
		if tag.Get("yaml") == "" {
			continue
		}
		words := strings.Split(tag.Get("yaml"), ",")
		has := func(option string) bool { return slices.Contains(words[1:], option) }
		fields = append(fields, field{
			index: i, key: words[0], fallback: tag.Get("default"), example: tag.Get("example"),
			min: tag.Get("min"), max: tag.Get("max"), hint: tag.Get("hint"),
			omitEmpty: has("omitempty"), short: has("short"), single: has("single"), path: has("path"), inline: has("inline"), traffic: has("traffic"),
			oneOf: strings.Fields(tag.Get("oneof")), when: strings.Fields(tag.Get("when")),
		})
	}
	schemas.Store(section, fields)
	return fields
}

func (f *field) required(c cursor) bool { return f.example != "" && (!f.traffic || !c.served) }

func (f *field) appliesTo(section reflect.Value) bool {
	return len(f.when) == 0 || slices.Contains(f.when, section.Field(0).String())
}

func isCustom(t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[custom]())
}

func isSection(t reflect.Type) bool { return t != nil && t.Kind() == reflect.Struct && !isCustom(t) }

// shortKey is the key that a bare value stands for, or "".
func shortKey(t reflect.Type) string {
	if isSection(t) && len(fieldsOf(t)) > 0 && fieldsOf(t)[0].short {
		return fieldsOf(t)[0].key
	}
	return ""
}

// childType is the type under a key or an index, without its pointer; nil if there is none.
func childType(t reflect.Type, key string) reflect.Type {
	var child reflect.Type
	if isSection(t) {
		for _, f := range fieldsOf(t) {
			if f.key == key {
				child = t.Field(f.index).Type
			}
		}
	} else if t != nil && t.Kind() == reflect.Slice {
		child = t.Elem()
	}
	if child != nil && child.Kind() == reflect.Pointer {
		return child.Elem()
	}
	return child
}
