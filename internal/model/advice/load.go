package advice

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// load is what the clients of a run ask for, all together.
type load struct {
	routes
	seconds float64 // of the run, with its warm-up
	rate    float64 // requests a second, in the mean over the run
	active  float64 // rate as a share of what it would be if no client started late or stopped early
	wait    float64 // mean seconds for which a request is open if no cache hits and no queue builds up
	names   float64 // at most
}

func loadOf(p *plan.Plan) load {
	l, s := load{routes: routes{p}}, p.Scenario
	l.seconds = (p.ExpectedTime(s.Warmup) + p.ExpectedTime(s.Duration)).Seconds()
	for i := 0; i < len(p.Clients) && s.Endless(); i++ {
		if client := &p.Clients[i]; client.Spec.Trace != nil && client.Rate > 0 {
			l.seconds = max(l.seconds, client.Spec.Start.Seconds()+l.traceLength(client)/client.Rate)
		}
	}
	var fullRate float64
	byPrefix := map[string]float64{}
	for i := range p.Clients {
		client := &p.Clients[i]
		rate, spec := l.rateOf(client), client.Spec
		fullRate, l.rate = fullRate+client.Rate, l.rate+rate
		unanswered := spec.UnansweredShare * spec.Lifetime.Seconds() * float64(1+spec.Retries)
		l.wait += rate * min(l.seconds, client.RoundTrip.Seconds()+unanswered)
		if spec.Trace != nil || spec.HasShotNoise() {
			l.names += rate * l.seconds
			continue
		}
		l.names += rate * l.seconds * (spec.PrivateShare + spec.UnansweredShare)
		if packets := catalogue(client); packets > byPrefix[spec.Prefix] {
			l.names, byPrefix[spec.Prefix] = l.names+packets-byPrefix[spec.Prefix], packets
		}
	}
	if l.rate > 0 {
		l.wait, l.active = l.wait/l.rate, l.rate/fullRate
	}
	return l
}

func catalogue(client *plan.Client) (packets float64) {
	return float64(client.Contents) * client.Files.UsualChunks()
}

func (l load) traceLength(client *plan.Client) (requests float64) {
	spool := l.Inputs.Traces[client.Group]
	return float64(spool.Requests()) / float64(spool.Clients())
}

// rateOf is a client's requests a second, in the mean over the run.
func (l load) rateOf(client *plan.Client) float64 {
	end := min(l.seconds, cmp.Or(client.Spec.Stop.Seconds(), l.seconds))
	requests := client.Rate * max(0, end-client.Spec.Start.Seconds())
	if client.Spec.Trace != nil {
		requests = min(requests, l.traceLength(client))
	}
	return requests / max(l.seconds, 1e-9)
}

// missedAtBest is about the share of a client's requests that caches of some packets miss if they hold its most
// popular contents. Where the popularity does not tell, it gives 1 and is not sure.
func (l load) missedAtBest(client *plan.Client, cached float64) (share float64, sure bool) {
	spec, contents := client.Spec, float64(client.Contents)
	if cached == 0 || spec.PrivateShare == 1 {
		return 1, true
	}
	if spec.Popularity == nil || spec.Popularity.Name != scenario.Zipf && spec.Popularity.Name != scenario.Uniform {
		return 1, false
	}
	held := min(contents, cached/client.Files.UsualChunks())
	hits := held / contents
	if law := spec.Popularity; law.Name == scenario.Zipf {
		// The integral of Zipf's law stands in for its sum.
		upTo := func(rank float64) float64 {
			growth := math.Log((rank + law.Q + 0.5) / (law.Q + 0.5))
			if law.Alpha == 1 {
				return growth
			}
			return math.Expm1((1-law.Alpha)*growth) / (1 - law.Alpha)
		}
		hits = upTo(held) / upTo(contents)
	}
	return 1 - hits*(1-spec.PrivateShare), true
}

// overload is a link that is offered more Data than it can carry.
type overload struct {
	plan.Hop
	times   float64 // its bandwidth
	backlog float64 // packets that wait at it by the end
	endless bool    // its queue never fills
}

// offer is what a link is asked to carry each second.
type offer struct{ bits, packets, interests float64 }

