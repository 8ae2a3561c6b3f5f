package actors

import (
	"fmt"

	"github.com/asynkron/protoactor-go/actor"
)

// mailbox is the actor.Mailbox of one entity. It holds no messages itself: they wait with its shard.
// No dispatcher and no supervisor is involved, so a panic reaches the shard and fails the run, where
// Proto.Actor's default would restart the router with an empty cache.
type mailbox struct {
	shard   *shard
	invoker actor.MessageInvoker
}

// PostUserMessage runs on the sender's goroutine, so it touches only the sender's shard.
func (m *mailbox) PostUserMessage(message any) {
	e, isEvent := message.(*event)
	switch {
	case !isEvent:
		m.shard.engine.fail(fmt.Errorf("an entity was sent a %T, which has no place in virtual time", message))
	case e.from == m.shard:
		m.shard.calendar.push(e)
	default:
		e.from.handOver(m.shard.index, e)
	}
}

// PostSystemMessage is safe from any goroutine. The shard runs the message at its next checkpoint.
func (m *mailbox) PostSystemMessage(message any) {
	m.shard.systemMutex.Lock()
	defer m.shard.systemMutex.Unlock()
	m.shard.systemMessages = append(m.shard.systemMessages, systemMessage{m, message})
}

func (m *mailbox) RegisterHandlers(invoker actor.MessageInvoker, _ actor.Dispatcher) {
	m.invoker = invoker
}

func (m *mailbox) Start() {}

// UserMessageCount feeds only Proto.Actor's own metrics, which are off.
func (m *mailbox) UserMessageCount() int { return 0 }

type systemMessage struct {
	mailbox *mailbox
	message any
}

func (s *shard) runSystemMessages() {
	s.systemMutex.Lock()
	messages := s.systemMessages
	s.systemMessages = nil
	s.systemMutex.Unlock()
	for _, m := range messages {
		m.mailbox.invoker.InvokeSystemMessage(m.message)
	}
}
