package network

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/topologies"
)

// Event is one of the scenario's, or one of the many that a random one stands for, with all that it
// concerns looked up.
type Event struct {
	At time.Duration
	// Item is its position in the scenario's list, and Set, Store and Drop are as given there.
	Item        int
	Set         *scenario.Settings
	Store, Drop []string
	State       string // scenario.Down, scenario.Up, or empty
	// It concerns some links or some routers, or else Mover goes to the one of Routers.
	Links, Routers []int32
	Mover          *Endpoint
}

// Endpoint is a producer or a client, counted over all groups.
type Endpoint struct {
	Producer bool
	Index    int32
}

// Limits on the events of a run.
const (
	MaxEvents = 1_000_000
	// maxSubjects counts each link and router of each event.
	maxSubjects = 10_000_000
)

// timeline lays the scenario's events out.
type timeline struct {
	*Network
	draft Draft
	item  int
	spec  *scenario.Event
	key   string
}

func (n *Network) placeEvents() error {
	draft, err := n.Draft(n.scenario.Events)
	if err == nil {
		n.Add(draft)
	}
	return err
}

func (t *timeline) place(item int, spec *scenario.Event) error {
	if t.item, t.spec, t.key = item, spec, fmt.Sprint("events.", item); spec.To != nil {
		return t.placeMoves()
	}
	return t.placeChange()
}

func (t *timeline) add(e Event) error {
	d := &t.draft
	e.Item, d.subjects = t.item, d.subjects+len(e.Links)+len(e.Routers)*max(1, len(e.Store)+len(e.Drop))
	if d.Events = append(d.Events, e); len(t.Events)+len(d.Events) > MaxEvents || d.subjects > maxSubjects {
		return t.scenario.Errorf(t.key, "let it concern fewer links, routers or clients, or happen less often",
			"the run passes the limit of %d events, or of %d changes by all events together", MaxEvents, maxSubjects)
	}
	return nil
}

func (t *timeline) placeChange() (err error) {
	e := Event{At: t.spec.At, State: t.spec.State, Set: t.spec.Set, Store: t.spec.Store, Drop: t.spec.Drop}
	if t.spec.Link != nil {
		e.Links, err = t.selectLinks(t.key+".link", t.spec.Link)
	} else {
		e.Routers, err = t.Select(t.key+".router", *t.spec.Router)
	}
	if err == nil && e.Set != nil {
		err = t.checkPolicyPair(t.key+".set", e.Set.Placement, e.Set.Eviction)
	}
	if err != nil {
		return err
	}
	if t.spec.Fail != nil {
		for i := 0; i < len(e.Links) && err == nil; i++ {
			err = t.drawFailures(Event{Links: e.Links[i : i+1]}, e.Links[i])
		}
		for i := 0; i < len(e.Routers) && err == nil; i++ {
			err = t.drawFailures(Event{Routers: e.Routers[i : i+1]}, e.Routers[i])
		}
		return err
	}
	if err := t.add(e); err != nil || t.spec.Until == 0 {
		return err
	}
	e.At, e.State = t.spec.Until, scenario.Up
	return t.add(e)
}

// stream depends on the seed and the event alone, so every policy of a sweep meets the same failures.
func (t *timeline) stream(subject int32) *rand.Rand {
	return seeded.Stream(t.scenario.Seed, t.key, strconv.Itoa(int(subject)))
}

// end is when a random event stops. Without until, that is once the last measured request has had all its tries.
// One that backs off or waits in a window can take longer, and the run then warns.
func (t *timeline) end() time.Duration {
	if t.spec.Until != 0 {
		return t.spec.Until
	}
	if t.draft.drawnUntil == 0 {
		var tail time.Duration
		for _, client := range t.scenario.Clients {
			tail = max(tail, client.Timeout()*time.Duration(client.Retries+1))
		}
		t.draft.drawnUntil = t.scenario.Warmup.Time + t.scenario.Duration.Time + tail
	}
	return t.draft.drawnUntil
}

// PastRandomEvents reports whether random events that were to go on for the whole run have stopped by some time.
func (n *Network) PastRandomEvents(now time.Duration) bool {
	return n.drawnUntil != 0 && now > n.drawnUntil
}

// after is an exponential time later, or the end if that comes first.
func after(now, mean, end time.Duration, random *rand.Rand) time.Duration {
	if wait := portable.Exponential(random) * float64(mean); wait < float64(end-now) {
		return min(end, now+max(1, time.Duration(wait)))
	}
	return end
}

func (t *timeline) drawFailures(e Event, subject int32) error {
	random, end := t.stream(subject), t.end()
	for e.At = after(t.spec.At, t.spec.Fail.Up, end, random); e.At < end; e.At = after(e.At, t.spec.Fail.Up, end, random) {
		e.State = scenario.Down
		if err := t.add(e); err != nil {
			return err
		}
		e.At, e.State = after(e.At, t.spec.Fail.Down, end, random), scenario.Up
		if err := t.add(e); err != nil {
			return err
		}
	}
	return nil
}

