package scenario

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
)

// keyRemedy says what to write for a key that the section at the cursor does not have.
func (c cursor) keyRemedy(key string, known []string) string {
	if remedy := typingRemedy(key); remedy != "" {
		return remedy
	}
	if first, rest, dotted := strings.Cut(key, "."); dotted && slices.Contains(known, first) {
		return fmt.Sprintf("nest %s under %s: dotted keys belong to --set and sweep", quote(rest), first)
	}
	if term, found := findTerm(foreignKeys, key, c.key, known); found {
		return term.keyRemedy(c.key, known)
	}
	return hint(key, known, placesOf(c.key, func(s setting) bool { return folded(s.key) == folded(key) }, setting.section))
}

// valueRemedy says what to write for a word that the key at the cursor does not take.
func (c cursor) valueRemedy(word string, known []string) string {
	word = unscoped(word)
	if term, found := findTerm(foreignValues, word, c.key, known); found {
		return term.valueRemedy(c.key, known)
	}
	top, _, _ := strings.Cut(c.key, ".")
	takes := func(s setting) bool { return strings.HasPrefix(s.name(), top+".") && hasRespelling(s.choices, word) }
	return hint(word, known, placesOf(c.key, takes, setting.name))
}

// hint gives the spelling that was meant, the other places where the word is right, and the choices.
func hint(word string, known, places []string) string {
	var sentences []string
	if guess := DidYouMean(word, slices.Values(known)); guess != "" {
		sentences = append(sentences, guess)
	}
	if len(places) > 0 && !hasRespelling(known, word) {
		sentences = append(sentences, quote(word)+" belongs "+strings.Join(places, ", or ")+".")
	}
	return withChoices(strings.Join(sentences, " "), known)
}

func withChoices(sentence string, known []string) string {
	switch {
	case len(known) == 0 && sentence == "":
		return "remove it: there are none to set"
	case len(known) == 0:
		return strings.TrimSuffix(sentence, ".")
	case sentence == "":
		return "the choices are " + strings.Join(known, ", ")
	}
	return sentence + " The choices are " + strings.Join(known, ", ")
}

func hasRespelling(known []string, word string) bool {
	return slices.ContainsFunc(known, func(other string) bool { return folded(other) == folded(word) })
}

// setting is a key of the format, or a parameter of a policy.
type setting struct {
	parent  []string // with 0 for any item of a list
	key     string
	choices []string
	policy  string // whose parameter it is
}

func (s setting) name() string { return strings.Join(append(slices.Clone(s.parent), s.key), ".") }

func (s setting) section() string { return strings.Join(s.parent, ".") }

// settings lists the whole format, so that a new key or policy needs no hint of its own.
func settings() []setting {
	all := settingsUnder(nil, scenarioType)
	for _, kind := range []struct {
		key      string
		policies []caching.Info
	}{{"placement", caching.Placements()}, {"eviction", caching.Evictions()}, {"strategy", forwarding.Strategies()}} {
		choice := setting{parent: []string{"routers"}, key: kind.key}
		for _, policy := range kind.policies {
			choice.choices = append(choice.choices, policy.Name)
			for _, param := range policy.Params {
				all = append(all, setting{parent: []string{"routers", kind.key}, key: param.Name, policy: policy.Name})
			}
		}
		all = append(all, choice)
	}
	return append(all, setting{key: sweepKey})
}

func settingsUnder(path []string, t reflect.Type) (all []setting) {
	if t != nil && t.Kind() == reflect.Slice {
		return settingsUnder(append(slices.Clone(path), "0"), t.Elem())
	}
	if !isSection(t) {
		return nil
	}
	for _, f := range fieldsOf(t) {
		// A name says which kind its section is, and is usually written in place of the section.
		if f.short && f.key == "name" {
			all = append(all, setting{parent: path[:len(path)-1], key: path[len(path)-1], choices: f.oneOf})
		} else if !f.inline {
			all = append(all, setting{parent: path, key: f.key, choices: f.oneOf})
			all = append(all, settingsUnder(append(slices.Clone(path), f.key), childType(t, f.key))...)
		}
	}
	return all
}

// placesOf says where the matching settings stand that are nearest to the key at which a word was found.
func placesOf(at string, matches func(setting) bool, path func(setting) string) (places []string) {
	const mostPlaces = 3
	var nearest []setting
	least := 0
	for _, s := range settings() {
		if !matches(s) {
			continue
		}
		if steps := stepsBetween(at, s.section()); nearest == nil || steps < least {
			nearest, least = []setting{s}, steps
		} else if steps == least {
			nearest = append(nearest, s)
		}
	}
	for _, s := range nearest {
		place := "under " + inItemsOf(at, path(s))
		if path(s) == "" {
			place = "at the top level"
		} else if s.policy != "" {
			place = "to the " + s.parent[1] + " " + s.policy
		}
		if !slices.Contains(places, place) && len(places) < mostPlaces {
			places = append(places, place)
		}
	}
	return places
}

// namesIn gives the parts of a dotted key without its list indices.
func namesIn(key string) []string {
	return slices.DeleteFunc(strings.Split(key, "."), func(part string) bool { return part == "" || isNumber(part) })
}

// stepsBetween counts the sections to leave and to enter on the way from one to another.
func stepsBetween(from, to string) int {
	a, b := namesIn(from), namesIn(to)
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	return len(a) + len(b)
}

// inItemsOf moves a key into the list items that the user is writing: from clients.2.at, clients.0.rate
// is clients.2.rate.
func inItemsOf(at, key string) string {
	own, parts := strings.Split(at, "."), strings.Split(key, ".")
	for i := 0; i < min(len(own), len(parts)) && (own[i] == parts[i] || parts[i] == "0"); i++ {
		parts[i] = own[i]
	}
	return strings.Join(parts, ".")
}

// NameRemedy is the remedy for a name, such as a router's, that is none of the candidates: the one that
// was meant, or else what the names look like.
func NameRemedy(name string, candidates iter.Seq[string]) string {
	if guess := DidYouMean(name, candidates); guess != "" {
		return guess
	}
	const shown = 4
	var names []string
	count, last := 0, ""
	for last = range candidates {
		if count++; count <= shown {
			names = append(names, quote(last))
		}
	}
	if count > shown {
		return fmt.Sprintf("write one of the %d names, which run from %s to %s", count, names[0], quote(last))
	}
	return "write " + strings.Join(names, " or ")
}
