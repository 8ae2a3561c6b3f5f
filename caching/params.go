package caching

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Auto is the Default of a parameter that the policy works out itself unless the scenario sets it.
const Auto = "auto"

// Param declares one parameter of a policy: a choice if it has Choices, else a number, a time or a size.
type Param struct {
	Name    string
	Default string // as a scenario would write it
	Doc     string
	Choices []string
	// Min and Max bound a number, both included. Max 0 means no upper bound.
	Min, Max float64
	Integer  bool
	// Time makes it a time with its unit, such as 5ms. Min and Max are then in seconds.
	Time bool
	// Size makes it a size with its unit, such as 4KiB. Min and Max, and Args.Int, are then in bytes.
	Size bool
	// List makes it a list of such values, as in [1ms, 5ms]. The function List reads it.
	List bool
}

// Check gives the canonical spelling of a value, or an error that says which values are allowed.
func (p Param) Check(value string) (string, error) {
	if p.List && (value != Auto || p.Default != Auto) {
		return p.checkList(value)
	}
	if value == Auto && p.Default == Auto || slices.Contains(p.Choices, value) {
		return value, nil
	}
	if len(p.Choices) > 0 {
		return "", fmt.Errorf("write one of %s", strings.Join(p.Choices, ", "))
	}
	if p.Time {
		return p.checkTime(value)
	}
	if p.Size {
		return p.checkSize(value)
	}
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || !p.allows(number) {
		return "", fmt.Errorf("write %s", p.describeRange())
	}
	return strconv.FormatFloat(number, 'f', -1, 64), nil
}

func (p Param) checkTime(value string) (string, error) {
	spell := func(d time.Duration) string { return strings.Replace(d.String(), "µ", "u", 1) }
	length, err := time.ParseDuration(strings.ReplaceAll(value, " ", ""))
	if err != nil || !p.allows(length.Seconds()) {
		bound := func(seconds float64) string { return spell(time.Duration(math.Round(min(seconds, 1e9) * 1e9))) }
		return "", fmt.Errorf("write a time with its unit, from %s to %s", bound(p.Min), bound(p.upperBound()))
	}
	return spell(length), nil
}

func (p Param) checkSize(value string) (string, error) {
	size, err := units.ParseSize(value)
	if err != nil || !p.allows(float64(size)) {
		return "", fmt.Errorf("write a size with its unit, from %v to %v", units.Size(p.Min), units.Size(min(p.upperBound(), 1<<50)))
	}
	return size.String(), nil
}

func (p Param) checkList(value string) (_ string, err error) {
	items := listItems(value)
	p.List, p.Default = false, ""
	for i, item := range items {
		if items[i], err = p.Check(item); err != nil {
			return "", fmt.Errorf("for each item of the list, %w", err)
		}
	}
	return "[" + strings.Join(items, ", ") + "]", nil
}

// listItems takes a single value for a list of one.
func listItems(list string) (items []string) {
	if strings.HasPrefix(list, "[") && strings.HasSuffix(list, "]") {
		if list = strings.TrimSpace(list[1 : len(list)-1]); list == "" {
			return nil
		}
	}
	for item := range strings.SplitSeq(list, ",") {
		items = append(items, strings.TrimSpace(item))
	}
	return items
}

func (p Param) upperBound() float64 {
	switch {
	case p.Max != 0:
		return p.Max
	case p.Integer:
		return math.MaxInt32
	default:
		return math.MaxFloat64
	}
}

func (p Param) allows(number float64) bool {
	return number >= p.Min && number <= p.upperBound() && (!p.Integer || number == math.Trunc(number))
}

func (p Param) describeRange() string {
	kind := "a number"
	if p.Integer {
		kind = "a whole number"
	}
	if p.upperBound() == math.MaxFloat64 {
		return fmt.Sprintf("%s of at least %g", kind, p.Min)
	}
	return fmt.Sprintf("%s from %g to %s", kind, p.Min, strconv.FormatFloat(p.upperBound(), 'f', -1, 64))
}

// Args are a policy's checked parameter values, defaults filled in, and its tags. Asking for one that
// the policy did not declare is a fault in the policy, and panics.
type Args struct {
	values map[string]string
	tags   map[string]Tag
}

// Text is the value of a choice.
func (a Args) Text(name string) string {
	value, declared := a.values[name]
	if !declared {
		panic(fmt.Sprintf("parameter %q is not among the policy's Params", name))
	}
	return value
}

// IsAuto reports whether the parameter was left for the policy to work out.
func (a Args) IsAuto(name string) bool { return a.Text(name) == Auto }

// Float is the value of a number.
func (a Args) Float(name string) float64 {
	number, err := strconv.ParseFloat(a.Text(name), 64)
	if err == nil {
		return number
	}
	size, err := units.ParseSize(a.Text(name))
	if err != nil {
		panic(fmt.Sprintf("parameter %q is %q, not a number", name, a.Text(name)))
	}
	return float64(size)
}

// List reads each item of a list as if it were the parameter's one value, as in List(args, "waits", Args.Time).
func List[T any](a Args, name string, read func(Args, string) T) (values []T) {
	for _, item := range listItems(a.Text(name)) {
		values = append(values, read(Args{values: map[string]string{name: item}}, name))
	}
	return values
}

// Int is the value of a whole number, or the bytes of a size.
func (a Args) Int(name string) int { return int(a.Float(name)) }

// Time is the value of a time.
func (a Args) Time(name string) time.Duration {
	length, err := time.ParseDuration(a.Text(name))
	if err != nil {
		panic(fmt.Sprintf("parameter %q is %q, not a time", name, a.Text(name)))
	}
	return length
}

// Tag is the packet field that the policy declared under this name.
func (a Args) Tag(name string) Tag {
	tag, declared := a.tags[name]
	if !declared {
		panic(fmt.Sprintf("tag %q is not among the policy's Tags", name))
	}
	return tag
}
