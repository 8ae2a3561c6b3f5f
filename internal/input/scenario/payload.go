package scenario

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Payload is the size of a producer's contents: one for all, or one for each from a law or from the traces.
type Payload struct {
	// Name is a law, or the one size as it is written.
	Name   string     `yaml:"name,short" default:"1024B"`
	Median units.Size `yaml:"median" when:"lognormal" example:"20KB" min:"1B" max:"1GiB"`
	Sigma  float64    `yaml:"sigma" when:"lognormal" default:"1" min:"0" max:"10"`
	Min    units.Size `yaml:"min" when:"pareto uniform" example:"1KB" min:"1B" max:"1GiB"`
	Shape  float64    `yaml:"shape" when:"pareto" example:"1.2" min:"0.01" max:"100"`
	Max    units.Size `yaml:"max,omitempty" when:"lognormal pareto uniform" min:"1B" max:"1GiB"`
	// Size is the one size, and 0 if they vary.
	Size units.Size
	// borrowed is the law of another producer. It is not written out, so that it follows a sweep of that one.
	borrowed bool
}

// The names of a Payload that varies, besides Uniform.
const (
	Lognormal = "lognormal"
	Pareto    = "pareto"
	FromTrace = "trace"
)

// UsualPayload is the default.
const UsualPayload units.Size = 1024

var payloadLaws = []string{Lognormal, Pareto, Uniform, FromTrace}

// FixedPayload gives all contents one size.
func FixedPayload(size units.Size) Payload { return Payload{Name: size.String(), Size: size} }

// Varies reports whether each content has a size of its own.
func (p Payload) Varies() bool { return slices.Contains(payloadLaws, p.Name) }

// LargestPayload bounds the contents of a producer.
func (s *Scenario) LargestPayload(p *Producer) units.Size {
	if !p.Payload.Varies() {
		return p.Payload.Size
	}
	return cmp.Or(p.Payload.Max, MaxPacket-s.Packets.DataOverhead)
}

func (p *Payload) encode() *node {
	if p.borrowed {
		return nil
	}
	if p.Varies() {
		return encodeSection(reflect.ValueOf(p).Elem())
	}
	return formatScalar(reflect.ValueOf(p.Size))
}

func (p *Payload) check(c cursor) error {
	switch {
	case !p.Varies():
		return p.readSize(c)
	case p.Name == Uniform && p.Max == 0:
		return c.missing("max", "100KB", "")
	case p.Max != 0 && p.Max < max(p.Min, p.Median):
		return c.child("max").refuse("write at least " + max(p.Min, p.Median).String())
	}
	return nil
}

func (p *Payload) readSize(c cursor) error {
	c.value = c.child("name").value
	if strings.TrimLeft(p.Name, "+-−.0123456789") == p.Name {
		return c.refuse("write a size such as 1024B, or one of " + strings.Join(payloadLaws, ", "))
	}
	size, err := units.ParseSize(p.Name)
	if err != nil {
		return c.refuse(err.Error())
	}
	if size > MaxPacket {
		return c.refuse("write at most " + MaxPacket.String())
	}
	*p = FixedPayload(size)
	return nil
}

// checkPayloads runs after the producers and clients have their prefixes. A producer that leaves its payload
// out takes the law of another of its prefix, or the sizes of a trace that has a size_column.
func (s *Scenario) checkPayloads(root cursor) error {
	producers, laws := root.child("producers"), map[string]Payload{}
	for _, p := range slices.Backward(s.Producers) {
		if p.Payload.Varies() {
			laws[p.Prefix] = p.Payload
		}
	}
	chosen := map[string]bool{}
	for i, p := range s.Producers {
		chosen[p.Prefix] = chosen[p.Prefix] || producers.item(i).given("payload")
	}
	for _, client := range s.Clients {
		if client.Trace != nil && client.Trace.SizeColumn != "" && !chosen[s.ProducerFor(client.Prefix).Prefix] {
			laws[s.ProducerFor(client.Prefix).Prefix] = Payload{Name: FromTrace}
		}
	}
	for i := range s.Producers {
		p, c := &s.Producers[i], producers.item(i)
		if law, varies := laws[p.Prefix]; varies {
			if c.given("payload") && p.Payload != law {
				return c.child("payload").errorf("write the same, or leave it out", "another producer of %s has other sizes, and a content has one size everywhere", quote(p.Prefix))
			}
			p.Payload = law
			p.Payload.borrowed = chosen[p.Prefix] && !c.given("payload")
		}
		if max(1, s.LargestPayload(p), p.Payload.Min, p.Payload.Median)+s.Packets.DataOverhead > MaxPacket && p.Payload != FixedPayload(0) {
			return c.child("payload").errorf("make one of them smaller", "with packets.data_overhead it passes the limit of %s", MaxPacket)
		}
	}
	return s.checkTraceSizes(root)
}

func (s *Scenario) checkTraceSizes(root cursor) error {
	for i, client := range s.Clients {
		c, sized := root.child("clients").item(i), s.SizesFromTrace(client.Prefix)
		if sized && client.Trace == nil {
			return c.errorf(fmt.Sprintf("give these clients a prefix and a producer of their own, or give the producer of %s a size or a law", quote(client.Prefix)),
				"the sizes of the contents come from traces, and these clients replay none")
		}
		if !sized && client.Trace != nil && client.Trace.SizeColumn != "" {
			c.child("trace").child("size_column").notef("it has no effect, as the producer's payload is %s; write `payload: trace` there", s.ProducerFor(client.Prefix).Payload.Name)
		}
	}
	return nil
}

// SizesFromTrace reports whether the contents under a client's prefix have the sizes that its traces give.
func (s *Scenario) SizesFromTrace(prefix string) bool {
	return s.ProducerFor(prefix).Payload.Name == FromTrace
}
