package forwarding

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/flat"
)

func init() {
	RegisterStrategy(StrategyInfo{AllNextHops: true, Info: caching.Info{
		Name:    "asf",
		Summary: "send each Interest to the next hop with the shortest smoothed round trip, and probe the others now and then",
		Source:  "NFD 0.7's adaptive SRTT-based forwarding",
		Params: []caching.Param{
			{Name: "probing_interval", Default: "60s", Time: true, Min: 1, Max: 86400, Doc: "the time between the probes for a prefix"},
			{Name: "silent_timeouts", Default: "0", Integer: true, Max: 1e6, Doc: "how many timeouts or Nacks in a row a next hop is forgiven"},
		},
	}}, func(router *caching.Router, args caching.Args) Strategy {
		return &asf{clock: router.State, random: router.Rand, probingInterval: args.Time("probing_interval"), forgiven: args.Int("silent_timeouts")}
	})
}

// asf needs no timers. It looks at a deadline whenever the outcome could matter, which is as exact.
type asf struct {
	clock           caching.State
	random          *rand.Rand
	probingInterval time.Duration
	forgiven        int
	faces           flat.Table[uint64, asfFace]       // by prefix and face
	nextProbes      flat.Table[uint64, time.Duration] // by prefix
	ranked          []Face
}

// asfFace is what is known of one next hop of one prefix.
type asfFace struct {
	used                time.Duration
	smoothed, variation time.Duration // of the round trip
	// One Interest at a time is timed. The deadline is 0 while none is.
	timed              caching.Name
	sent, deadline     time.Duration
	timeouts           int
	measured, timedOut bool
}

const (
	asfMemory       = 5 * time.Minute
	firstProbeBy    = 5 * time.Second
	firstTimeout    = time.Second
	shortestTimeout = 200 * time.Millisecond
)

// face holds until the next call.
func (a *asf) face(name caching.Name, face Face) *asfFace {
	f, _ := a.faces.Put(uint64(name.Prefix())<<32 | uint64(face))
	if now := a.clock.Now(); now-f.used >= asfMemory {
		*f = asfFace{}
	} else if f.deadline != 0 && f.deadline <= now {
		f.deadline = 0
		a.fail(f)
	}
	return f
}

func (a *asf) fail(f *asfFace) {
	f.timeouts++
	f.timedOut = f.timeouts > a.forgiven
}

// badness puts measured faces first, then unmeasured ones, then those that timed out.
func (f *asfFace) badness() time.Duration {
	switch {
	case f.timedOut:
		return Never
	case !f.measured:
		return Never - 1
	}
	return f.smoothed
}

func (a *asf) rank(name caching.Name, nextHops []Face) {
	slices.SortStableFunc(nextHops, func(x, y Face) int { return cmp.Compare(a.face(name, x).badness(), a.face(name, y).badness()) })
}

func (a *asf) sending(name caching.Name, face Face) {
	f, timeout := a.face(name, face), firstTimeout
	if f.measured {
		timeout = max(shortestTimeout, f.smoothed+4*f.variation)
	}
	if f.used = a.clock.Now(); f.deadline == 0 {
		f.timed, f.sent, f.deadline = name, f.used, f.used+timeout
	}
}

func (a *asf) Choose(interest *Packet, _ Face, nextHops, faces []Face) []Face {
	name := interest.Name
	a.ranked = append(a.ranked[:0], nextHops...)
	a.rank(name, a.ranked)
	a.sending(name, a.ranked[0])
	if faces = append(faces, a.ranked[0]); len(nextHops) == 1 || !a.probeIsDue(name) {
		return faces
	}
	probed := a.faceToProbe(name, a.ranked[1:])
	a.sending(name, probed)
	interest.Multicast = true
	return append(faces, probed)
}

func (a *asf) probeIsDue(name caching.Name) bool {
	now := a.clock.Now()
	next, first := a.nextProbes.Put(uint64(name.Prefix()))
	if first {
		*next = now + time.Duration(a.random.Int64N(int64(firstProbeBy)))
	}
	if now < *next {
		return false
	}
	*next = now + a.probingInterval
	return true
}

// faceToProbe is an unmeasured one if there is any. Otherwise n ranked faces have the weights n, n-1, ..., 1.
func (a *asf) faceToProbe(name caching.Name, ranked []Face) Face {
	for _, face := range ranked {
		if f := a.face(name, face); !f.measured && !f.timedOut {
			return face
		}
	}
	draw := a.random.IntN(len(ranked) * (len(ranked) + 1) / 2)
	for ; draw >= len(ranked); ranked = ranked[1:] {
		draw -= len(ranked)
	}
	return ranked[0]
}

func (a *asf) OnRoundTrip(name caching.Name, face Face, took time.Duration) {
	f := a.face(name, face)
	if f.measured {
		f.variation += ((took - f.smoothed).Abs() - f.variation) / 4
		f.smoothed += (took - f.smoothed) / 8
	} else {
		f.smoothed, f.variation = took, took/2
	}
	if f.used, f.measured, f.timedOut, f.timeouts = a.clock.Now(), true, false, 0; f.timed == name {
		f.deadline = 0
	}
}

// onLateData measures a probe that lost the race. Were it left to time out, a working next hop would rank no
// better than a dead one.
func (a *asf) onLateData(name caching.Name, from Face) {
	if f := a.face(name, from); f.deadline != 0 && f.timed == name {
		a.OnRoundTrip(name, from, a.clock.Now()-f.sent)
	}
}

// OnTimeout has nothing to add to the faces' own deadlines.
func (*asf) OnTimeout(caching.Name, Face) {}

func (a *asf) onNack(name caching.Name, from Face) {
	f := a.face(name, from)
	if a.fail(f); f.timed == name {
		f.deadline = 0
	}
}

func (a *asf) manner() manner { return manner{probes: true, onNack: a.onNack} }
