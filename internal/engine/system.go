package engine

import (
	"log/slog"
	"sync"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

// system holds the entities of all runs in this process. It is never joined to the network, so no peer
// can address an entity or stop it.
var system = sync.OnceValue(NewQuietSystem)

// NewQuietSystem makes an actor system that logs nothing. A dead letter starts a goroutine that throttles
// its logging, and with nothing logged there is no reason for that to linger.
func NewQuietSystem() *actor.ActorSystem {
	return actor.NewActorSystem(
		actor.WithLoggerFactory(func(*actor.ActorSystem) *slog.Logger { return slog.New(slog.DiscardHandler) }),
		actor.WithDeadLetterThrottleInterval(time.Millisecond),
	)
}
