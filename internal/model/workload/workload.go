// Package workload says when a client asks, and for what. It draws from the client's own random stream
// only, so every policy of a sweep faces the same requests.
package workload

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
)

// Client is what a workload needs to know of its client.
type Client struct {
	Spec     *scenario.Client
	Name     string
	Prefix   caching.Prefix
	Contents uint64
	Files    bool // its contents are files of chunks
	// Number and Clients keep private names apart: this is client Number of Clients in the run.
	Number, Clients int
	Seed            uint64
	// RunEnd is when the run ends, as far as the scenario gives times. Before it, a client of rounds goes on
	// drawing however many of them are empty.
	RunEnd time.Duration
	Trace  *trace.Cursor // if Spec has a trace
}

func (c Client) stop() time.Duration { return cmp.Or(c.Spec.Stop, math.MaxInt64) }

// Source gives the requests of one client in order of time.
type Source struct {
	contents contentSource
	cursor   *trace.Cursor
	prefix   caching.Prefix
	stop     time.Duration
	random   *rand.Rand

	privateShare                            float64
	nextPrivate, privateStride, mostPrivate uint64
	unanswered                              *unanswered // nil for a client with no such requests
}

type contentSource interface {
	next(now time.Duration) (at time.Duration, content uint64, ok bool)
}

// New makes the Source of a client that has passed Check.
func New(c Client) *Source {
	spec, random := c.Spec, seeded.Stream(c.Seed, "workload", c.Name)
	s := &Source{
		cursor: c.Trace, prefix: c.Prefix, stop: c.stop(), random: random,
		privateShare: spec.PrivateShare, nextPrivate: uint64(c.Number), privateStride: uint64(c.Clients), mostPrivate: caching.MaxContent,
	}
	if c.Files {
		s.mostPrivate = caching.MaxFile
	}
	s.unanswered = newUnanswered(c, s.mostPrivate)
	times := arrivals{kind: arrivalKinds[spec.Arrivals], start: spec.Start, rate: float64(spec.Rate), random: random}
	if spec.Arrivals == scenario.Constant && spec.Phase == scenario.RandomPhase {
		// A stream of its own leaves the contents asked for as they are with aligned phases.
		times.count = seeded.Stream(c.Seed, "phase", c.Name).Float64()
	}
	contents := catalogue{size: c.Contents, seed: c.Seed, prefix: spec.Prefix, reshuffles: slices.Sorted(slices.Values(spec.Reshuffle))}
	if spec.Trace != nil {
		s.contents = &replay{times, c.Trace, spec.Arrivals == scenario.TraceTimes}
	} else {
		s.contents = popularityKinds[spec.Popularity.Name](c, times, contents)
	}
	return s
}

// Next gives the next request, or false when the client has no more. For arrivals that wait for Data,
// call it when the client may ask again.
func (s *Source) Next(now time.Duration) (time.Duration, caching.Name, bool) {
	at, content, ok := s.contents.next(now)
	if !ok || at >= s.stop {
		return 0, 0, false
	}
	// The draw is made at any share, so that a sweep of the share keeps the other requests as they are.
	name := caching.ContentName(s.prefix, content)
	if s.random.Float64() < s.privateShare {
		if s.nextPrivate += s.privateStride; s.nextPrivate > s.mostPrivate {
			return 0, 0, false
		}
		name = caching.PrivateName(s.prefix, s.nextPrivate)
	}
	if s.unanswered != nil && s.unanswered.draw() {
		return at, caching.PrivateName(s.prefix, s.unanswered.last), !s.unanswered.usedUp()
	}
	return at, name, true
}

// ErrNoPrivateNames says that a client has used up its share of the numbers for one-off content.
var ErrNoPrivateNames = errors.New("no names for one-off content are left")

// Err is the failure that made Next give false, if there is one.
func (s *Source) Err() error {
	if s.nextPrivate > s.mostPrivate || s.unanswered != nil && s.unanswered.usedUp() {
		return ErrNoPrivateNames
	}
	if s.cursor == nil {
		return nil
	}
	return s.cursor.Err()
}

// independent draws each request's content by itself.
type independent struct {
	arrivals  arrivals
	catalogue catalogue
	rank      func() uint64
}

func independently(law rankLaw) func(Client, arrivals, catalogue) contentSource {
	return func(c Client, times arrivals, contents catalogue) contentSource {
		return &independent{times, contents, law(c.Spec.Popularity, c.Contents, times.random)}
	}
}

func (i *independent) next(now time.Duration) (time.Duration, uint64, bool) {
	at := i.arrivals.next(now)
	return at, i.catalogue.content(i.rank(), at), true
}

// replay takes contents, and perhaps times, from a trace.
type replay struct {
	arrivals arrivals
	cursor   *trace.Cursor
	ownTimes bool
}

func (r *replay) next(now time.Duration) (time.Duration, uint64, bool) {
	record, ok := r.cursor.Next()
	if r.ownTimes {
		return r.arrivals.start + record.At, record.Content, ok
	}
	return r.arrivals.next(now), record.Content, ok
}
