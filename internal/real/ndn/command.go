package ndn

import (
	"errors"
	"slices"
)

// The TLV types of NFD's management protocol.
const (
	typeResponse          = 0x65
	typeStatus            = 0x66
	typeStatusText        = 0x67
	typeControlParameters = 0x68
	typeFaceID            = 0x69
	typeCost              = 0x6a
	typeFlags             = 0x6c
	typeOrigin            = 0x6f
)

// Verb is what a command asks for.
type Verb uint8

// The verbs. A command that cannot be carried out is Unsupported or Malformed.
const (
	Unsupported Verb = iota
	Malformed
	Register
	Unregister
)

// Command is an Interest to the forwarder itself. Its signature is not checked.
type Command struct {
	Verb   Verb
	Prefix Name

	name                      Name
	face, origin, cost, flags uint64
}

// ReadCommand reports whether a name is that of a command from the connection with some number.
func ReadCommand(name Name, face uint64) (Command, bool) {
	// Some libraries send localhop over TCP, even to their own host.
	if !name.Under("localhost", "nfd") && !name.Under("localhop", "nfd") {
		return Command{}, false
	}
	const childInherit = 1
	c, parts := Command{name: name, face: face, flags: childInherit}, slices.Collect(name.Components())
	if len(parts) < 4 || string(parts[2].Value) != "rib" {
		return c, true
	}
	c.Verb = map[string]Verb{"register": Register, "unregister": Unregister}[string(parts[3].Value)]
	if c.Verb != Unsupported && (len(parts) < 5 || c.readParameters(parts[4].Value) != nil) {
		c.Verb = Malformed
	}
	return c, true
}

func (c *Command) readParameters(component []byte) error {
	fields, err := readOnly(component, typeControlParameters)
	if err != nil {
		return err
	}
	err = eachElement(fields, func(e element) (err error) {
		switch e.kind {
		case typeName:
			c.Prefix, err = readName(e.value)
		case typeFaceID:
			if face, _ := e.integer(); face != 0 && face != c.face {
				c.Verb = Unsupported
			}
		case typeOrigin:
			c.origin, err = e.integer()
		case typeCost:
			c.cost, err = e.integer()
		case typeFlags:
			c.flags, err = e.integer()
		}
		return err
	})
	if err == nil && c.Prefix == nil {
		err = errors.New("it names no prefix")
	}
	return err
}

// Reply is the Data that answers the command. It always has parameters, without which some libraries fail.
func (c *Command) Reply() *Data {
	status, text, fields := uint64(200), "OK", []byte(nil)
	switch c.Verb {
	case Unsupported:
		status, text = 501, "Only rib/register and rib/unregister, for the sender's own face, are supported"
	case Malformed:
		status, text = 400, "ControlParameters with a Name are needed"
	case Register, Unregister:
		fields = appendInteger(appendInteger(appendElement(nil, typeName, c.Prefix), typeFaceID, c.face), typeOrigin, c.origin)
	}
	if c.Verb == Register {
		fields = appendInteger(appendInteger(fields, typeCost, c.cost), typeFlags, c.flags)
	}
	response := appendElement(appendInteger(nil, typeStatus, status), typeStatusText, []byte(text))
	return NewData(c.name, 0, appendElement(nil, typeResponse, appendElement(response, typeControlParameters, fields)))
}
