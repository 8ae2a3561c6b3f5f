package scenario

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Event changes the network in mid-run. It has one subject, which is Link, Router or Move.
type Event struct {
	// At and Until count from the beginning of the warm-up.
	At time.Duration `yaml:"at" max:"3650d"`

	Link   *LinkSelector `yaml:"link,omitempty"`
	Router *Selector     `yaml:"router,omitempty"`
	Move   string        `yaml:"move,omitempty"` // the name of a group of producers or clients

	State string    `yaml:"state,omitempty" oneof:"down up"`
	Fail  *Failures `yaml:"fail,omitempty"`
	Set   *Settings `yaml:"set,omitempty"`
	Store []string  `yaml:"store,omitempty"`
	// Drop takes contents out of a store, or with the one word all empties it. It comes before Store.
	Drop []string  `yaml:"drop,single,omitempty"`
	To   *Selector `yaml:"to,omitempty"`
	// Every is the mean time between the random moves of each member of the group.
	Every time.Duration `yaml:"every,omitempty" min:"1ns" max:"3650d"`
	// Until brings up what went down, and ends random failures and moves.
	Until time.Duration `yaml:"until,omitempty" min:"1ns" max:"3650d"`
}

// The states of a link or a router.
const (
	Down = "down"
	Up   = "up"
)

// LinkSelector picks links between routers.
type LinkSelector struct {
	// Between is the two routers of a link, or the one word all.
	Between []string `yaml:"between,short,single,omitempty"`
	Random  int      `yaml:"random,omitempty" min:"1" max:"100000000"`
	Share   float64  `yaml:"share,omitempty" min:"0.000000001" max:"1"`
}

// Failures are the mean times that each link or router stays up and down. Both are exponential.
type Failures struct {
	Up   time.Duration `yaml:"up" example:"60s" min:"1ns" max:"3650d"`
	Down time.Duration `yaml:"down" example:"5s" min:"1ns" max:"3650d"`
}

// Settings are new values for some links, or for some routers.
type Settings struct {
	Bandwidth *units.Bandwidth `yaml:"bandwidth,omitempty"`
	Delay     *time.Duration   `yaml:"delay,omitempty" max:"1d"`
	Queue     *int             `yaml:"queue,omitempty" min:"0" max:"1000000000"`
	Loss      *float64         `yaml:"loss,omitempty" min:"0" max:"1"`
	Metric    *float64         `yaml:"metric,omitempty" min:"0.000001" max:"1e12"`

	Capacity  *Capacity `yaml:"capacity,omitempty"`
	Placement *Policy   `yaml:"placement,omitempty"`
	Eviction  *Policy   `yaml:"eviction,omitempty"`
	Strategy  *Policy   `yaml:"strategy,omitempty"`
}

func (s *Settings) String() string { return encodeValue(reflect.ValueOf(s)).flow() }

// ChangesCache reports whether a router's store is made anew.
func (s *Settings) ChangesCache() bool {
	return s != nil && (s.Capacity != nil || s.Placement != nil || s.Eviction != nil)
}

// IsRandom reports whether the event stands for many, at times that are drawn.
func (e *Event) IsRandom() bool { return e.Fail != nil || e.Every != 0 }

func (l *LinkSelector) check(c cursor) error {
	const remedy = "write the link's two routers as in [a, b], or all, {random: 10} or {share: 0.1}"
	if len(givenKeys(c, "between random share")) != 1 {
		return c.errorf(remedy, "it needs exactly one of between, random and share")
	}
	if l.Random == 0 && l.Share == 0 && len(l.Between) != 2 && !slices.Equal(l.Between, []string{string(All)}) {
		return c.errorf(remedy, "a link has two routers, not %d", len(l.Between))
	}
	for i, name := range l.Between {
		l.Between[i] = norm.NFC.String(name)
	}
	return nil
}

func givenKeys(c cursor, keys string) []string {
	return slices.DeleteFunc(strings.Fields(keys), func(key string) bool { return !c.given(key) })
}

// eventSubjects says what can happen to each, and which settings it has.
var eventSubjects = map[string]struct{ actions, settings, example string }{
	"link":   {"state fail set", "bandwidth delay queue loss metric", "state: down"},
	"router": {"state fail set store drop", "capacity placement eviction strategy", "state: down"},
	"move":   {"to every", "", "to: r9"},
}