func (t *timeline) placeMoves() error {
	places, err := t.Select(t.key+".to", *t.spec.To)
	if err != nil {
		return err
	}
	group, producers, _ := t.scenario.Mover(t.spec.Move)
	groups, perRouter := t.Clients, func(group int) int { return t.scenario.Clients[group].PerRouter }
	if producers {
		groups, perRouter = t.Producers, func(int) int { return 1 }
	}
	first := 0
	for earlier := range group {
		first += len(groups[earlier]) * perRouter(earlier)
	}
	if t.spec.Every == 0 && len(places) > len(groups[group]) {
		t.notef("%s.to: it picks %d routers, but the group is at %d, so only the first are used; with `every` it would move among all", t.key, len(places), len(groups[group]))
	}
	for member := 0; member < len(groups[group])*perRouter(group) && err == nil; member++ {
		mover, nth := &Endpoint{producers, int32(first + member)}, member/perRouter(group)
		if t.spec.Every != 0 {
			err = t.drawMoves(mover, groups[group][nth], places)
		} else {
			err = t.add(Event{At: t.spec.At, Mover: mover, Routers: places[nth%len(places):][:1]})
		}
	}
	return err
}

// drawMoves never draws the place of the last move again.
func (t *timeline) drawMoves(mover *Endpoint, home int32, places []int32) error {
	random, end := t.stream(mover.Index), t.end()
	place, among := slices.BinarySearch(places, home)
	for at := after(t.spec.At, t.spec.Every, end, random); at < end && (!among || len(places) > 1); at = after(at, t.spec.Every, end, random) {
		if among {
			place = (place + 1 + random.IntN(len(places)-1)) % len(places)
		} else {
			place, among = random.IntN(len(places)), true
		}
		if err := t.add(Event{At: at, Mover: mover, Routers: places[place : place+1]}); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) selectLinks(key string, picked *scenario.LinkSelector) ([]int32, error) {
	if len(picked.Between) == 2 {
		return n.linkBetween(key, picked.Between)
	}
	links := make([]int32, len(n.Graph.Links))
	for i := range links {
		links[i] = int32(i)
	}
	count := len(links)
	if picked.Between == nil {
		count = picked.Random + int(math.Round(picked.Share*float64(len(links))))
	}
	if count == 0 || count > len(links) {
		return nil, n.scenario.Errorf(key, "pick from one to all of them", "it picks %d of the topology's %d links", count, len(links))
	}
	return slices.Sorted(slices.Values(draw(seeded.Stream(n.scenario.Seed, key), links, count))), nil
}

func (n *Network) linkBetween(key string, names []string) ([]int32, error) {
	if _, err := n.named(key, names); err != nil {
		return nil, err
	}
	edges := n.Adjacency.Edges(n.indices[names[0]])
	if at := slices.IndexFunc(edges, func(e topologies.Edge) bool { return e.To == n.indices[names[1]] }); at >= 0 {
		return []int32{edges[at].Link}, nil
	}
	var neighbours []string
	for _, edge := range edges[:min(len(edges), 5)] {
		neighbours = append(neighbours, n.Graph.Routers[edge.To].Name)
	}
	return nil, n.scenario.Errorf(key, fmt.Sprintf("name two neighbours; those of %.80q include %.80q", names[0], neighbours),
		"the topology has no link between %.80q and %.80q", names[0], names[1])
}

// Apply gives a link the values that an event sets.
func Apply(link *topologies.Link, set *scenario.Settings) {
	link.Bandwidth = valueOr((*int64)(set.Bandwidth), link.Bandwidth)
	link.Delay, link.Queue = valueOr(set.Delay, link.Delay), valueOr(set.Queue, link.Queue)
	link.Loss, link.Metric = valueOr(set.Loss, link.Loss), valueOr(set.Metric, link.Metric)
}

// slowestLinks has each link with the worst settings that it ever has.
func (n *Network) slowestLinks() []topologies.Link {
	if n.slowest == nil {
		return n.Graph.Links
	}
	return n.slowest
}

// worsened gives a copy of some links, each with the worst of its own settings and those of some events.
func worsened(links []topologies.Link, events []Event) []topologies.Link {
	links = slices.Clone(links)
	for _, e := range events {
		for i := 0; i < len(e.Links) && e.Set != nil; i++ {
			link := &links[e.Links[i]]
			changed := *link
			Apply(&changed, e.Set)
			if link.Delay, link.Queue = max(link.Delay, changed.Delay), max(link.Queue, changed.Queue); changed.Bandwidth != 0 {
				link.Bandwidth = min(cmp.Or(link.Bandwidth, math.MaxInt64), changed.Bandwidth)
			}
		}
	}
	return links
}
