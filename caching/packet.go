package caching

import "math"

// MaxTags is how many tags the placements of one run may declare between them.
const MaxTags = 8

// Packet is what a policy sees of an Interest or a Data. Policies write tags only.
type Packet struct {
	Name Name
	// Hops counts the links crossed so far: by an Interest from its client, by Data from its server.
	Hops int32
	// Depth counts the links between this router and the client whose Interest it sent on. It is 1 at
	// the client's first router.
	Depth int32
	// Below counts caching routers: on an Interest those that it has left behind, on Data those
	// between the server and the client whose Interest reached it.
	Below int32
	// Rank is this router's place among the caching routers that the Data has reached, 1 next to the
	// server. It can pass Below on a branch that a PIT merged into a shorter path.
	Rank int32
	// FromCache tells Data served by a cache from Data served by a producer.
	FromCache bool
	// Tags are zero on a new Interest, and Data starts with the tags of the Interest that it answers.
	// Reach them through a Tag.
	Tags [MaxTags]uint64
}

// Tag is a 64-bit packet field that a placement declared. It holds an integer or a float.
type Tag uint8

// Int reads the tag as an integer.
func (t Tag) Int(p *Packet) int { return int(p.Tags[t]) }

// SetInt writes an integer.
func (t Tag) SetInt(p *Packet, value int) { p.Tags[t] = uint64(value) }

// Float reads the tag as a float.
func (t Tag) Float(p *Packet) float64 { return math.Float64frombits(p.Tags[t]) }

// SetFloat writes a float.
func (t Tag) SetFloat(p *Packet, value float64) { p.Tags[t] = math.Float64bits(value) }
