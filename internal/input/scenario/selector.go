package scenario

import (
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Selector picks routers. Its fields narrow the choice in the order in which they stand.
type Selector struct {
	Among  Places  `yaml:"among,short,omitempty"`
	Match  string  `yaml:"match,omitempty"` // the whole name, where * is any text and ? any one letter
	Regex  string  `yaml:"regex,omitempty"` // found anywhere in the name
	Degree *Degree `yaml:"degree,omitempty"`
	Random int     `yaml:"random,omitempty" min:"1" max:"1000000"`
}

// Places is a group of routers or a list of names. The zero value is all routers.
type Places struct {
	Group Group
	Names []string
}

// Group is a word that stands for some routers.
type Group string

// The groups.
const (
	All    Group = "all"
	Root   Group = "root"
	Leaves Group = "leaves"
)

// Degree picks routers by their number of links to other routers.
type Degree struct {
	Exactly *int `yaml:"exactly,short,omitempty" min:"0"`
	Min     *int `yaml:"min,omitempty" min:"0"`
	Max     *int `yaml:"max,omitempty" min:"0"`
	// Highest and Lowest keep that many routers. Of those that tie, the earlier ones stay.
	Highest int `yaml:"highest,omitempty" min:"1"`
	Lowest  int `yaml:"lowest,omitempty" min:"1"`
}

// Patterns are Match and Regex, where given. A name must satisfy all of them.
func (s Selector) Patterns() ([]*regexp.Regexp, error) {
	var sources []string
	if s.Match != "" {
		wildcards := strings.NewReplacer(`\*`, ".*", `\?`, ".")
		sources = append(sources, "(?s)^"+wildcards.Replace(regexp.QuoteMeta(s.Match))+"$")
	}
	if s.Regex != "" {
		sources = append(sources, s.Regex)
	}
	patterns := make([]*regexp.Regexp, len(sources))
	for i, source := range sources {
		var err error
		if patterns[i], err = regexp.Compile(source); err != nil {
			return nil, err
		}
	}
	return patterns, nil
}

func (s *Selector) check(c cursor) error {
	const longestPattern = 1000
	if s.Among.Group == "" && s.Among.Names == nil && s.Match == "" && s.Regex == "" && s.Degree == nil && s.Random == 0 {
		return c.errorf("write a list of names, root, leaves, all or {random: N}", "the selector is empty")
	}
	if len(s.Match)+len(s.Regex) > longestPattern {
		return c.errorf("list the names instead", "the pattern passes the limit of %d bytes", longestPattern)
	}
	if _, err := s.Patterns(); err != nil {
		return c.child("regex").errorf("use RE2 syntax, or match for a pattern with * and ?", "%v", err)
	}
	return nil
}

func (d *Degree) check(c cursor) error {
	switch {
	case *d == Degree{}:
		return c.errorf("write a number, or use min, max, highest or lowest", "no degree is given")
	case d.Exactly != nil && (d.Min != nil || d.Max != nil):
		return c.errorf("keep one of them", "an exact degree cannot also have a min or a max")
	case d.Highest != 0 && d.Lowest != 0:
		return c.errorf("keep one of them", "highest and lowest are both given")
	case d.Min != nil && d.Max != nil && *d.Min > *d.Max:
		return c.child("max").refuse("write a value no less than min")
	}
	return nil
}

// decode takes a word in a list as a name, so that a router may be called all.
func (p *Places) decode(c cursor) error {
	if group := Group(c.value.text); group == All || group == Root || group == Leaves {
		p.Group = group
		return nil
	}
	count := len(c.value.expand(list, "").entries)
	if count == 0 {
		return c.errorf("name at least one router", "the list is empty")
	}
	seen := make(map[string]bool, count)
	for i := range count {
		item := c.item(i)
		if !item.value.is(scalar) {
			return item.refuse("write the name of a router")
		}
		name := norm.NFC.String(item.value.text)
		if seen[name] {
			return item.errorf("list it once; per_router puts several clients on a router", "%s is listed twice", item.value.describe())
		}
		seen[name] = true
		p.Names = append(p.Names, name)
	}
	return nil
}

func (p *Places) encode() *node {
	if p.Group != "" {
		return textNode(string(p.Group))
	}
	names := &node{kind: list}
	for _, name := range p.Names {
		names.add("", textNode(name), origin{})
	}
	return names
}
