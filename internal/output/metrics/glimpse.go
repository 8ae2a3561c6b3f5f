package metrics

import (
	"slices"
	"time"
)

// Glimpse is the routers of one shard while a run goes on. It is taken only when somebody asks, and is in no result.
type Glimpse struct {
	Now   time.Duration
	Sites []Rates
}

// Rates are a site's activity in each second of virtual time.
type Rates struct {
	Site                     int32
	Interests, Lookups, Hits float32
	Stored                   int64
}

// Glimpse turns the counts of a frame into rates.
func (f Frame) Glimpse() Glimpse {
	g, seconds := Glimpse{Now: f.End}, float32(max(1, f.End-f.Start).Seconds())
	for _, r := range f.Sites {
		if r.Interests > 0 || r.Stored > 0 {
			g.Sites = append(g.Sites, Rates{r.Site, float32(r.Interests) / seconds, float32(r.Lookups) / seconds, float32(r.Hits) / seconds, r.Stored})
		}
	}
	return g
}

// Ask has each part show a new Glimpse when it next publishes.
func (l *Live) Ask() { l.asked.Add(1) }

// Asked counts the calls of Ask. It is 0 for a nil Live.
func (l *Live) Asked() int64 {
	if l == nil {
		return 0
	}
	return l.asked.Load()
}

// Show replaces the glimpses of one part.
func (l *Live) Show(part int, glimpses ...Glimpse) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	l.glimpses = grown(l.glimpses, part+1)
	l.glimpses[part] = glimpses
	l.shown++
}

// Glimpses gives the latest of all parts, and counts the calls of Show.
func (l *Live) Glimpses() (all []Glimpse, shown int64) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	return slices.Concat(l.glimpses...), l.shown
}
