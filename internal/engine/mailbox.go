package engine

import (
	"fmt"

	"github.com/asynkron/protoactor-go/actor"
)

// mailbox is the actor.Mailbox of one entity. It holds no messages itself: they wait with its shard.
// No dispatcher and no supervisor is involved, so a panic reaches the shard and fails the run, where
// Proto.Actor's default would restart the router with an empty cache.
type mailbox struct {
	shard  *Shard
	entity int32
}

// PostUserMessage runs on the sender's goroutine, so it touches only the sender's shard.
func (b *mailbox) PostUserMessage(message any) {
	m, isMessage := message.(*Message)
	switch {
	case !isMessage:
		b.shard.engine.Fail(fmt.Errorf("an entity was sent a %T, which has no place in virtual time", message))
	case m.toShard == m.from.number:
		m.from.calendar.push(m)
	default:
		m.from.handOver(m)
	}
}

// PostSystemMessage is safe from any goroutine. The shard runs the message at its next checkpoint.
func (b *mailbox) PostSystemMessage(message any) {
	b.shard.systemMutex.Lock()
	defer b.shard.systemMutex.Unlock()
	b.shard.systemMessages = append(b.shard.systemMessages, systemMessage{b.entity, message})
}

func (b *mailbox) RegisterHandlers(invoker actor.MessageInvoker, _ actor.Dispatcher) {
	b.shard.receivers[b.entity].invoker = invoker
}

func (b *mailbox) Start() {}

// UserMessageCount feeds only Proto.Actor's own metrics, which are off.
func (b *mailbox) UserMessageCount() int { return 0 }

type systemMessage struct {
	entity  int32
	message any
}

func (s *Shard) runSystemMessages() {
	s.systemMutex.Lock()
	messages := s.systemMessages
	s.systemMessages = nil
	s.systemMutex.Unlock()
	for _, m := range messages {
		if _, stops := m.message.(*actor.Stop); stops && !s.engine.closing {
			s.engine.Fail(fmt.Errorf("%s was stopped in mid-run", s.engine.config.Describe(m.entity)))
		}
		s.current = m.entity
		s.receivers[m.entity].invoker.InvokeSystemMessage(m.message)
	}
}
