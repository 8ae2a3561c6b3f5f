package workload

import (
	"math"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// The constants of CUBIC.
const (
	cubicScale    = 0.4
	cubicDecrease = 0.8
)

// Window says how many Interests may be in flight, by the rules of ndnSIM's ConsumerPcon. Requests are
// numbered from 0 in the order in which they are made.
type Window struct {
	spec            *scenario.Window
	size, threshold float64
	inFlight        int
	made, highest   int64   // highest: of the requests that got Data
	recovery        float64 // no decrease until highest has passed it, so that one loss event counts once
	peak            float64 // the size before the last decrease
	regain          float64 // the seconds that CUBIC takes to get back to peak
	decreased       time.Duration
}

// NewWindow makes a window with nothing in flight.
func NewWindow(spec *scenario.Window) Window {
	return Window{spec: spec, size: float64(spec.Size), threshold: math.Inf(1)}
}

// HasRoom reports whether another Interest may be sent.
func (w *Window) HasRoom() bool { return float64(w.inFlight) < w.size }

// Sent counts the first Interest of a request, or a retransmission.
func (w *Window) Sent(again bool) {
	if w.inFlight++; !again {
		w.made++
	}
}

// Answered counts the Data of a request. As in ndnSIM, that makes room even if the request's timeout
// has made room already.
func (w *Window) Answered(now time.Duration, number int64, marked bool) {
	w.inFlight, w.highest = max(0, w.inFlight-1), max(w.highest, number)
	if marked {
		w.decrease(now)
	} else {
		w.size = min(w.size+w.growth(now), float64(w.spec.Largest()))
	}
}

// TimedOut counts an Interest that is taken for lost.
func (w *Window) TimedOut(now time.Duration) {
	w.inFlight = max(0, w.inFlight-1)
	w.decrease(now)
}

func (w *Window) growth(now time.Duration) float64 {
	switch {
	case w.size < w.threshold:
		return 1
	case w.spec.Name != scenario.CUBIC:
		return 1 / w.size
	}
	t := (now - w.decreased).Seconds() - w.regain
	return max(0, float64(cubicScale*t*t*t)+w.peak-w.size) / w.size
}

func (w *Window) decrease(now time.Duration) {
	if float64(w.highest) <= w.recovery {
		return
	}
	factor := 0.5
	if w.spec.Name == scenario.CUBIC {
		factor, w.regain = cubicDecrease, portable.Cbrt(w.size*(1-cubicDecrease)/cubicScale)
	}
	w.recovery = float64(w.made) + float64(float64(w.made-w.highest)/2)
	w.peak, w.decreased = w.size, now
	w.size = max(w.size*factor, float64(w.spec.Size))
	w.threshold = w.size
}
