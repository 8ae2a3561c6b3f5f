package metrics

import (
	"time"

	"github.com/ndnemu/ndnemu/forwarding"
)

// Endless is the End of a Period that lasts as long as the run, or whose end is not known yet.
const Endless = forwarding.Never

// Period is the measured time of a run. The warm-up ends at its Start.
type Period struct{ Start, End time.Duration }

// Contains reports whether a time is after the warm-up and before the end.
func (p *Period) Contains(t time.Duration) bool { return t >= p.Start && t < p.End }

// Stage is the part of a run that a request belongs to.
type Stage uint8

// The stages of a run.
const (
	Warmup Stage = iota
	Measured
	// Tail is the load that goes on while the last measured requests are open.
	Tail
)

func (s Stage) String() string { return [...]string{"warmup", "measured", "tail"}[s] }

// StageAt is the part of the run that a time is in.
func (p *Period) StageAt(t time.Duration) Stage {
	switch {
	case t < p.Start:
		return Warmup
	case t < p.End:
		return Measured
	}
	return Tail
}
