package actors

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// glimpser is what a shard remembers of the last time that somebody looked at its routers.
type glimpser struct {
	answered int64 // the count of Live.Asked
	wall     time.Time
	now      time.Duration
	counted  map[int32]metrics.Activity // by site
}

// restPerRouter keeps glimpses of a huge network rare enough to cost about 1% of the time.
const restPerRouter = 4 * time.Microsecond

// showGlimpse does nothing unless one was asked for.
func (s *shard) showGlimpse() {
	g, live := &s.glimpser, s.run.how.Live
	asked := live.Asked()
	if asked == g.answered || s.draining || time.Since(g.wall) < time.Duration(len(s.routers))*restPerRouter {
		return
	}
	if g.counted == nil {
		g.counted = map[int32]metrics.Activity{}
	}
	frame := metrics.Frame{Start: g.now, End: s.Now, Sites: s.readSites()}
	for i := range frame.Sites {
		r := &frame.Sites[i]
		r.Activity, g.counted[r.Site] = r.Since(g.counted[r.Site]), r.Activity
	}
	g.answered, g.wall, g.now = asked, time.Now(), s.Now
	live.Show(s.index, frame.Glimpse())
}
