package ndn

import (
	"crypto/sha256"
	"errors"
	"slices"
	"time"
)

// Data is what a forwarder reads of one. It checks no signature.
type Data struct {
	Name      Name
	Freshness time.Duration // 0 is stale at once
	Content   []byte
	// Wire is the whole packet.
	Wire []byte
}

// dataOrder is the order that the elements of a Data must have.
var dataOrder = []uint64{typeName, typeMetaInfo, typeContent, typeSignatureInfo, typeSignatureValue}

func readData(packet element) (*Data, error) {
	d, next := &Data{Wire: packet.whole}, 0
	err := eachElement(packet.value, func(e element) (err error) {
		place := slices.Index(dataOrder, e.kind)
		switch {
		case next == 0 && place != 0:
			return errors.New("a Data does not begin with its name")
		case place < next:
			return e.skip()
		case e.kind == typeName:
			d.Name, err = readName(e.value)
		case e.kind == typeMetaInfo:
			err = eachElement(e.value, d.readMetaInfo)
		case e.kind == typeContent:
			d.Content = e.value
		}
		next = place + 1
		return err
	})
	if err == nil && next == 0 {
		err = errors.New("a Data has no name")
	}
	return d, err
}

// readMetaInfo leaves all else to applications, which may add elements of their own.
func (d *Data) readMetaInfo(e element) (err error) {
	if e.kind == typeFreshness {
		d.Freshness, err = e.milliseconds()
	}
	return err
}

// NewData makes a packet whose signature is a SHA-256 digest. Freshness is rounded up to a millisecond.
func NewData(name Name, freshness time.Duration, content []byte) *Data {
	b := appendElement(nil, typeName, name)
	if freshness > 0 {
		b = appendElement(b, typeMetaInfo, appendInteger(nil, typeFreshness, uint64((freshness+time.Millisecond-1).Milliseconds())))
	}
	b = appendElement(appendElement(b, typeContent, content), typeSignatureInfo, appendInteger(nil, typeSignatureType, 0))
	digest := sha256.Sum256(b)
	wire := appendElement(nil, typeData, b, appendElement(nil, typeSignatureValue, digest[:]))
	packet, _, _ := readElement(wire)
	d, _ := readData(packet)
	return d
}

// Digest is the implicit last component of the Data's full name.
func (d *Data) Digest() [sha256.Size]byte { return sha256.Sum256(d.Wire) }
