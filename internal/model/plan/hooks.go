package plan

import (
	"fmt"
	"reflect"
	"strings"
	"sync"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/forwarding"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
)

// A hook is found by its interface, so one with a slip in its signature would compile and never be called. To find
// such slips, each of a program's own policies is made once before the run, on no router.

// hook is an optional interface. A policy means to implement it if it has methods of all its names.
type hook = reflect.Type

var (
	placementHooks = []hook{
		reflect.TypeFor[caching.InterestWatcher](), reflect.TypeFor[caching.Searcher](), reflect.TypeFor[caching.HitWatcher](),
		reflect.TypeFor[caching.StoreWatcher](), reflect.TypeFor[caching.Eviction](),
	}
	strategyHooks = []hook{reflect.TypeFor[forwarding.MissWatcher](), reflect.TypeFor[forwarding.DataWatcher](), reflect.TypeFor[forwarding.RoundTripWatcher]()}
)

// hooksOf leaves out those that the run would not call, since an older policy may use their names for something else.
func (p *Plan) hooksOf(role Role, info *caching.Info, policy any) (hooks []hook) {
	if role == AsStrategy {
		return strategyHooks
	}
	if role == AsPlacement {
		if hooks = append(hooks, placementHooks...); len(info.Tags) > 0 && p.HasFiles {
			hooks = append(hooks, reflect.TypeFor[caching.Guide]())
		}
	}
	if _, evicts := policy.(caching.Eviction); evicts {
		hooks = append(hooks, reflect.TypeFor[caching.MissWatcher]())
		for router := range int32(len(p.Levels)) {
			if p.CountsBytes(router) {
				return append(hooks, reflect.TypeFor[caching.SizeWatcher]())
			}
		}
	}
	return hooks
}

// ownPolicy is a policy or strategy that is not built in.
type ownPolicy struct {
	key   string
	role  Role
	info  caching.Info
	build func(site *caching.Router) any
}

// withHookCheck lists a policy for checkHooks. The constructor that it gives also checks each type that is made for a
// real router, which need not be that of the sample.
func withHookCheck[P any](p *Plan, c *caches, own ownPolicy, build func(*caching.Router, caching.Args) P, args caching.Args) func(*caching.Router, caching.Args) P {
	own.build = func(site *caching.Router) any { return build(site, args) }
	c.unchecked = append(c.unchecked, own)
	var fitting sync.Map
	return func(site *caching.Router, args caching.Args) P {
		policy := build(site, args)
		if _, known := fitting.Load(reflect.TypeOf(policy)); !known {
			if err := p.checkHooksOf(&own, policy); err != nil {
				panic(err.Error())
			}
			fitting.Store(reflect.TypeOf(policy), true)
		}
		return policy
	}
}

// checkHooks looks at the policies that were bound since its last call.
func (p *Plan) checkHooks() error {
	unchecked := p.caches.unchecked
	p.caches.unchecked = nil
	for _, own := range unchecked {
		policy, failure := p.sample(own)
		if reason, undeclared := failure.(undeclaredHost); undeclared {
			return p.Scenario.Errorf(own.key, "mend the policy", "%s: %s", own.info.Name, reason)
		}
		// Any other panic may be for lack of a real router. If not, the run reports it.
		if err := p.checkHooksOf(&own, policy); err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) checkHooksOf(own *ownPolicy, policy any) error {
	if policy == nil {
		return nil
	}
	for _, h := range p.hooksOf(own.role, &own.info, policy) {
		if problem, remedy := misfit(reflect.TypeOf(policy), h); problem != "" {
			return p.Scenario.Errorf(own.key, remedy, "%s has a hook that would never be called: %s", own.info.Name, problem)
		}
	}
	return nil
}

func (p *Plan) sample(own ownPolicy) (policy, failure any) {
	defer func() { failure = recover() }()
	index := int32(0)
	for int(index) < len(p.Levels)-1 && p.Capacity(index) == 0 {
		index++
	}
	return own.build(p.detachedSite(index, max(1, p.UsualPackets(index)), &own.info)), nil
}

// detachedSite is for a policy that runs on no router.
func (p *Plan) detachedSite(index int32, capacity int, info *caching.Info) *caching.Router {
	host := noHost{declared: info.UsesHost}
	for face, neighbour := range p.facts.graph.Neighbours(int(index)) {
		host.neighbours = append(host.neighbours, caching.Neighbour{Face: caching.Face(face), Index: neighbour})
	}
	return &caching.Router{
		Index: int(index), Name: p.Network.Graph.Routers[index].Name, Capacity: capacity, Network: p.facts, Graph: &p.facts.graph,
		State: new(forwarding.Router), Rand: seeded.Stream(0), Host: host,
	}
}

// misfit says why a policy that means to implement a hook does not.
func misfit(policy reflect.Type, h hook) (problem, remedy string) {
	if policy.Implements(h) {
		return "", ""
	}
	pointer := policy
	if policy.Kind() != reflect.Pointer {
		pointer = reflect.PointerTo(policy)
	}
	var wanted, missing []string
	for i := range h.NumMethod() {
		want := h.Method(i)
		signature := want.Name + strings.TrimPrefix(want.Type.String(), "func")
		if _, has := pointer.MethodByName(want.Name); !has {
			missing = append(missing, signature)
		} else if wanted = append(wanted, signature); reflect.Zero(pointer).MethodByName(want.Name).Type() != want.Type {
			problem, remedy = fmt.Sprintf("%s of %s has the wrong signature", want.Name, policy), "write "+signature+", or give the method another name"
		}
	}
	switch {
	case missing != nil && wanted != nil && h == reflect.TypeFor[forwarding.RoundTripWatcher]():
		return fmt.Sprintf("%s is only half of a %s", wanted[0], h), "add " + missing[0]
	case missing != nil:
		return "", ""
	case problem == "":
		return fmt.Sprintf("%s needs a pointer, and the constructor returns a %s", wanted[0], policy), fmt.Sprintf("return a %s", pointer)
	}
	return problem, remedy
}
