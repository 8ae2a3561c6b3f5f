package scenario

import (
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Producer is a group of producers of one prefix, one at each selected router.
type Producer struct {
	// Name lets an event move the group.
	Name   string   `yaml:"name,omitempty"`
	Prefix string   `yaml:"prefix" example:"/video"`
	At     Selector `yaml:"at" example:"{random: 1}"`
	// Contents is 0 when all of its clients replay traces.
	Contents uint64  `yaml:"contents,omitempty" min:"1" max:"1125899906842623"`
	Payload  Payload `yaml:"payload" default:"1024B"`
	// Files is nil when each content is one packet.
	Files *Files `yaml:"files,omitempty"`
	// Hold is HoldSplit, or else each producer of the group has every content.
	Hold string `yaml:"hold,omitempty" oneof:"all split"`
	// Freshness is nil for Data that never goes stale.
	Freshness *time.Duration `yaml:"freshness,omitempty" max:"3650d"`
}

// HoldSplit puts each content at one of the group's producers.
const HoldSplit = "split"

// Client is a group of clients with the same workload.
type Client struct {
	// Name is empty for a group that goes by its index; see GroupName.
	Name      string     `yaml:"name,omitempty"`
	Prefix    string     `yaml:"prefix"`
	At        Selector   `yaml:"at" example:"{random: 10}"`
	PerRouter int        `yaml:"per_router" default:"1" min:"1" max:"1000000"`
	Rate      units.Rate `yaml:"rate,omitempty" min:"0.000001/s" max:"1e9/s"`
	Arrivals  Arrivals   `yaml:"arrivals" oneof:"poisson constant closed window trace"`
	Window    *Window    `yaml:"window,omitempty"`
	// RateSkew makes Rate the mean over the group.
	RateSkew *RateSkew `yaml:"rate_skew,omitempty"`
	// Phase says whether clients with constant arrivals ask at the same instants.
	Phase string `yaml:"phase" default:"aligned" oneof:"aligned random"`
	// ChunkRate paces the Interests of one download. Without it, each waits for the chunk before.
	ChunkRate units.Rate `yaml:"chunk_rate,omitempty" min:"0.000001/s" max:"1e9/s"`
	// Exactly one of Popularity and Trace is set.
	Popularity   *Popularity   `yaml:"popularity,omitempty"`
	Trace        *Trace        `yaml:"trace,omitempty"`
	PrivateShare float64       `yaml:"private_share" min:"0" max:"1"`
	Lifetime     time.Duration `yaml:"lifetime" default:"2s" min:"1ns" max:"1d"`
	Retries      int           `yaml:"retries" default:"3" min:"0" max:"1000"`
	MustBeFresh  bool          `yaml:"must_be_fresh,omitempty"`
	// UnansweredShare of the requests are for names that producers ignore.
	UnansweredShare float64 `yaml:"unanswered_share,omitempty" min:"0" max:"1"`
	// RetransmitAfter is nil for a client that waits out the lifetime; see Timeout.
	RetransmitAfter *Timeout `yaml:"retransmit_after,omitempty"`
	// Start, Stop and Reshuffle count from the beginning of the warm-up. Stop 0 is the end of the run.
	Start     time.Duration   `yaml:"start" max:"3650d"`
	Stop      time.Duration   `yaml:"stop,omitempty" min:"1ns" max:"3650d"`
	Reshuffle []time.Duration `yaml:"reshuffle,omitempty" max:"3650d"`
}

// Arrivals says when a client asks.
type Arrivals string

// The kinds of Arrivals.
const (
	Poisson    Arrivals = "poisson"
	Constant   Arrivals = "constant"
	Closed     Arrivals = "closed" // when its last request ends
	Windowed   Arrivals = "window" // when its window has room
	TraceTimes Arrivals = "trace"  // at the trace's own times
)

// NeedsRate reports whether the key rate says how often such a client asks.
func (a Arrivals) NeedsRate() bool { return a == Poisson || a == Constant }

// WaitForData reports whether the answers decide when such a client asks, so that its times cannot be drawn
// before the run.
func (a Arrivals) WaitForData() bool { return a == Closed || a == Windowed }

// RandomPhase is the Phase of clients that each begin at a random point of their first interval.
const RandomPhase = "random"

// Popularity says what a client asks for.
type Popularity struct {
	Name  string  `yaml:"name,short" default:"zipf" oneof:"zipf uniform sequential rounds shot-noise"`
	Alpha float64 `yaml:"alpha" when:"zipf rounds shot-noise" default:"0.8" min:"0"`
	Q     float64 `yaml:"q" when:"zipf" min:"0" max:"1e15"`
	C     float64 `yaml:"c" when:"rounds" default:"0.8" min:"0" max:"1"`

	Lifespan time.Duration `yaml:"lifespan" when:"shot-noise" example:"60s" min:"1us" max:"3650d"`
	Profile  string        `yaml:"profile" when:"shot-noise" default:"exponential" oneof:"exponential uniform"`
}

// UsualAlpha is the default of a Zipf popularity.
const UsualAlpha = 0.8

// The names of a Popularity.
const (
	Zipf       = "zipf"
	Uniform    = "uniform"
	Sequential = "sequential"
	Rounds     = "rounds"
)

func (p *Popularity) check(c cursor) error {
	if p.Name != Rounds {
		return nil
	}
	if !c.given("alpha") {
		p.Alpha = 1
	}
	if p.C == 0 {
		return c.child("c").refuse("write a probability above 0, or no round would ask for anything")
	}
	return nil
}

func (cl *Client) check(c cursor) error {
	switch {
	case cl.Trace != nil && cl.Popularity != nil:
		return c.child("trace").errorf("remove one of them", "a client cannot have both a trace and a popularity")
	case cl.Trace != nil && len(cl.Reshuffle) > 0:
		return c.child("reshuffle").errorf("remove it, or use a popularity", "a trace cannot be reshuffled")
	case cl.Stop != 0 && cl.Stop <= cl.Start:
		return c.child("stop").refuse("write a time after start, which is " + units.FormatDuration(cl.Start))
	case cl.Trace == nil && cl.Popularity == nil:
		if err := decodeDefault(c.child("popularity"), &cl.Popularity); err != nil {
			return err
		}
	}
	for i := 1; i < len(cl.Reshuffle); i++ {
		if cl.Reshuffle[i] <= cl.Reshuffle[i-1] {
			return c.child("reshuffle").item(i).refuse("list the times in ascending order, each once")
		}
	}
	if cl.Arrivals == "" {
		cl.Arrivals = cl.defaultArrivals()
	}
	if cl.Phase == RandomPhase && cl.Arrivals != Constant {
		c.child("phase").notef("it has no effect, as arrivals are %s and not constant", cl.Arrivals)
	}
	if len(cl.Reshuffle) > 0 && cl.Popularity.Name == Uniform {
		c.child("reshuffle").notef("it has no effect on a uniform popularity, in which all ranks are alike")
	}
	if err := cl.checkArrivals(c); err != nil {
		return err
	}
	return cl.checkWindow(c)
}

func (cl *Client) inRounds() bool { return cl.Popularity != nil && cl.Popularity.Name == Rounds }

func (cl *Client) defaultArrivals() Arrivals {
	switch {
	case cl.inRounds():
		return Constant
	case cl.Window != nil && cl.Rate == 0:
		return Windowed
	case cl.Trace == nil || cl.Rate != 0:
		return Poisson
	case cl.Trace.TimeColumn != "":
		return TraceTimes
	default:
		return Closed
	}
}

func (cl *Client) checkArrivals(c cursor) error {
	needsRate := cl.Arrivals.NeedsRate()
	switch {
	case cl.inRounds() && cl.Arrivals != Constant:
		return c.child("arrivals").refuse("write constant: rounds come at a fixed rate")
	case cl.Arrivals == TraceTimes && cl.Trace == nil:
		return c.child("arrivals").refuse("give the client a trace, or write poisson, constant, closed or window")
	case needsRate && cl.Rate == 0:
		return c.missing("rate", "100/s", fmt.Sprintf(", which %s arrivals need", cl.Arrivals))
	case !needsRate && cl.Rate != 0:
		return c.child("rate").errorf("remove it, or write poisson or constant arrivals", "%s arrivals take no rate", cl.Arrivals)
	case cl.Trace != nil && cl.Trace.TimeColumn != "" && cl.Arrivals != TraceTimes:
		c.notef("the times in the trace are not used, as arrivals are %s", cl.Arrivals)
	}
	return nil
}

// noteLateTimes does not refuse them, so that any scenario can be tried with a short duration.
func (cl *Client) noteLateTimes(c cursor, warmup, end time.Duration) {
	if cl.Stop != 0 && cl.Stop <= warmup {
		c.notef("none of these clients' requests is measured, as they stop within the warm-up")
	}
	if cl.Start >= end {
		c.notef("these clients ask for nothing, as the run ends before their start")
	}
	if last := len(cl.Reshuffle) - 1; last >= 0 && cl.Reshuffle[last] >= end {
		c.notef("the run ends before the reshuffle at %s", units.FormatDuration(cl.Reshuffle[last]))
	}
}
