package ndn

import (
	"encoding/binary"
	"errors"
	"slices"
	"time"
)

// UsualLifetime is that of an Interest which states none.
const UsualLifetime = 4 * time.Second

// Interest is what a forwarder reads of one.
type Interest struct {
	Name                     Name
	CanBePrefix, MustBeFresh bool
	HasNonce, HasHopLimit    bool
	HopLimit                 uint8
	Nonce                    uint32
	Lifetime                 time.Duration

	statesLifetime bool
	// These whole elements are passed on unread. The tail is the parameters and all after them, which a signature covers.
	hint, unknown, tail []byte
}

// interestOrder is the order that the elements of an Interest must have.
var interestOrder = []uint64{typeName, typeCanBePrefix, typeMustBeFresh, typeForwardingHint, typeNonce, typeLifetime, typeHopLimit, typeParameters}

func readInterest(value []byte) (*Interest, error) {
	i, next, offset := &Interest{Lifetime: UsualLifetime}, 0, 0
	err := eachElement(value, func(e element) error {
		place, from := slices.Index(interestOrder, e.kind), value[offset:]
		switch offset += len(e.whole); {
		case next == 0 && place != 0:
			return errors.New("an Interest does not begin with its name")
		case place < next:
			if i.tail == nil && place < 0 {
				i.unknown = append(i.unknown, e.whole...)
			}
			return e.skip()
		case e.kind == typeParameters:
			i.tail = from
		}
		next = place + 1
		return i.read(e)
	})
	if err == nil && len(i.Name) == 0 {
		err = errors.New("an Interest's name has no component")
	}
	return i, err
}

func (i *Interest) read(e element) (err error) {
	switch e.kind {
	case typeName:
		i.Name, err = readName(e.value)
	case typeCanBePrefix:
		i.CanBePrefix, err = true, e.sized(0)
	case typeMustBeFresh:
		i.MustBeFresh, err = true, e.sized(0)
	case typeForwardingHint:
		i.hint = e.whole
	case typeNonce:
		i.HasNonce, i.Nonce, err = true, uint32(bigEndian(e.value)), e.sized(4)
	case typeLifetime:
		i.statesLifetime = true
		i.Lifetime, err = e.milliseconds()
	case typeHopLimit:
		i.HasHopLimit, i.HopLimit, err = true, uint8(bigEndian(e.value)), e.sized(1)
	}
	return err
}

// Encode writes the Interest, with all that it came with and that a forwarder does not read.
func (i *Interest) Encode() []byte {
	var room [128]byte
	b := appendElement(room[:0], typeName, i.Name)
	if i.CanBePrefix {
		b = appendElement(b, typeCanBePrefix)
	}
	if i.MustBeFresh {
		b = appendElement(b, typeMustBeFresh)
	}
	if b = append(b, i.hint...); i.HasNonce {
		b = binary.BigEndian.AppendUint32(append(b, typeNonce, 4), i.Nonce)
	}
	if i.statesLifetime || i.Lifetime != UsualLifetime {
		b = appendInteger(b, typeLifetime, uint64(i.Lifetime.Milliseconds()))
	}
	if i.HasHopLimit {
		b = append(b, typeHopLimit, 1, i.HopLimit)
	}
	return appendElement(make([]byte, 0, 4+len(b)+len(i.unknown)+len(i.tail)), typeInterest, b, i.unknown, i.tail)
}
