package discover

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// The size of a probe.
const (
	DefaultNames  = 50
	MoreNames     = 200
	DefaultRounds = 10
	MaxNames      = 10_000
	MaxRounds     = 100
)

// Options say where and how to probe.
type Options struct {
	At     string // the probe's router; empty chooses one
	Prefix string // whose producers to probe towards; empty is the first client's, or the first producer's
	// Names of 0 is DefaultNames, and then MoreNames if those leave p vague or two mechanisms equally likely.
	Names  int
	Rounds int
	// Train is the time from one round to the next, when each round is a train of all names. With 0,
	// each name has all its rounds before the next, and each request follows the last answer at once.
	Train time.Duration
	// Jobs is the most networks that are probed at a time; 0 leaves that to the cores and the memory.
	Jobs int
}

// DefaultOptions are the probe of Fan and others in size.
func DefaultOptions() Options { return Options{Rounds: DefaultRounds} }

// Check refuses options that are out of range, under the names of their flags.
func (o Options) Check() error {
	switch {
	case o.Names < 0 || o.Names > MaxNames:
		return badinput.At("--names", 0, "50 is usual", "must be from 1 to %d", MaxNames)
	case o.Rounds < 2 || o.Rounds > MaxRounds:
		return badinput.At("--rounds", 0, "10 is usual", "must be from 2 to %d", MaxRounds)
	case o.Train != 0 && (o.Train < time.Microsecond || o.Train > time.Hour):
		return badinput.At("--train", 0, "give a little more than the path's round trip", "must be from 1us to 1h")
	}
	return nil
}

func unservedPrefix(prefix string) error {
	return badinput.At("--prefix", 0, "give the prefix of one of the scenario's producers", "no producer serves %.80q", prefix)
}
