// Package ndn reads and writes the packets of real applications: NDN packet format 0.3, the link protocol NDNLPv2,
// and the commands that register prefixes. What it reads points into the bytes that it was given.
package ndn

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"time"
)

// MaxPacket is the most bytes that a packet may have, with its link header.
const MaxPacket = 8800

// The TLV types of the packet format.
const (
	typeInterest       = 0x05
	typeData           = 0x06
	typeName           = 0x07
	typeNonce          = 0x0a
	typeLifetime       = 0x0c
	typeMustBeFresh    = 0x12
	typeMetaInfo       = 0x14
	typeContent        = 0x15
	typeSignatureInfo  = 0x16
	typeSignatureValue = 0x17
	typeFreshness      = 0x19
	typeSignatureType  = 0x1b
	typeForwardingHint = 0x1e
	typeCanBePrefix    = 0x21
	typeHopLimit       = 0x22
	typeParameters     = 0x24
)

var errCutShort = errors.New("a TLV element is cut short")

// element is one type, length and value.
type element struct {
	kind  uint64
	value []byte
	whole []byte
}

// readNumber reads a type or a length. The size is 0 if the bytes end first.
func readNumber(b []byte) (number uint64, size int) {
	if len(b) == 0 {
		return 0, 0
	}
	if b[0] < 253 {
		return uint64(b[0]), 1
	}
	if size = 1 + 2<<(b[0]-253); len(b) < size {
		return 0, 0
	}
	return bigEndian(b[1:size]), size
}

func bigEndian(b []byte) (number uint64) {
	for _, digit := range b {
		number = number<<8 | uint64(digit)
	}
	return number
}

// readHeader gives a size of 0 if the bytes end first.
func readHeader(b []byte) (kind, length uint64, size int) {
	kind, kindSize := readNumber(b)
	length, lengthSize := readNumber(b[kindSize:])
	if kindSize == 0 || lengthSize == 0 {
		return 0, 0, 0
	}
	return kind, length, kindSize + lengthSize
}

func readElement(b []byte) (e element, rest []byte, err error) {
	kind, length, size := readHeader(b)
	if size == 0 || length > uint64(len(b)-size) {
		return e, nil, errCutShort
	}
	if kind == 0 || kind > math.MaxUint32 {
		return e, nil, fmt.Errorf("%d is no TLV type", kind)
	}
	end := size + int(length)
	return element{kind, b[size:end:end], b[:end:end]}, b[end:], nil
}

// readOnly reads the value of the one element that some bytes must be.
func readOnly(b []byte, kind uint64) ([]byte, error) {
	e, rest, err := readElement(b)
	if err == nil && (e.kind != kind || len(rest) > 0) {
		err = fmt.Errorf("one element of type %d was expected", kind)
	}
	return e.value, err
}

func eachElement(b []byte, visit func(element) error) error {
	for len(b) > 0 {
		e, rest, err := readElement(b)
		if err != nil {
			return err
		}
		if err := visit(e); err != nil {
			return err
		}
		b = rest
	}
	return nil
}

// skip passes over an element that is unknown or out of its place, unless the format calls its type critical.
func (e element) skip() error {
	if e.kind <= 31 || e.kind%2 == 1 {
		return fmt.Errorf("the critical TLV type %d is unknown or out of place", e.kind)
	}
	return nil
}

func (e element) integer() (uint64, error) {
	if n := len(e.value); n != 1 && n != 2 && n != 4 && n != 8 {
		return 0, fmt.Errorf("the number of TLV type %d has %d bytes", e.kind, n)
	}
	return bigEndian(e.value), nil
}

// longestPeriod keeps sums of times clear of overflow.
const longestPeriod = 3650 * 24 * time.Hour

func (e element) milliseconds() (time.Duration, error) {
	n, err := e.integer()
	return time.Duration(min(n, uint64(longestPeriod.Milliseconds()))) * time.Millisecond, err
}

func (e element) sized(bytes int) error {
	if len(e.value) != bytes {
		return fmt.Errorf("TLV type %d has %d bytes in place of %d", e.kind, len(e.value), bytes)
	}
	return nil
}

func appendNumber(b []byte, n uint64) []byte {
	switch {
	case n < 253:
		return append(b, byte(n))
	case n <= math.MaxUint16:
		return binary.BigEndian.AppendUint16(append(b, 253), uint16(n))
	}
	return binary.BigEndian.AppendUint32(append(b, 254), uint32(n))
}

// appendElement joins some parts into one value.
func appendElement(b []byte, kind uint64, parts ...[]byte) []byte {
	length := 0
	for _, part := range parts {
		length += len(part)
	}
	b = appendNumber(appendNumber(b, kind), uint64(length))
	for _, part := range parts {
		b = append(b, part...)
	}
	return b
}

func appendInteger(b []byte, kind, n uint64) []byte {
	var digits [8]byte
	binary.BigEndian.PutUint64(digits[:], n)
	size := 1
	for size < 8 && n>>(8*size) != 0 {
		size *= 2
	}
	return appendElement(b, kind, digits[8-size:])
}
