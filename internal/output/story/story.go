// Package story tells the steps of a followed name in words.
package story

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/steps"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
)

// Tell writes a summary of a run's steps, and then those that were chosen, request by request. It stops after about
// limit lines of these, unless that is 0.
func Tell(ctx context.Context, out io.Writer, m tabulate.Measurement, name string, choice Choice, limit int) error {
	w := newWords(m)
	sum := newSummary(w)
	if err := m.EachStep(ctx, sum.add); err != nil {
		return err
	}
	if _, err := fmt.Fprintf(out, "%s in run %s\n\n%s\n", shown(name), shown(m.Run.ID), strings.Join(sum.lines(), "\n")); err != nil || sum.steps == 0 {
		return err
	}
	t := &teller{words: w, out: out, choice: choice, limit: limit, open: map[*steps.Request]*paragraph{}}
	if err := m.EachStep(ctx, t.take); err != nil {
		return err
	}
	t.flush(true)
	switch {
	case t.cutShort:
		t.print("\n" + t.howToGoOn() + "\n")
	case t.printed == 0:
		t.print("\nNone of its steps is of the times, clients and routers that you chose.\n")
	}
	return t.err
}

// teller writes paragraphs in the order of their beginnings, so it holds those that began after the oldest open one.
type teller struct {
	words
	out    io.Writer
	choice Choice
	limit  int

	queue []*paragraph
	open  map[*steps.Request]*paragraph
	// One slow request holds up all later ones, so the queue is tidied whenever it has doubled.
	tidiedLength int
	full         bool // the queue has more than will be printed

	printed      int // lines
	firstStart   time.Duration
	afterRequest bool
	cutShort     bool
	err          error
}

func (t *teller) take(s *steps.Linked) bool {
	switch {
	case s.Kind == steps.Held || !t.choice.takesWhole(s):
	case t.full && t.open[s.Request] == nil:
	case s.Request == nil:
		t.queue = append(t.queue, &paragraph{start: s.At, heading: t.change(s) + inStage(t.period.StageAt(s.At), " (", ")"), chosen: true})
	case t.open[s.Request] == nil:
		p := t.begin(s)
		t.queue, t.open[s.Request] = append(t.queue, p), p
	default:
		t.add(t.open[s.Request], s)
	}
	if t.flush(false); len(t.queue) > 2*t.tidiedLength {
		t.tidy()
	}
	return !t.cutShort && t.err == nil && (s.At <= t.choice.To || len(t.queue) > 0)
}

// tidy drops the paragraphs that will never be printed, and finds out whether the others fill the limit.
func (t *teller) tidy() {
	chosen := 0
	t.queue = slices.DeleteFunc(t.queue, func(p *paragraph) bool {
		if p.chosen {
			chosen++
		} else if p.request.Over() {
			delete(t.open, p.request)
			return true
		}
		return false
	})
	t.tidiedLength, t.full = len(t.queue), t.full || t.limit > 0 && chosen > t.limit
}

// flush writes the paragraphs that are complete, or at the end all.
func (t *teller) flush(all bool) {
	for ; len(t.queue) > 0 && !t.cutShort; t.queue[0], t.queue = nil, t.queue[1:] {
		p := t.queue[0]
		if !all && p.request != nil && !p.request.Over() {
			return
		}
		if delete(t.open, p.request); !p.chosen {
			continue
		}
		if t.cutShort = t.limit > 0 && t.printed >= t.limit; t.cutShort {
			return
		}
		if t.printed == 0 {
			t.firstStart = p.start
		}
		if t.printed == 0 || t.afterRequest || p.request != nil {
			t.print("\n")
		}
		text := t.text(p)
		t.print(text)
		t.printed, t.afterRequest = t.printed+strings.Count(text, "\n"), p.request != nil
	}
}

func (t *teller) print(text string) {
	if t.err == nil {
		_, t.err = io.WriteString(t.out, text)
	}
}

func (t *teller) howToGoOn() string {
	next := t.queue[0].start
	text := fmt.Sprintf("There is more. --from %s goes on from here", units.FormatDuration(next))
	if next == t.firstStart {
		text = "There is more of this same instant, which a higher --limit shows"
	}
	if t.period.StageAt(next) == metrics.Warmup {
		text += fmt.Sprintf(", and --from %s skips the warm-up", units.FormatDuration(t.period.Start))
	}
	return text + ".\n--client and --router narrow the story, --limit 0 prints all of it, and --csv prints it as a table."
}
