package scenario

import (
	"reflect"
	"slices"
	"strings"
)

// decodeValue fills target from the value at the cursor, under the rules of its field.
func decodeValue(c cursor, target reflect.Value, f *field) error {
	if own, ok := target.Addr().Interface().(custom); ok {
		return own.decode(c)
	}
	switch target.Kind() {
	case reflect.Pointer:
		target.Set(reflect.New(target.Type().Elem()))
		return decodeValue(c, target.Elem(), f)
	case reflect.Struct:
		return decodeSection(c, target, f)
	case reflect.Slice:
		return decodeList(c, target, f)
	default:
		return decodeScalar(c, target, f)
	}
}

func decodeList(c cursor, target reflect.Value, f *field) error {
	count := len(c.value.expand(list, "").entries)
	if count == 0 {
		if f.required(c) {
			return c.errorf("write for example "+f.example, "the list is empty")
		}
		return nil
	}
	target.Set(reflect.MakeSlice(target.Type(), count, count))
	for i := range count {
		item := c.item(i)
		if item.value.is(null) {
			return item.refuse("fill the item in or remove it")
		}
		if err := decodeValue(item, target.Index(i), f); err != nil {
			return err
		}
	}
	return nil
}

func decodeSection(c cursor, section reflect.Value, own *field) error {
	fields, short := fieldsOf(section.Type()), shortKey(section.Type())
	bare := !c.value.is(mapping) && !c.value.is(null)
	if bare && short == "" {
		remedy := "write a mapping with the keys " + strings.Join(knownKeys(fields), ", ")
		if own.hint != "" && c.value.is(list) {
			remedy += "; " + own.hint
		}
		return c.refuse(remedy)
	}
	c.value = c.value.expand(mapping, short)
	if err := checkKeys(c, fields); err != nil {
		return err
	}
	if d, ok := section.Addr().Interface().(defaulter); ok {
		d.setDefaults()
	}
	for i := range fields {
		f := &fields[i]
		child := c.child(f.key)
		if bare && f.short {
			child.key, child.at = c.key, c.at
		}
		if err := decodeField(c, child, section, f); err != nil {
			return err
		}
	}
	if rules, ok := section.Addr().Interface().(checker); ok {
		return rules.check(c)
	}
	return nil
}

func decodeField(parent, c cursor, section reflect.Value, f *field) error {
	target, given := section.Field(f.index), !c.value.is(null)
	switch {
	case f.inline:
		return decodeOtherKeys(parent, target, shortKey(section.Type()))
	case !f.appliesTo(section):
		if given {
			return c.errorf("remove it, or use "+strings.Join(f.when, " or "), "%s takes no %s", section.Field(0).String(), f.key)
		}
		return nil
	case given:
		c.namesFiles = c.namesFiles || f.path
	case f.fallback != "":
		c.value = &node{kind: scalar, text: f.fallback}
	case f.required(c) && target.IsZero():
		return parent.missing(f.key, f.example, "")
	case !isSection(target.Type()):
		return nil
	}
	return decodeValue(c, target, f)
}

const oneValueRemedy = "write one value; to try several, list them under sweep"

// scalarItems reports false for anything but a list of scalars.
func scalarItems(n *node) (items []string, flat bool) {
	for _, item := range n.entries {
		if !item.value.is(scalar) {
			return nil, false
		}
		items = append(items, item.value.text)
	}
	return items, n.is(list)
}

func decodeOtherKeys(c cursor, target reflect.Value, short string) error {
	others := map[string]string{}
	for _, e := range c.value.entries {
		if e.key == short || e.value.is(null) {
			continue
		}
		if items, flat := scalarItems(e.value); flat {
			others[e.key] = "[" + strings.Join(items, ", ") + "]"
			continue
		}
		if !e.value.is(scalar) {
			return c.child(e.key).refuse(oneValueRemedy)
		}
		others[e.key] = e.value.text
	}
	target.Set(reflect.ValueOf(others))
	return nil
}

func knownKeys(fields []field) []string {
	keys := make([]string, len(fields))
	for i := range fields {
		keys[i] = fields[i].key
	}
	return keys
}

func checkKeys(c cursor, fields []field) error {
	known := knownKeys(fields)
	if c.key == "" {
		known = append(known, sweepKey)
	}
	takesAny := slices.ContainsFunc(fields, func(f field) bool { return f.inline })
	for _, e := range c.value.entries {
		// A stray comma or colon leaves a key with no value, which must not pass for a default.
		stray := e.value.is(null) && typingRemedy(e.key) != ""
		if !slices.Contains(known, e.key) && (stray || !takesAny) {
			c.at = e.at
			return c.errorf(c.keyRemedy(e.key, known), "unknown key %s", quote(e.key))
		}
	}
	return nil
}

// typingRemedy explains keys that come from a slip in the punctuation.
func typingRemedy(key string) string {
	switch {
	case key != "" && key[0] >= '0' && key[0] <= '9':
		return "write numbers with a decimal point and no commas: between braces a comma starts the next key"
	case strings.ContainsAny(key, ":= "):
		return "write a colon and a space between a key and its value"
	default:
		return ""
	}
}

// decodeDefault gives an optional section that was left out its defaults.
func decodeDefault[Section any](c cursor, section **Section) error {
	return decodeValue(c, reflect.ValueOf(section).Elem(), &field{})
}
