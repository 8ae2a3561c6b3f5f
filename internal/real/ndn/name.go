package ndn

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"iter"
	"math"
	"net/url"
	"strings"
)

// Name is the components of a name as they are on the wire, one after another.
type Name []byte

// Component is one part of a name. Two are equal if their types and their bytes are.
type Component struct {
	Type  uint16
	Value []byte
}

// The types of component that a forwarder must tell from the rest.
const (
	ImplicitDigest   = 1
	ParametersDigest = 2
	Generic          = 8
)

func readName(value []byte) (Name, error) {
	return value, eachElement(value, func(e element) error {
		switch {
		case e.kind > math.MaxUint16:
			return fmt.Errorf("%d is no type of a name component", e.kind)
		case e.kind == ImplicitDigest || e.kind == ParametersDigest:
			return e.sized(sha256.Size)
		}
		return nil
	})
}

// NameOf makes a generic component of the bytes between each two slashes.
func NameOf(text string) (n Name) {
	for part := range strings.SplitSeq(text, "/") {
		if part != "" {
			n = appendElement(n, Generic, []byte(part))
		}
	}
	return n
}

// With gives a longer name.
func (n Name) With(c Component) Name { return appendElement(bytes.Clone(n), uint64(c.Type), c.Value) }

// Components visits them in order.
func (n Name) Components() iter.Seq[Component] {
	return func(yield func(Component) bool) {
		for e, rest, err := readElement(n); err == nil && yield(Component{uint16(e.kind), e.value}); {
			e, rest, err = readElement(rest)
		}
	}
}

// Len counts the components.
func (n Name) Len() (count int) {
	for range n.Components() {
		count++
	}
	return count
}

// Under reports whether a name begins with some generic components.
func (n Name) Under(texts ...string) bool {
	for _, text := range texts {
		e, rest, err := readElement(n)
		if err != nil || e.kind != Generic || string(e.value) != text {
			return false
		}
		n = rest
	}
	return true
}

// CutDigest takes an implicit digest off the end. The digest is nil if there is none.
func (n Name) CutDigest() (name Name, digest []byte) {
	for e, rest, err := readElement(n); err == nil; e, rest, err = readElement(rest) {
		if len(rest) == 0 && e.kind == ImplicitDigest {
			return n[:len(n)-len(e.whole)], e.value
		}
	}
	return n, nil
}

// String is for messages. It escapes all that could steer a terminal.
func (n Name) String() string {
	var parts []string
	for c := range n.Components() {
		text := url.PathEscape(string(c.Value))
		if c.Type != Generic {
			text = fmt.Sprintf("%d=%s", c.Type, text)
		}
		parts = append(parts, text)
	}
	return "/" + strings.Join(parts, "/")
}
