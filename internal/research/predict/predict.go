// Package predict works out hit ratios and hop counts from a plan, without running it. All models are
// of the steady state, and leave out PIT aggregation, queues and losses.
package predict

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// The names of the models.
const (
	// Rezazad is equations 3.5 to 3.9 of Rezazad's thesis on CCndnS (2014).
	Rezazad = "rezazad"
	// Che is Che's approximation for LRU.
	Che = "che"
)

// Prediction is what one model says of one run. docs/predict.md defines each field.
type Prediction struct {
	Model string `json:"model"`
	Outcome
	// SkipFraction is equation 3.7, for ccndns.
	SkipFraction *float64      `json:"skip_fraction,omitempty"`
	Reservations *Reservations `json:"reservations,omitempty"`
	Routers      []Router      `json:"routers"`
	// Warnings say why a run may be far from the prediction.
	Warnings []string `json:"warnings,omitempty"`
}

// Outcome is what becomes of some requests.
type Outcome struct {
	HitRatio float64 `json:"hit_ratio"`
	MeanHops float64 `json:"mean_hops"`
}

// Reservations is what a run's reservations do.
type Reservations struct {
	Reserved     Outcome `json:"reserved"`
	Other        Outcome `json:"other"`
	OtherWithout Outcome `json:"other_without"`
	// ExtraCapacity is the least extra that each reserving router needs for the other files to be no
	// more hops away than without reservations.
	ExtraCapacity int `json:"extra_capacity"`
}

// Router is the prediction for one caching router on the routes.
type Router struct {
	Name           string  `json:"router"`
	LookupHitRatio float64 `json:"lookup_hit_ratio"`
}

// Run gives the predictions of all models that apply. If none does, the error says why.
func Run(p *plan.Plan) ([]Prediction, error) {
	n, err := newNetwork(p)
	if err != nil {
		return nil, err
	}
	switch {
	case n.placement == "ccndn" || n.placement == "ccndns":
		return predictSegments(n)
	case n.placement != "lce" && n.placement != "none":
		return nil, fmt.Errorf("there are models for the placements lce, ccndn and ccndns, but none for %s", n.placement)
	case n.eviction != "lru" && n.placement != "none":
		return nil, errors.New("under lce there is a model only for lru at every router")
	}
	che := model{Che, newCascade(n).solve}
	return []Prediction{che.predict(n, n.doubts(che))}, nil
}

// model solves a network in which the stores are as a variant says.
type model struct {
	name  string
	solve func(variant) solution
}

// variant changes the scenario's stores. Its zero value does not.
type variant struct {
	unreserved bool
	// If resized, the routers that have reservations get this extra in place of the scenario's.
	resized bool
	extra   int
	// age is the seconds since the stores were empty, or 0 for the steady state.
	age float64
}

// keepingTime is that of an area, which cannot have kept anything for longer than its age.
func (v variant) keepingTime(capacity int, demands []demand) float64 {
	return min(keepingTime(capacity, demands), cmp.Or(v.age, math.Inf(1)))
}

// solution adds up requests in any unit.
type solution struct {
	reserved, other tally
	routers         []routerTally // as network.routers
	hitsAt          []float64     // by stop
	areas           []areaLoad    // only by Che's approximation
	marginalHits    float64       // only under lce
	skipping        bool
}

type tally struct{ requests, hits, hops float64 }

type routerTally struct{ interests, lookups, hits float64 }

// newSolution has every request go to its producer. The models then take the hits off that, which is
// equations 3.8 and 3.9. Weight is what one chunk of an item counts for.
func (n *network) newSolution(weight func(*item) float64) solution {
	s := solution{routers: make([]routerTally, len(n.routers)), hitsAt: make([]float64, len(n.stops)), skipping: n.placement == "ccndns"}
	for _, f := range n.flows {
		for i, chance := range f.chances {
			it := &f.first.items[i]
			requests := f.rate * chance * weight(it) * it.count * float64(it.chunks)
			s.of(it).requests += requests
			s.of(it).hops += requests * float64(f.first.distance+1)
		}
	}
	return s
}

func (s *solution) hit(it *item, hits float64, at *stop) {
	t := s.of(it)
	t.hits, t.hops = t.hits+hits, t.hops-hits*float64(at.distance)
	s.hitsAt[at.index] += hits
}

func (s solution) all() tally {
	return tally{s.reserved.requests + s.other.requests, s.reserved.hits + s.other.hits, s.reserved.hops + s.other.hops}
}

func (s *solution) of(it *item) *tally {
	if it.reserved {
		return &s.reserved
	}
	return &s.other
}

func (t tally) outcome() Outcome {
	return Outcome{ratio(t.hits, t.requests), ratio(t.hops, t.requests)}
}

// ratio drops the digits that only rounding made, which could put a hit ratio above 1.
func ratio(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return math.Round(part/whole*1e11) / 1e11
}

func (m model) predict(n *network, warnings []string) Prediction {
	s := m.solve(variant{})
	prediction := Prediction{Model: m.name, Outcome: s.all().outcome(), Routers: []Router{}, Warnings: warnings}
	var interests, lookups float64
	for i, router := range s.routers {
		if index := n.routers[i]; n.Capacity(index) > 0 {
			prediction.Routers = append(prediction.Routers, Router{n.name(i), ratio(router.hits, router.lookups)})
			interests, lookups = interests+router.interests, lookups+router.lookups
		}
	}
	if s.skipping {
		prediction.SkipFraction = new(max(0, ratio(interests-lookups, interests)))
	}
	if n.Reservations != nil {
		without := m.solve(variant{unreserved: true, resized: true}).other.outcome()
		prediction.Reservations = &Reservations{s.reserved.outcome(), s.other.outcome(), without, m.extraCapacity(n, without.MeanHops)}
	}
	return prediction
}

// extraCapacity searches up to all that is reserved: with that much, the other files have their old
// room back, and fewer rivals for it.
func (m model) extraCapacity(n *network, hops float64) int {
	const rounding = 1e-9
	low, high := 0, 0
	for _, reservation := range n.Reservations {
		high += reservation.Capacity
	}
	for low < high {
		if extra := (low + high) / 2; m.solve(variant{resized: true, extra: extra}).other.outcome().MeanHops <= hops+rounding {
			high = extra
		} else {
			low = extra + 1
		}
	}
	return low
}
