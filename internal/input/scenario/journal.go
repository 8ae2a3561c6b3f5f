package scenario

import (
	"bytes"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

const eventsKey = "events"

// Journal gathers the events that a run is given while it is stepped, for the scenario that repeats it.
type Journal struct {
	scenario *Scenario
	names    map[string]int // of groups
	saving   bool
	taken    []Event
	size     textSize
}

type textSize struct{ bytes, marks int }

func (s textSize) with(text []byte) textSize {
	return textSize{s.bytes + len(text), s.marks + countMarks(string(text))}
}

// NewJournal starts with the scenario of one run. Only if it is saving does it keep events, and hold them to the
// limits on a scenario's text.
func NewJournal(s *Scenario, saving bool) *Journal {
	// This leaves room for the keys that saving adds.
	spare := textSize{1000, 100}
	return &Journal{scenario: s, names: s.countGroupNames(), saving: saving, size: spare.with(s.Encode())}
}

// Take reads a line such as {"events": [...]}, and lets accept judge its events, which all happen at one time. It
// keeps all of them or none. Errors count the events from the start of the line; accept's count them from first.
func (j *Journal) Take(line []byte, now time.Duration, first int, accept func([]Event) error) error {
	events, err := j.read(line, now)
	if err != nil || len(events) == 0 {
		return err
	}
	size := j.size
	if j.saving {
		var text bytes.Buffer
		writeBlock(&text, encodeValue(reflect.ValueOf(&events)), "  ", "  ")
		if size = size.with(text.Bytes()); size.bytes > maxFileSize || size.marks > maxMarks {
			return badinput.At("", 0, "send no more events, or step with --no-save, which has no such limit",
				"the saved scenario would pass the limit of 1 MiB or %d YAML marks, and could not be run again", maxMarks)
		}
	}
	if err := accept(events); err != nil {
		return withinLine(err, first)
	}
	if j.saving {
		j.taken, j.size = append(j.taken, events...), size
	}
	return nil
}

func (j *Journal) read(line []byte, now time.Duration) (events []Event, err error) {
	reply, err := readReply(line)
	if err != nil {
		return nil, err
	}
	c := cursor{decoding: &decoding{}, value: reply}.child(eventsKey)
	for i, item := range c.value.expand(list, "").entries {
		if item.value.is(mapping) && item.value.index("at") >= 0 {
			return nil, c.item(i).child("at").errorf("leave it out", "the events of a reply happen at once")
		} else if item.value.is(mapping) {
			item.value.add("at", textNode(units.FormatDuration(now)), origin{})
		}
	}
	if err := decodeList(c, reflect.ValueOf(&events).Elem(), &field{}); err != nil {
		return nil, err
	}
	for i := range events {
		if err := j.scenario.checkEvent(c.item(i), &events[i], j.names); err != nil {
			return nil, err
		}
	}
	return events, nil
}

// withinLine rewrites an error about the run's list of events, whose place would be in the scenario's file.
func withinLine(err error, first int) error {
	bad, is := errors.AsType[*badinput.Error](err)
	if !is {
		return err
	}
	problem := bad.Problem
	if rest, ofEvent := strings.CutPrefix(problem, eventsKey+"."); ofEvent {
		after := strings.TrimLeft(rest, "0123456789")
		item, _ := strconv.Atoi(rest[:len(rest)-len(after)])
		problem = fmt.Sprintf("%s.%d%s", eventsKey, item-first, after)
	}
	return &badinput.Error{Problem: problem, Remedy: bad.Remedy}
}

// Replay is the study that repeats the run. StoppedAt is 0 unless the run was cut short.
func (j *Journal) Replay(name string, stoppedAt time.Duration) (*Study, error) {
	saved := *j.scenario
	saved.Events, saved.StoppedAt = slices.Concat(saved.Events, j.taken), stoppedAt
	return Parse(name, saved.Encode(), "", nil)
}

func (s *Scenario) checkStop(root cursor) error {
	switch c := root.child("stopped_at"); {
	case s.StoppedAt == 0:
	case !s.Steppable:
		return c.errorf("shorten duration instead", "it is for the scenarios that `ndnemu step` saves, which have `steppable: true`")
	case !s.Endless() && !s.CountsRequests() && s.StoppedAt >= s.Warmup.Time+s.Duration.Time:
		c.notef("it has no effect, as the measured time is over by then")
	default:
		c.notef("the run was cut short, so its results cover only the first %s, warm-up included", units.FormatDuration(s.StoppedAt))
	}
	return nil
}
