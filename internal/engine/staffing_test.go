package engine

import (
	"testing"
	"time"
)

func TestStaffingFollowsTheFasterWayAsThatChanges(t *testing.T) {
	s := newStaffing()
	const aloneTakes, windows = 10 * time.Microsecond, 3_000_000
	for _, togetherTakes := range []time.Duration{aloneTakes / 2, 17 * aloneTakes, aloneTakes / 2, 2 * aloneTakes} {
		var spent time.Duration
		for left := int64(windows); left > 0; {
			stint, each := min(left, s.windows), togetherTakes
			if s.alone {
				each = aloneTakes
			}
			s.learn(stint, 100*stint, time.Duration(stint)*each)
			left, spent = left-stint, spent+time.Duration(stint)*each
		}
		if best := windows * min(aloneTakes, togetherTakes); float64(spent) > 1.2*float64(best) {
			t.Errorf("with %v a window side by side, the run takes %v where %v is possible", togetherTakes, spent, best)
		}
	}
}
