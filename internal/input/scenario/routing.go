package scenario

import (
	"reflect"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Routing says which routes the routers have.
type Routing struct {
	// NextHops is AllNextHops, or "" for the shortest.
	NextHops   string     `yaml:"next_hops,omitempty" oneof:"shortest all"`
	Reconverge Reconverge `yaml:"reconverge,omitempty"`
}

// AllNextHops gives a router each neighbour that reaches a producer without coming back.
const AllNextHops = "all"

func (r *Routing) check(cursor) error { //nolint:unparam // it is a checker
	if r.NextHops != AllNextHops {
		r.NextHops = ""
	}
	return nil
}

// Reconverge is how long routes take to follow a change. The zero value is never.
type Reconverge struct {
	Ever  bool
	After time.Duration
}

const never = "never"

func (r *Reconverge) decode(c cursor) error {
	if r.Ever = c.value.text != never; !r.Ever {
		return nil
	}
	if decodeScalar(c, reflect.ValueOf(&r.After).Elem(), &field{max: "3650d"}) != nil {
		return c.refuse("write never, or a time with its unit from 0s to 3650d, such as 500ms")
	}
	return nil
}

func (r *Reconverge) encode() *node {
	if !r.Ever {
		return textNode(never)
	}
	return &node{kind: scalar, text: units.FormatDuration(r.After)}
}
