package forwarding

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
)

// prober asks every next hop, and writes down what it hears of them.
type prober struct{ heard []string }

func (*prober) Choose(_ *Packet, _ Face, nextHops, faces []Face) []Face {
	return append(faces, nextHops...)
}

func (p *prober) OnRoundTrip(name caching.Name, face Face, took time.Duration) {
	p.heard = append(p.heard, fmt.Sprint(name, " from ", face, " after ", took))
}

func (p *prober) OnTimeout(name caching.Name, face Face) {
	p.heard = append(p.heard, fmt.Sprint(name, " not from ", face))
}

func TestAStrategyThatAsksHearsOfRoundTripsAndTimeouts(t *testing.T) {
	r, strategy := NewRouter(0, NewPrefixes([]string{"/a"})), new(prober)
	r.AddRoute(0, 1, 2)
	r.SetStrategy(strategy)
	var effects Effects
	receive := func(millis time.Duration, from Face, name caching.Name, p Packet) {
		p.Name, p.Lifetime, p.Nonce = name, time.Second, uint32(millis)
		r.Receive(millis*time.Millisecond, from, &p, &effects)
	}
	if receive(0, 0, 7, Packet{}); !slices.Equal(effects.Faces, []Face{1, 2}) {
		t.Errorf("the Interest leaves by %v", effects.Faces)
	}
	receive(1, 0, 8, Packet{})
	receive(10, 0, 7, Packet{Retransmitted: true})
	receive(15, 2, 7, Packet{IsData: true})
	receive(16, 1, 7, Packet{IsData: true})
	r.Advance(time.Minute)
	if want := []string{"7 from 2 after 5ms", "8 not from 1", "8 not from 2"}; !slices.Equal(strategy.heard, want) || r.hooks.out.byKey.Len() > 0 {
		t.Errorf("the strategy heard %q, want %q", strategy.heard, want)
	}
}
