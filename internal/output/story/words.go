package story

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
)

// words puts single steps into words.
type words struct {
	plan   *plan.Plan
	period metrics.Period
	spell  func(caching.Name) string
}

func newWords(m tabulate.Measurement) words {
	return words{m.Plan, m.Totals.Period, tabulate.FullNames(m.Plan)}
}

// shown quotes a user's text if it could steer a terminal, or pass for a line of the story.
func shown(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool { return !strconv.IsPrint(r) }) {
		return text
	}
	return strconv.Quote(text)
}

func (w words) entity(number int32) string       { return shown(w.plan.Name(number)) }
func (w words) content(name caching.Name) string { return shown(w.spell(name)) }

var packets = map[steps.Packet]string{steps.Interest: "the Interest", steps.Data: "the Data", steps.Nack: "a Nack"}

var stores = map[steps.Store]string{
	steps.NoCache: "no cache", steps.Miss: "miss", steps.Stale: "its copy is stale", steps.Skipped: "store not searched",
	steps.Kept: "kept", steps.Declined: "declined", steps.Refused: "its store refused it", steps.HadIt: "had it already",
}

// reasons has, for each reason for a drop or a removal, what a step says and what the summary does.
var reasons = map[steps.Reason]struct{ why, tally string }{
	steps.QueueFull:  {"the queue is full", "at a full queue"},
	steps.Loss:       {"the link loses it", "lost on a link"},
	steps.LinkDown:   {"the link is down", "at a link that was down"},
	steps.RouterDown: {"the router is down", "by a router's failure"},
	steps.NoRoute:    {"there is no route", "for lack of a route"},
	steps.Loop:       {"it is a duplicate, or has looped", "as duplicates or loops"},
	steps.PITFull:    {"the PIT is full", "at a full PIT"},
	steps.NoEntry:    {"no PIT entry waits for it", "with no PIT entry"},
	steps.Expired:    {"the PIT entry has expired", "after the PIT entry expired"},
	steps.NeverFresh: {"it is stale at once, and the Interest wants it fresh", "as stale"},
	steps.Ignored:    {"producers ignore this name", "ignored by a producer"},
	steps.Unwanted:   {"no request is open for it", "at a client that no longer waited"},
	steps.Evicted:    {"", "by eviction"},
	steps.Served:     {"its placement gives up a copy that it has served", "after a hit"},
	steps.Refitted:   {"an event changes the store, and there is no room for it in the new one", "by a change of the store"},
	steps.Event:      {"an event drops it", "by an event"},
	steps.Policy:     {"a policy drops it", "by a policy"},
}

// step tells a step of a request. It names where a packet comes from unless the line before has said so.
func (w words) step(s *steps.Linked, followsOn bool) string {
	at, packet := w.entity(s.Entity), packets[s.Packet]
	if s.Packet != steps.NoPacket && s.Peer != steps.Nobody && !s.Leaving && !followsOn {
		packet += " from " + w.entity(s.Peer)
	}
	switch s.Kind {
	case steps.Forwarded, steps.Passed:
		return packet + " passes " + w.passage(s)
	case steps.Hit:
		return packet + " hits at " + at + map[steps.Reason]string{steps.Tried: ", which is tried as a neighbour"}[s.Reason]
	case steps.Answered:
		return packet + " reaches " + at + ", which answers"
	case steps.Waits:
		return fmt.Sprintf("%s reaches %s (%s), and waits in its PIT behind %s", packet, at, stores[s.Store], w.ahead(s))
	case steps.Dropped:
		return w.drop(s, packet)
	case steps.Nacked:
		return fmt.Sprintf("%s reaches %s, and says: %s", packet, at, map[steps.Reason]string{steps.Loop: "duplicate", steps.NoRoute: "no route"}[s.Reason])
	case steps.Refreshed:
		return at + " also sends the Interest on, to refresh the copies upstream"
	case steps.Forgot:
		return at + " fails, and loses the PIT entry"
	case steps.Retransmitted:
		return "no Data has come in time, so " + at + " retransmits"
	case steps.Failed:
		return "no Data has come in time, and " + at + " gives up: the request has failed"
	case steps.Satisfied:
		server := map[steps.Reason]string{steps.FromCache: "the cache of "}[s.Reason] + w.entity(s.Peer)
		return fmt.Sprintf("%s has the Data after %s and %s, from %s", at, millis(s.At-s.Request.Start), counted(int(s.Hops), "hop", "hops"), server)
	}
	return w.change(s)
}

// passage is one router on a path.
func (w words) passage(s *steps.Linked) string {
	what := stores[s.Store]
	switch {
	case s.Reason == steps.Tried:
		what = "tried as a neighbour: " + what
	case s.Reason == steps.Returned:
		what = "back from the neighbour"
	case s.Sends == 0:
		what += "; it goes no further"
	}
	return w.entity(s.Entity) + " (" + what + ")"
}

func (w words) ahead(s *steps.Linked) string {
	switch r := s.Behind; {
	case r == nil:
		return "an earlier Interest"
	case r == s.Request:
		return "an earlier Interest of this request"
	case r.Serial == 0:
		return "a fetch by " + w.entity(r.Entity)
	default:
		return fmt.Sprintf("request %d of %s", r.Serial, w.entity(r.Entity))
	}
}

func (w words) drop(s *steps.Linked, packet string) string {
	where := "at " + w.entity(s.Entity)
	if s.Leaving {
		where = "on the way from " + w.entity(s.Entity) + " to " + w.entity(s.Peer)
	} else if s.Store == steps.Stale {
		where += " (" + stores[s.Store] + ")"
	}
	return packet + " is dropped " + where + ": " + reasons[s.Reason].why
}

// change tells a copy's coming or going.
func (w words) change(s *steps.Linked) string {
	at, name := w.entity(s.Entity), w.content(s.Name)
	switch {
	case s.Kind == steps.Stored:
		return "an event stores " + name + " at " + at
	case s.Reason == steps.Evicted:
		return at + " evicts " + name + " to make room for " + w.content(s.Other)
	case s.Reason == steps.RouterDown:
		return at + " fails, and loses " + name
	}
	return at + " loses " + name + ": " + reasons[s.Reason].why
}

// inStage marks what is not measured.
func inStage(stage metrics.Stage, before, after string) string {
	switch stage {
	case metrics.Warmup:
		return before + "in the warm-up" + after
	case metrics.Tail:
		return before + "after the measured time" + after
	case metrics.Measured:
	}
	return ""
}

func seconds(d time.Duration) string { return trimmed(d.Seconds(), 6) + " s" }
func millis(d time.Duration) string  { return trimmed(float64(d)/1e6, 3) + " ms" }

func trimmed(value float64, decimals int) string {
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', decimals, 64), "0"), ".")
}

func counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}

// listed writes "a, b and c".
func listed(items []string) string {
	if last := len(items) - 1; last > 0 {
		return strings.Join(items[:last], ", ") + " and " + items[last]
	}
	return strings.Join(items, "")
}
