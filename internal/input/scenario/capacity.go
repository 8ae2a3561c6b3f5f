package scenario

import (
	"math"
	"reflect"
	"strconv"
	"strings"
	"unicode"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// The largest store.
const (
	MaxCapacityPackets = 1_000_000_000
	MaxCapacityBytes   = min(1<<50, math.MaxInt)
)

// Capacity is the size of a store: a bare number of packets, or with a unit, bytes of payload.
type Capacity struct {
	Amount  int
	InBytes bool
}

func (c Capacity) String() string {
	if c.InBytes {
		return units.Size(c.Amount).String()
	}
	return strconv.Itoa(c.Amount)
}

func (c *Capacity) encode() *node { return &node{kind: scalar, text: c.String()} }

func (c *Capacity) decode(at cursor) error {
	if !at.value.is(scalar) || !endsInUnit(at.value.text) {
		*c = Capacity{}
		return decodeScalar(at, reflect.ValueOf(&c.Amount).Elem(), &field{min: "0", max: strconv.Itoa(MaxCapacityPackets)})
	}
	size, err := units.ParseSize(at.value.text)
	if err != nil {
		return at.refuse("write a bare number for packets; for bytes, " + err.Error())
	}
	if size > MaxCapacityBytes {
		return at.refuse("write at most " + units.Size(MaxCapacityBytes).String())
	}
	*c = Capacity{int(size), true}
	return nil
}

func endsInUnit(text string) bool {
	return strings.TrimRightFunc(strings.TrimSpace(text), unicode.IsLetter) != strings.TrimSpace(text)
}
