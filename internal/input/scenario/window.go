package scenario

import (
	"cmp"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Window bounds the Interests in flight: a client's under window arrivals, and otherwise each download's.
type Window struct {
	Name string `yaml:"name,short" default:"aimd" oneof:"fixed aimd cubic"`
	// Size is where a window that adapts begins, and the least that it shrinks to.
	Size int `yaml:"size" default:"1" min:"1" max:"1000000"`
	Max  int `yaml:"max" when:"aimd cubic" default:"65536" min:"1" max:"1000000"`
}

// The names of a Window.
const (
	FixedWindow = "fixed"
	AIMD        = "aimd"
	CUBIC       = "cubic"
)

// Largest is the most that the window can grow to.
func (w *Window) Largest() int { return max(w.Size, w.Max) }

func (w *Window) check(c cursor) error {
	switch {
	case w.Name == FixedWindow && !c.given("size"):
		return c.missing("size", "8", "")
	case w.Name != FixedWindow && w.Max < w.Size:
		return c.child("max").refuse("write at least the size, which is " + strconv.Itoa(w.Size))
	}
	return nil
}

func (cl *Client) checkWindow(c cursor) error {
	if cl.Window == nil && cl.Arrivals == Windowed {
		if err := decodeDefault(c.child("window"), &cl.Window); err != nil {
			return err
		}
	}
	switch {
	case cl.Window == nil:
	case cl.ChunkRate != 0:
		return c.child("chunk_rate").errorf("remove one of them", "a download cannot have both a chunk_rate and a window")
	case cl.Window.Name != FixedWindow && cl.RetransmitAfter == nil:
		c.child("window").notef("it learns of a loss only when the lifetime of %s ends; ndnSIM's windows have `retransmit_after: adaptive`", units.FormatDuration(cl.Lifetime))
	}
	return nil
}

// Timeout is how long a client waits for the answer to one Interest.
type Timeout struct {
	// Time is 0 for a timeout that adapts to the round trips.
	Time time.Duration
}

// FirstAdaptiveTimeout holds until a client has measured a round trip.
const FirstAdaptiveTimeout = time.Second

const adaptive = "adaptive"

func (t *Timeout) decode(c cursor) error {
	if c.value.is(scalar) && strings.EqualFold(c.value.text, adaptive) {
		return nil
	}
	if decodeScalar(c, reflect.ValueOf(&t.Time).Elem(), &field{min: "1ns", max: "1d"}) != nil {
		return c.refuse("write a time from 1ns to 1d, such as 200ms, or adaptive")
	}
	return nil
}

func (t *Timeout) encode() *node {
	if t.Time == 0 {
		return formatScalar(reflect.ValueOf(adaptive))
	}
	return formatScalar(reflect.ValueOf(t.Time))
}

// AdaptsTimeout reports whether the client's timeout follows its round trips.
func (cl *Client) AdaptsTimeout() bool {
	return cl.RetransmitAfter != nil && cl.RetransmitAfter.Time == 0
}

// Timeout is how long the client waits before it retransmits or gives up; at first, if that adapts.
func (cl *Client) Timeout() time.Duration {
	if cl.RetransmitAfter == nil {
		return cl.Lifetime
	}
	return cmp.Or(cl.RetransmitAfter.Time, FirstAdaptiveTimeout)
}