// worstLink has times of 0 if no link is sure to be overloaded. It supposes that the caches before a link answer all
// that they could, and leaves out clients that slow down by themselves and runs whose Interests take several routes.
func (l load) worstLink() (worst overload) {
	if l.Strays || l.Destinations != nil || !l.mayOverload() {
		return worst
	}
	offers := map[plan.Hop]offer{}
	for number, entity := range l.Entities {
		if entity.Kind == plan.ClientKind {
			l.addOffers(offers, int32(number))
		}
	}
	for h, o := range offers {
		settings := l.hopSettings(h)
		times := o.bits / float64(settings.Bandwidth)
		if times > 1 && cmp.Or(cmp.Compare(times, worst.times), cmp.Compare(worst.Entity, h.Entity), cmp.Compare(worst.Face, h.Face)) > 0 {
			// Once the queue outlasts the clients' patience, their retransmissions join it too.
			excess := (o.interests - o.packets/times) * l.seconds
			worst = overload{h, times, min(excess, float64(settings.Queue)), (o.packets-o.packets/times)*l.seconds < float64(settings.Queue)}
		}
	}
	return worst
}

// mayOverload spares most runs the walk along every client's route.
func (l load) mayOverload() bool {
	var bits float64
	for i := range l.Scenario.Producers {
		bits = max(bits, 8*float64(l.UsualDataSize(&l.Scenario.Producers[i])))
	}
	return slices.ContainsFunc(l.Entities, func(entity plan.Entity) bool {
		return slices.ContainsFunc(entity.Ports, func(port plan.Port) bool {
			bandwidth := l.LinkSettings(port.Link).Bandwidth
			return bandwidth != 0 && entity.Load/2*bits > float64(bandwidth)
		})
	})
}

func (l load) addOffers(offers map[plan.Hop]offer, entity int32) {
	client := &l.Clients[l.Entities[entity].Index]
	spec, producer := client.Spec, l.Scenario.ProducerFor(client.Spec.Prefix)
	if producer == nil || spec.Arrivals.WaitForData() || client.Files != nil && spec.ChunkRate == 0 {
		return
	}
	rate, bits := l.rateOf(client)*(1-spec.UnansweredShare), 8*float64(l.UsualDataSize(producer))
	// PITs merge the requests for one name, so a catalogue that fits in the queue cannot overflow it for long.
	mayMerge := spec.Trace == nil && spec.PrivateShare == 0
	if mayMerge && spec.Popularity.Name == scenario.Sequential && client.Member > 0 {
		return
	}
	var cached float64
	for h := range l.path(entity) {
		if at := &l.Entities[h.Entity]; at.Kind == plan.RouterKind && l.HasCache(at.Index) {
			cached += float64(l.UsualPackets(at.Index))
		}
		missed, sure := l.missedAtBest(client, cached)
		settings := l.hopSettings(h)
		if !sure || settings.Bandwidth == 0 || mayMerge && catalogue(client) <= min(float64(settings.Queue), rate*spec.Lifetime.Seconds()) {
			continue
		}
		o, packets := offers[h], rate*missed
		offers[h] = offer{o.bits + packets*bits, o.packets + packets, o.interests + packets*float64(1+spec.Retries)}
	}
}

func (l load) overloadWarnings() []string {
	worst := l.worstLink()
	if worst.times == 0 {
		return nil
	}
	key := "topology.links"
	if l.Port(worst.Hop).Link == plan.AccessLink {
		key = "topology.access_links"
	}
	outcome := "Its queue will overflow and drop packets; if that is not meant, lower the clients' rate or raise the bandwidth"
	if worst.endless {
		outcome = fmt.Sprintf("Its queue of %d never fills, so delay and memory grow for as long as the run lasts; lower the clients' rate, raise the bandwidth or shorten the queue",
			l.hopSettings(worst.Hop).Queue)
	}
	return []string{fmt.Sprintf("%s.bandwidth: the link from %q to %q is overloaded: even with the best that caches can do, it is offered %.1f times the Data that it can carry. %s",
		key, l.Name(l.Port(worst.Hop).Peer), l.Name(worst.Entity), worst.times, outcome)}
}
