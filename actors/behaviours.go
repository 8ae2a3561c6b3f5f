package actors

import "github.com/ndnemu/ndnemu/internal/plan"

// newBehaviour chooses the actor for an entity.
func newBehaviour(p *plan.Plan, number int) behaviour {
	switch entity := &p.Entities[number]; {
	case entity.Kind == plan.ClientKind:
		return new(client)
	case entity.Kind == plan.ProducerKind:
		return new(producer)
	case p.Memory(entity.Index) != nil:
		return new(timedRouter)
	case p.HasFiles || p.Classes != nil:
		return new(detailedRouter)
	default:
		return new(router)
	}
}
