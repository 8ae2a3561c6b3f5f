package actors

import "github.com/ndnemu/ndnemu/internal/plan"

// newBehaviour chooses the actor for an entity.
func newBehaviour(p *plan.Plan, number int) behaviour {
	switch p.Entities[number].Kind {
	case plan.ClientKind:
		return new(client)
	case plan.ProducerKind:
		return new(producer)
	default:
		return new(router)
	}
}
