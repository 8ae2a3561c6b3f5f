package ndn

import (
	"errors"
	"fmt"
)

// The TLV types of NDNLPv2.
const (
	typeFragment       = 80
	typeSequence       = 81
	typeFragmentIndex  = 82
	typeFragmentCount  = 83
	typePITToken       = 98
	typeLinkPacket     = 100
	typeNack           = 800
	typeNackReason     = 801
	typeCachePolicy    = 820
	typeCongestionMark = 832
)

// The reasons for a Nack.
const (
	Congestion = 50
	Duplicate  = 100
	NoRoute    = 150
)

// Header is what the link protocol says of a packet.
type Header struct {
	Token []byte // a consumer's, which its answer must carry
	// Nack is the reason, or 0 for a packet that is no Nack. A reason that is missing or unknown is read as NoRoute,
	// since some libraries cannot read a Nack without one.
	Nack   uint8
	Marked bool // it has met congestion
}

// Packet is one element of a stream. It has an Interest or a Data, or neither if it only keeps a link alive.
type Packet struct {
	Header
	Interest *Interest
	Data     *Data
	// Wire is the Interest or the Data, without the link's header.
	Wire []byte
}

// Size is that of the packet with which a stream goes on, or 0 if it takes more bytes to tell.
func Size(stream []byte) (int, error) {
	if kind, size := readNumber(stream); size > 0 && kind != typeInterest && kind != typeData && kind != typeLinkPacket {
		return 0, fmt.Errorf("broken TLV: type %d is no Interest, Data or LpPacket", kind)
	}
	_, length, size := readHeader(stream)
	if length > uint64(MaxPacket-size) {
		return 0, fmt.Errorf("a packet with a value of %d bytes passes the limit of %d for the whole", length, MaxPacket)
	}
	return size + int(length), nil
}

// Read takes one whole packet.
func Read(wire []byte) (Packet, error) {
	var p Packet
	if err := p.read(wire); err != nil {
		return Packet{}, fmt.Errorf("broken TLV: %w", err)
	}
	return p, nil
}

func (p *Packet) read(wire []byte) (err error) {
	if p.Wire = wire; len(wire) > 0 && wire[0] == typeLinkPacket {
		if err := p.unwrap(); err != nil || len(p.Wire) == 0 {
			return err
		}
	}
	e, rest, err := readElement(p.Wire)
	switch {
	case err != nil:
	case len(rest) > 0:
		err = errors.New("bytes follow the packet")
	case e.kind == typeInterest:
		p.Interest, err = readInterest(e.value)
	case e.kind == typeData && p.Nack == 0:
		p.Data, err = readData(e)
	default:
		err = fmt.Errorf("type %d is no Interest, and no Data outside a Nack", e.kind)
	}
	return err
}

func (p *Packet) unwrap() error {
	fields, err := readOnly(p.Wire, typeLinkPacket)
	if p.Wire = nil; err != nil {
		return err
	}
	return eachElement(fields, func(e element) error {
		if p.Wire != nil {
			return errors.New("a field follows the fragment of an LpPacket")
		}
		return p.readField(e)
	})
}

func (p *Packet) readField(e element) error {
	const longestToken = 32
	switch e.kind {
	case typeFragment:
		p.Wire = e.value
	case typeSequence, typeCachePolicy:
	case typeFragmentIndex, typeFragmentCount:
		if n, err := e.integer(); err != nil || n > e.kind-typeFragmentIndex {
			return errors.New("an LpPacket is one of several fragments, which a stream has no need of")
		}
	case typePITToken:
		if p.Token = e.value; len(e.value) == 0 || len(e.value) > longestToken {
			return fmt.Errorf("a PIT token has %d bytes", len(e.value))
		}
	case typeCongestionMark:
		n, err := e.integer()
		p.Marked = n > 0
		return err
	case typeNack:
		p.Nack = NoRoute
		return eachElement(e.value, p.readNackReason)
	default:
		// The link protocol sets these types apart for fields that may be ignored.
		if e.kind < 800 || e.kind > 959 || e.kind%4 != 0 {
			return fmt.Errorf("the LpPacket field %d is unknown", e.kind)
		}
	}
	return nil
}

func (p *Packet) readNackReason(e element) error {
	if e.kind != typeNackReason {
		return nil
	}
	reason, err := e.integer()
	if reason == Congestion || reason == Duplicate {
		p.Nack = uint8(reason)
	}
	return err
}

// Append writes an Interest or a Data to a stream, in an LpPacket if the header says anything. Where that would be too
// large, the packet goes bare, and a Nack not at all.
func (h Header) Append(stream, wire []byte) []byte {
	var fields []byte
	if h.Token != nil {
		fields = appendElement(fields, typePITToken, h.Token)
	}
	if h.Nack != 0 {
		fields = appendElement(fields, typeNack, appendInteger(nil, typeNackReason, uint64(h.Nack)))
	}
	if h.Marked {
		fields = appendInteger(fields, typeCongestionMark, 1)
	}
	if fields != nil {
		fields = appendNumber(appendNumber(fields, typeFragment), uint64(len(wire)))
		if wrapped := appendElement(stream, typeLinkPacket, fields, wire); len(wrapped)-len(stream) <= MaxPacket {
			return wrapped
		}
	}
	if h.Nack != 0 || len(wire) > MaxPacket {
		return stream
	}
	return append(stream, wire...)
}
