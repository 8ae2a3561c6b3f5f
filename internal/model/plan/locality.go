package plan

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/model/workload"
)

// skewRates gives each client of a group a Spec of its own, with its part of the group's total rate.
func (p *Plan) skewRates(group int, members []Client) {
	spec := p.Scenario.Clients[group]
	if spec.RateSkew == nil {
		return
	}
	ranked := seeded.Stream(p.Scenario.Seed, "rate_skew", strconv.Itoa(group)).Perm(len(members))
	if spec.RateSkew.By == scenario.ByDegree {
		degree := func(member int) int { return len(p.Network.Adjacency.Edges(members[member].Router)) }
		slices.SortStableFunc(ranked, func(a, b int) int { return cmp.Compare(degree(b), degree(a)) })
	}
	weights, total := make([]float64, len(members)), 0.0
	for rank := range weights {
		weights[rank] = portable.Pow(float64(rank+1), -spec.RateSkew.Beta)
		total += weights[rank]
	}
	for rank, member := range ranked {
		own := spec
		own.Rate *= units.Rate(weights[rank] * float64(len(members)) / total)
		members[member].Spec = &own
	}
}

// checkBirths refuses shot noise that would run out of names for its contents before the run ends.
func (p *Plan) checkBirths() error {
	length := p.ExpectedTime(p.Scenario.Warmup) + p.ExpectedTime(p.Scenario.Duration)
	if p.Scenario.CountsRequests() {
		length = min(length, workload.Farthest/2) * 2 // it is only an estimate
	}
	for i := range p.Clients {
		client := &p.Clients[i]
		if !client.Spec.HasShotNoise() {
			continue
		}
		end := workload.ShotNoiseEnd(client.Spec.Popularity.Lifespan, client.Contents, client.Files != nil)
		if end <= min(length, cmp.Or(client.Spec.Stop, length)) {
			return p.Scenario.Errorf(fmt.Sprintf("clients.%d.popularity", client.Group), "lengthen the lifespan, lower the producer's contents, or shorten the run",
				"the names for new contents would run out after %s", units.FormatDuration(end))
		}
	}
	return nil
}
