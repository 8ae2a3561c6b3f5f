package engine

import (
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/ndnemu/ndnemu/forwarding"
)

// Message is what actors exchange. It is lent to the receiver until Receive returns. Sending copies it, so
// a router changes the packet in place and sends the same Message on, as often as it likes.
type Message struct {
	Kind   Kind
	Face   forwarding.Face   // of a Packet: where it comes in
	Timer  Timer             // of a Timeout, and what a Notice says
	Packet forwarding.Packet // of a Packet; a Notice has only its Name

	at      time.Duration
	order   uint64
	to      int32
	toShard int32
	from    *Shard
}

// Kind says what a Message carries.
type Kind uint8

// The kinds of Message.
const (
	Packet  Kind = iota // it has crossed a link
	Timeout             // the actor set a Timer for this time
	Notice              // word from another actor, which has crossed no link
)

// Timer is an actor's note to itself. The engine gives neither field a meaning.
type Timer struct {
	Kind uint8
	Item int32
}

// Sender numbers the messages of one entity. Messages that are due at the same time are delivered by
// sender and then by that number, which no layout can change.
type Sender struct {
	last uint64 // the entity plus one in the high bits, its count of messages in the low ones
}

// These leave room for 16 million entities, each sending a million million messages.
const (
	entityBits   = 24
	sequenceBits = 64 - entityBits
)

// NewSender starts the count of an entity.
func NewSender(entity int32) Sender { return Sender{uint64(entity+1) << sequenceBits} }

// Entity is the sender's number.
func (s *Sender) Entity() int32 { return int32(s.last>>sequenceBits) - 1 }

// NextID is unique in the run to the next message that is sent.
func (s *Sender) NextID() uint64 { return s.last + 1 - 1<<sequenceBits }

// ID is the NextID that a received message was sent with. Sending the Message on changes it.
func (m *Message) ID() uint64 { return m.order - 1<<sequenceBits }

// Address is where an entity's messages go. Its process is looked up once, instead of at every send.
type Address struct {
	process *actor.ActorProcess // nil if the entity is on another node
	entity  int32
	shard   int32 // counted over all nodes
}

// Send delivers a packet to an entity's face at a time, which is at least a window away unless the
// entity is of this shard.
func (s *Shard) Send(from *Sender, to *Address, face forwarding.Face, at time.Duration, m *Message) {
	m.Kind, m.Face = Packet, face
	s.post(from, to, at, m)
}

// Notify is Send for a Notice.
func (s *Shard) Notify(from *Sender, to *Address, at time.Duration, m *Message) {
	m.Kind = Notice
	s.post(from, to, at, m)
}

func (s *Shard) post(from *Sender, to *Address, at time.Duration, m *Message) {
	from.last++
	m.at, m.order, m.to, m.toShard, m.from = at, from.last, to.entity, to.shard, s
	if to.process == nil {
		s.export(m)
		return
	}
	to.process.SendUserMessage(nil, m)
}

// SetTimer has an entity of this shard receive a Timeout.
func (s *Shard) SetTimer(self *Sender, at time.Duration, timer Timer) {
	self.last++
	s.calendar.pushTimer(at, self.last, self.Entity(), timer)
}

// SetFirstTimer is SetTimer for a Timeout that comes before all else that is due at its time. An entity may have
// one such timer at a time.
func (s *Shard) SetFirstTimer(self *Sender, at time.Duration, timer Timer) {
	s.calendar.pushTimer(at, 0, self.Entity(), timer)
}
