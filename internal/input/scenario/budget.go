package scenario

import (
	"reflect"
	"strconv"
	"strings"
)

// Budget is the size of all caches together, and how it is divided among routers.
type Budget struct {
	Total  BudgetTotal `yaml:"total,short" example:"5%"`
	Among  Selector    `yaml:"among" default:"all"`
	Spread string      `yaml:"spread" default:"uniform" oneof:"uniform degree betweenness"`
}

// ByBetweenness is the Spread that weighs each router by the shortest paths that cross it.
const ByBetweenness = "betweenness"

// BudgetTotal is a share of the catalogue, or else a Capacity.
type BudgetTotal struct {
	Capacity
	Percent float64
	IsShare bool
}

func (t BudgetTotal) String() string {
	if t.IsShare {
		return strconv.FormatFloat(t.Percent, 'g', -1, 64) + "%"
	}
	return t.Capacity.String()
}

func (t *BudgetTotal) encode() *node { return &node{kind: scalar, text: t.String()} }

func (t *BudgetTotal) decode(c cursor) error {
	const mostPercent = 1e9
	if !c.value.is(scalar) {
		return t.Capacity.decode(c)
	}
	text, isShare := strings.CutSuffix(strings.TrimSpace(c.value.text), "%")
	var number float64
	err := parseScalar(text, reflect.ValueOf(&number).Elem())
	switch {
	case isShare && (err != nil || number < 0 || number > mostPercent):
		return c.refuse("write a share of the catalogue such as 5% or 0.25%, from 0% to 1e9%")
	case isShare:
		t.Percent, t.IsShare = number, true
		return nil
	case err == nil && number > 0 && (number < 1 || number == 1 && strings.Contains(text, ".")):
		return c.refuse("a bare number counts packets; for that share of the catalogue write " + strconv.FormatFloat(100*number, 'g', 12, 64) + "%")
	case err == nil && number > 1 && number < MaxCapacityPackets && number != float64(int(number)):
		return c.refuse("write a whole number of packets, or " + text + "% for a share of the catalogue")
	}
	return t.Capacity.decode(c)
}

// checkBudget refuses capacities beside a budget, as the caches would then not add up to it.
func (r *Routers) checkBudget(c cursor) error {
	if r.Budget == nil {
		return nil
	}
	if c.given("capacity") {
		return c.child("budget").errorf("remove one of them; on the command line, add --set routers.capacity=null or --set routers.budget=null",
			"a budget takes the place of routers.capacity, and both are given")
	}
	for i, override := range r.Overrides {
		if override.Capacity != nil {
			return c.child("overrides").item(i).child("capacity").errorf("remove it, and choose the routers that cache with routers.budget.among",
				"routers.budget sets the capacity of every router")
		}
	}
	for i, reservation := range r.Reservations {
		if reservation.Extra != 0 {
			c.child("reservations").item(i).child("extra").notef("it comes on top of routers.budget")
		}
	}
	return nil
}

// encode leaves out the default capacity where a budget takes its place.
func (r *Routers) encode() *node {
	section := encodeSection(reflect.ValueOf(r).Elem())
	if r.Budget == nil {
		return section
	}
	return section.without(func(key string) bool { return key == "capacity" })
}
