package forwarding

import (
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// These serve the emulator when it follows a name. They change nothing.

// EntryOf tells apart the PIT entries of one name. It takes an Interest as the pipeline left it, and gives the key
// of the entry whose Interest it goes upstream as, or waits behind. It gives 0 for one that leaves no entry.
func (r *Router) EntryOf(interest *Packet) caching.Name {
	if r.hooks.detour == nil {
		return interest.key()
	}
	switch w := r.hooks.detour.rules().way(interest); {
	case w.home != Nowhere && interest.Hops != 1:
		return 0
	case w.home != Nowhere:
		return pitKey(interest.key(), w.home)
	case w.cache != r.routeTable().Self:
		return pitKey(interest.key(), w.cache)
	}
	// A detour that has reached its cache waits for what the router has asked of the producer.
	return interest.key()
}

// Sending reports whether a packet that came now would have to queue.
func (l *Link) Sending(now time.Duration) bool { return l.bandwidth != 0 && now < l.freeAt }
