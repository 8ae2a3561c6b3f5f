package trace

import (
	"crypto/sha256"
	"encoding/binary"
)

// A key stands for a name until all names are counted. Its top 50 bits are the name's content number,
// unless the name turns out to be a top one or to clash with another.
type key uint64

const (
	spareBits = 14
	// firstNumeric is the content number of the name "0". Decimal ids follow it, up to firstHashed.
	firstNumeric = 1<<40 + 1
	firstHashed  = 1 << 49
	// hashedKeys stops short of the largest key, which leaves room to renumber clashes.
	hashedKeys = 1<<63 - 1<<44
)

func (k key) content() uint64 { return uint64(k >> spareBits) }
func (k key) numeric() bool   { return k.content() < firstHashed }

func keyOf(name []byte) key {
	if k, numeric := numericKey(name); numeric {
		return k
	}
	return hashedKey(name)
}

func numericKey(name []byte) (k key, numeric bool) {
	id, exact := decimalID(name)
	return key(firstNumeric+id) << spareBits, exact
}

func hashedKey(name []byte) key {
	sum := sha256.Sum256(name)
	return key(firstHashed<<spareBits + binary.BigEndian.Uint64(sum[:])%hashedKeys)
}

// decimalID reads a number that prints back as the same text: "7" is one, "007" is not.
func decimalID(name []byte) (id uint64, exact bool) {
	if len(name) == 0 || len(name) > 15 || len(name) > 1 && name[0] == '0' {
		return 0, false
	}
	for _, digit := range name {
		if digit < '0' || digit > '9' {
			return 0, false
		}
		id = id*10 + uint64(digit-'0')
	}
	return id, id < firstHashed-firstNumeric
}
