package engine

import "time"

// staffing decides whether a node's shards run side by side or take turns on one goroutine. Side by side
// is slower when windows hold few events or other programs want the cores, and no estimate foresees
// either. So the run goes in stints of about 10 ms of wall time, and now and then a trial stint takes the
// other way. Whichever cost less for each event is kept.
type staffing struct {
	alone   bool  // for the next stint
	windows int64 // in the next stint

	trying     bool
	settling   bool    // the first stint of a trial also pays for waking cores and filling their caches
	usualCost  float64 // nanoseconds an event, in the last stint that was no trial
	otherCost  float64 // the same in the last trial, or before the last change
	untilTrial int     // stints
	pause      int     // stints between trials

	// A stint can be cut short, so these add up until there is enough to judge by.
	ran, events int64
	took        time.Duration
}

const (
	stintLength = 10 * time.Millisecond
	// The pause between two trials doubles while they bring no change.
	shortestPause, longestPause = 16, 512
	// Routers allocate their tables early in a run. Were the shards taking turns then, theirs would share
	// pages for good, which makes the cores fetch each other's lines. So the first trial waits, unless
	// windows are so thin that it will surely win.
	firstPause = 32
	thinWindow = 40 // events
	// aloneMustGain keeps noise from giving up a second core.
	aloneMustGain = 1.15
)

func newStaffing() staffing {
	return staffing{windows: 16, untilTrial: firstPause, pause: shortestPause}
}

// learn takes in a stint and plans the next.
func (s *staffing) learn(windows, events int64, took time.Duration) {
	if s.ran, s.events, s.took = s.ran+windows, s.events+events, s.took+took; s.ran < s.windows && s.took < stintLength {
		return
	}
	cost := float64(s.took) / float64(max(1, s.events))
	if s.alone {
		cost *= aloneMustGain
	}
	if s.otherCost == 0 && s.events < thinWindow*s.ran {
		s.untilTrial = 0
	}
	s.windows = max(1, min(4*s.ran, s.ran*int64(stintLength)/int64(max(1, s.took))))
	s.ran, s.events, s.took = 0, 0, 0
	switch {
	case s.settling:
		s.settling = false
	case !s.trying:
		s.usualCost = cost
		// Side by side can turn much worse at any time, when the machine gets busy.
		if s.untilTrial--; s.untilTrial <= 0 || !s.alone && s.otherCost > 0 && cost > 2*s.otherCost {
			s.trying, s.settling, s.alone = true, true, !s.alone
			s.windows = max(1, s.windows/2)
		}
	case cost < s.usualCost:
		s.trying, s.otherCost, s.pause, s.untilTrial = false, s.usualCost, shortestPause, shortestPause/2
	default:
		s.trying, s.alone, s.otherCost = false, !s.alone, cost
		s.pause = min(2*s.pause, longestPause)
		s.untilTrial = s.pause
	}
}
