// Package quietactors makes Proto.Actor systems that log nothing.
package quietactors

import (
	"log/slog"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

// NewSystem makes one. A dead letter starts a goroutine that throttles its logging, and with nothing
// logged there is no reason for that to linger.
func NewSystem() *actor.ActorSystem {
	return actor.NewActorSystem(
		actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }),
		actor.WithDeadLetterThrottleInterval(time.Millisecond),
	)
}
