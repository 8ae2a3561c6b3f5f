package tabulate

import (
	"cmp"
	"context"
	"errors"
	"io"
	"strconv"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
)

// EachStep visits the steps of the followed names in order, for as long as visit says so.
func (m Measurement) EachStep(ctx context.Context, visit func(*steps.Linked) bool) error {
	err := steps.Link(m.Steps.While, m.Totals.Period, func(s *steps.Linked) bool { return ctx.Err() == nil && visit(s) })
	return cmp.Or(err, ctx.Err())
}

// WriteSteps writes the steps that are wanted as CSV.
func (m Measurement) WriteSteps(ctx context.Context, out io.Writer, wanted func(*steps.Linked) bool) error {
	t, names := newTable(out), recentNames(FullNames(m.Plan))
	t.header("time_s name at step packet peer store reason other_name requester request stage behind_requester behind_request delay_ms hops")
	err := m.EachStep(ctx, func(s *steps.Linked) bool {
		if wanted(s) {
			m.step(t, s, names)
		}
		return t.writer.Error() == nil
	})
	return errors.Join(err, t.flush())
}

func (m Measurement) step(t *table, s *steps.Linked, names func(caching.Name) string) {
	var at, peer, other, stage, delay, hops string
	if s.At != metrics.Endless {
		at = decimal(s.At, time.Second)
	}
	if s.Peer != steps.Nobody {
		peer = m.Plan.Name(s.Peer)
	}
	if s.Other != 0 {
		other = names(s.Other)
	}
	if s.Request != nil {
		stage = s.Request.Stage.String()
	} else if s.Kind != steps.Held {
		stage = m.Totals.Period.StageAt(s.At).String()
	}
	if s.Kind == steps.Satisfied {
		delay, hops = decimal(s.At-s.Request.Start, time.Millisecond), strconv.Itoa(int(s.Hops))
	}
	t.text(at, names(s.Name), m.Plan.Name(s.Entity), s.Kind.String(), s.Packet.String(), peer, s.Store.String(), s.Reason.String(), other)
	t.text(m.requester(s.Request)).text(stage).text(m.requester(s.Behind)).text(delay, hops).end()
}

func (m Measurement) requester(r *steps.Request) (name, serial string) {
	switch {
	case r == nil:
		return "", ""
	case r.Serial == 0:
		return m.Plan.Name(r.Entity), ""
	}
	return m.Plan.Name(r.Entity), strconv.FormatUint(r.Serial, 10)
}

// recentNames remembers some names, since those of a trace are read from disk.
func recentNames(spell func(caching.Name) string) func(caching.Name) string {
	const most = 1024
	known := map[caching.Name]string{}
	return func(name caching.Name) string {
		if _, has := known[name]; !has {
			if len(known) == most {
				clear(known)
			}
			known[name] = spell(name)
		}
		return known[name]
	}
}

// WriteFollowed lists the followed names with their requests, in any stage of the run.
func WriteFollowed(out io.Writer, names []string, requests []int64) error {
	t := newTable(out)
	t.header("name requests")
	for i, name := range names {
		t.text(name).ints(requests[i]).end()
	}
	return t.flush()
}
