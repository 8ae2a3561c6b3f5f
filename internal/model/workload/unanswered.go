package workload

import (
	"math/rand/v2"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// unanswered replaces some of a client's requests by names that producers ignore. They are one-off names that
// count down from the top, while the others count up. Its own stream leaves the other requests as they were.
type unanswered struct {
	share                float64
	random               *rand.Rand
	last, stride, lowest uint64
}

func newUnanswered(c Client, top uint64) *unanswered {
	if c.Spec.UnansweredShare == 0 {
		return nil
	}
	return &unanswered{c.Spec.UnansweredShare, seeded.Stream(c.Seed, "unanswered", c.Name), top - uint64(c.Number), uint64(c.Clients), top / 2}
}

func (u *unanswered) draw() bool {
	drawn := u.random.Float64() < u.share
	if drawn {
		u.last -= u.stride
	}
	return drawn
}

func (u *unanswered) usedUp() bool { return u.last < u.lowest }

// Unanswered reports whether producers ignore a name that Next gave, or a chunk of it.
func (s *Source) Unanswered(name caching.Name) bool {
	return s.unanswered != nil && name.Private() && name.Content() >= s.unanswered.last
}
