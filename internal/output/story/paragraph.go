package story

import (
	"fmt"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// mostLines bounds the paragraph of one request, which multicast can take to every router.
const mostLines = 40

// paragraph is a request with its steps, or one change to a store.
type paragraph struct {
	request *steps.Request
	start   time.Duration
	heading string
	chosen  bool // it has a step at a chosen router

	lines   []*line
	leftOut int
	ended   bool
	// paths has, by a packet's ID, the line that goes on if that packet passes one more router.
	paths map[uint64]*line
}

type line struct {
	at   time.Duration
	text []byte
	last int32 // the entity that it ends at
	// closed says that the next line goes on from there, so this one must not grow.
	closed bool
}

func (t *teller) begin(s *steps.Linked) *paragraph {
	p := &paragraph{request: s.Request, start: s.At, chosen: t.choice.Takes(s), paths: map[uint64]*line{}}
	if p.ended = s.Kind == steps.Fetched; p.ended {
		p.heading = fmt.Sprintf("a policy of %s fetches %s%s", t.entity(s.Entity), t.content(s.Name), inStage(s.Request.Stage, " (", ")"))
	} else {
		p.heading = fmt.Sprintf("%s asks for %s (its request %d%s)", t.entity(s.Entity), t.content(s.Name), s.Serial, inStage(s.Request.Stage, ", ", ""))
	}
	return p
}

func (t *teller) add(p *paragraph, s *steps.Linked) {
	path := p.paths[s.Cause]
	if delete(p.paths, s.Cause); s.Kind == steps.Sent {
		if path != nil {
			p.paths[s.ID] = path
		}
		return
	}
	taken, ends := t.choice.Takes(s), s.Kind == steps.Satisfied || s.Kind == steps.Failed
	p.chosen, p.ended = p.chosen || taken, p.ended || ends
	switch passes := s.Kind == steps.Forwarded || s.Kind == steps.Passed; {
	case s.Kind == steps.Received, !taken && s.Entity != p.request.Entity:
	case passes && path != nil && !path.closed:
		path.text, path.last, p.paths[s.Cause] = append(path.text, ", "+t.passage(s)...), s.Entity, path
	case len(p.lines) >= mostLines && t.limit > 0 && !ends:
		p.leftOut++
	default:
		followsOn := p.followsOn(s)
		if followsOn && len(p.lines) > 0 {
			p.lines[len(p.lines)-1].closed = true
		}
		next := &line{at: s.At, text: []byte(t.step(s, followsOn)), last: s.Entity}
		if p.lines = append(p.lines, next); passes {
			p.paths[s.Cause] = next
		}
	}
}

// followsOn reports whether a packet comes from where the story has got to.
func (p *paragraph) followsOn(s *steps.Linked) bool {
	if len(p.lines) == 0 {
		return s.Peer == p.request.Entity
	}
	return s.Peer == p.lines[len(p.lines)-1].last
}

func (t *teller) text(p *paragraph) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n", seconds(p.start), p.heading)
	for _, l := range p.lines {
		fmt.Fprintf(&text, "%14s  %s\n", "+"+millis(l.at-p.start), l.text)
	}
	if p.leftOut > 0 {
		fmt.Fprintf(&text, "%14s  %s left out; --limit 0 prints all\n", "", counted(p.leftOut, "step is", "steps are"))
	}
	if p.request != nil && !p.ended {
		fmt.Fprintf(&text, "%14s  the run ends before the request does\n", "")
	}
	return text.String()
}