func (e *Event) check(c cursor) error {
	subjects := givenKeys(c, "link router move")
	if len(subjects) != 1 {
		return c.errorf("give each event one of link, router and move, as in {at: 10s, link: [a, b], state: down}", "the event has %d subjects", len(subjects))
	}
	subject, actions := eventSubjects[subjects[0]], givenKeys(c, "state fail set store drop to every")
	for _, action := range actions {
		if !slices.Contains(strings.Fields(subject.actions), action) {
			return c.child(action).errorf("use "+strings.ReplaceAll(subject.actions, " ", ", "), "it cannot go with %s", subjects[0])
		}
	}
	switch {
	case len(actions) == 0 || subjects[0] == "move" && e.To == nil:
		return c.errorf("add for example `"+subject.example+"`", "the event does not say what happens")
	case !c.given("at") && !e.IsRandom():
		return c.missing("at", "10s", "")
	case e.Fail != nil && len(actions) > 1:
		return c.child("fail").errorf("give it an event of its own", "it cannot go with state, set, store or drop")
	case e.Until != 0 && (e.State != Down && !e.IsRandom() || e.Set != nil):
		return c.child("until").errorf("add a second event that undoes this one", "only `state: down`, random failures and random moves can end")
	case e.Until != 0 && e.Until <= e.At:
		return c.child("until").refuse("write a time after at, which is " + units.FormatDuration(e.At))
	case e.Set != nil:
		return cmp.Or(e.checkContents(c), e.Set.checkFor(c.child("set"), subjects[0], subject.settings))
	}
	return e.checkContents(c)
}

func (e *Event) checkContents(c cursor) error {
	switch {
	case c.given("store") && (len(e.Store) == 0 || e.State == Down):
		return c.child("store").errorf("list names such as /video/1, for a router that is up", "nothing can be stored")
	case c.given("drop") && (len(e.Drop) == 0 || e.State == Down):
		return c.child("drop").errorf("write all, or list names such as /video/1, for a router that is up", "nothing can be dropped")
	}
	return nil
}

func (s *Settings) checkFor(c cursor, subject, settings string) error {
	remedy := fmt.Sprintf("a %s has %s", subject, strings.ReplaceAll(settings, " ", ", "))
	for _, entry := range c.value.entries {
		if !slices.Contains(strings.Fields(settings), entry.key) {
			return c.child(entry.key).errorf(remedy, "it is no setting of a %s", subject)
		}
	}
	if *s == (Settings{}) {
		return c.errorf(remedy, "nothing is set")
	}
	if err := checkPolicies(c, s.Placement, s.Eviction); err != nil {
		return err
	}
	return s.Strategy.bind(c.child("strategy"), forwarding.Strategies())
}

// Mover finds the group of producers or of clients that has a name.
func (s *Scenario) Mover(name string) (group int, producers, found bool) {
	if group = slices.IndexFunc(s.Producers, func(p Producer) bool { return p.Name == name }); group >= 0 {
		return group, true, true
	}
	for group := range s.Clients {
		if s.GroupName(group) == name {
			return group, false, true
		}
	}
	return 0, false, false
}

func (s *Scenario) groupNames(yield func(string) bool) {
	for i := range s.Producers {
		if s.Producers[i].Name != "" && !yield(s.Producers[i].Name) {
			return
		}
	}
	for group := range s.Clients {
		if !yield(s.GroupName(group)) {
			return
		}
	}
}

func (s *Scenario) countGroupNames() map[string]int {
	names := map[string]int{}
	for name := range s.groupNames {
		names[name]++
	}
	return names
}

func (s *Scenario) checkEvents(root cursor) error {
	names := s.countGroupNames()
	for i := range s.Events {
		if err := s.checkEvent(root.child(eventsKey).item(i), &s.Events[i], names); err != nil {
			return err
		}
	}
	return nil
}

func (s *Scenario) checkEvent(c cursor, e *Event, names map[string]int) error {
	switch timed, end := !s.Endless() && !s.CountsRequests(), s.Warmup.Time+s.Duration.Time; {
	case c.given("move") && names[e.Move] == 0:
		return c.child("move").errorf("give the group a `name`, or "+NameRemedy(e.Move, s.groupNames), "no group of producers or clients is called %s", quote(e.Move))
	case c.given("move") && names[e.Move] > 1:
		return c.child("move").errorf("give each its own name", "several groups are called %s", quote(e.Move))
	case e.IsRandom() && e.Until == 0 && !timed:
		return c.missing("until", "600s", ", which random events need where the run's length is not a time")
	case timed && e.At >= end:
		c.notef("it comes after the measured time, which ends %s after the beginning of the warm-up", units.FormatDuration(end))
	}
	return nil
}
