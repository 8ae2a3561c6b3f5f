package scenario

import (
	"fmt"
	"reflect"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Length is how long the warm-up or the measured period lasts: a time, or a number of requests.
type Length struct {
	Time     time.Duration `yaml:"time,short,omitempty" max:"3650d"`
	Requests int64         `yaml:"requests,omitempty" min:"0" max:"1000000000000"`
}

func (l *Length) check(c cursor) error {
	if c.given("time") && c.given("requests") {
		return c.errorf("write either a time or `{requests: N}`; with --set, give the whole value", "it is both a time and a number of requests")
	}
	return nil
}

func (l *Length) encode() *node {
	if l.Requests == 0 {
		return formatScalar(reflect.ValueOf(l.Time))
	}
	return encodeSection(reflect.ValueOf(l).Elem())
}

func (l Length) String() string {
	if l.Requests == 0 {
		return units.FormatDuration(l.Time)
	}
	return fmt.Sprintf("%d requests", l.Requests)
}

// CountsRequests reports whether the warm-up or the duration is given in requests.
func (s *Scenario) CountsRequests() bool { return s.Warmup.Requests != 0 || s.Duration.Requests != 0 }

// ClientsWaitForData reports whether some clients wait for answers before they ask again.
func (s *Scenario) ClientsWaitForData() bool {
	return slices.ContainsFunc(s.Clients, func(c Client) bool { return c.Arrivals.WaitForData() })
}

// Endless reports whether the run has no duration, and so lasts as long as its traces.
func (s *Scenario) Endless() bool { return s.Duration == Length{} }

func (s *Scenario) checkTimes(c cursor) error {
	if s.Served {
		return nil
	}
	if s.Endless() && c.given("duration") {
		return c.child("duration").refuse("write a value from 1ns to 3650d, or at least 1 request")
	}
	for i, client := range s.Clients {
		if s.Endless() && client.Trace == nil {
			return c.missing("duration", "60s", fmt.Sprintf(", and clients.%d replays no trace that would end the run", i))
		}
		if s.CountsRequests() && client.Arrivals.WaitForData() {
			if err := s.checkCountedWaiting(c.child("clients").item(i), &client); err != nil {
				return err
			}
		}
	}
	if s.Endless() || s.CountsRequests() {
		return nil
	}
	total := s.Warmup.Time + s.Duration.Time
	if total > MaxTime {
		return c.child("duration").refuse("keep warmup plus duration within " + units.FormatDuration(MaxTime))
	}
	if s.SampleEvery == 0 {
		s.SampleEvery = UsualSampleInterval(total)
	}
	if least := LeastSampleInterval(total); s.SampleEvery < least {
		return c.child("sample_every").refuse(fmt.Sprintf("write at least %s, to stay within the limit of %d samples", units.FormatDuration(least), MaxSamples))
	}
	for i, client := range s.Clients {
		client.noteLateTimes(c.child("clients").item(i), s.Warmup.Time, total)
	}
	return nil
}

// checkCountedWaiting is for a client that waits for Data, in a run that counts requests.
func (s *Scenario) checkCountedWaiting(c cursor, client *Client) error {
	if client.Stop != 0 {
		return c.child("stop").errorf("remove it, or give warmup and duration as times",
			"how many requests a %s client makes before it stops depends on the policy, so they cannot be counted out", client.Arrivals)
	}
	if s.Warmup.Time+s.Duration.Time != 0 {
		c.notef("%s clients get further in a given time under some policies than under others; "+
			"give both warmup and duration in requests to measure the same requests under all", client.Arrivals)
	}
	if s.Duration.Requests != 0 && client.Arrivals == Windowed && len(s.Clients) > 1 {
		c.notef("a counted duration fixes each client's share of the measured requests beforehand; " +
			"give it as a time to see how the groups share the goodput")
	}
	return nil
}

// LeastSampleInterval keeps a run of some length within MaxSamples.
func LeastSampleInterval(length time.Duration) time.Duration {
	return (length + MaxSamples - 1) / MaxSamples
}

// UsualSampleInterval gives a run about 200 samples. It is 1, 2 or 5 times a power of ten.
func UsualSampleInterval(length time.Duration) time.Duration {
	for power := time.Duration(1); ; power *= 10 {
		switch ratio := float64(length/200) / float64(power); {
		case ratio*ratio < 1*2:
			return power
		case ratio*ratio < 2*5:
			return 2 * power
		case ratio*ratio < 5*10:
			return 5 * power
		}
	}
}
