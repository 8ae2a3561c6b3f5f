package study

import (
	"fmt"
	"slices"
	"strings"
)

// tally gathers the notes or warnings of a study's runs, each text once, with the runs that have it.
type tally struct {
	texts []string
	all   holders
	of    map[string]*holders
}

// holders are some runs of a study.
type holders struct {
	runs       int
	topologies []string // in the order of the sweep
	runsOn     map[string]int
}

func (h *holders) add(topology string) {
	if h.runsOn == nil {
		h.runsOn = map[string]int{}
	}
	if h.runs++; h.runsOn[topology] == 0 {
		h.topologies = append(h.topologies, topology)
	}
	h.runsOn[topology]++
}

// mostRemarks keeps a large sweep, whose remarks may each have other numbers, from flooding the terminal.
const mostRemarks = 30

// add takes the remarks of one run.
func (t *tally) add(topology string, texts []string) {
	if t.of == nil {
		t.of = map[string]*holders{}
	}
	t.all.add(topology)
	for i, text := range texts {
		if t.of[text] == nil {
			t.texts, t.of[text] = append(t.texts, text), new(holders)
		}
		if !slices.Contains(texts[:i], text) {
			t.of[text].add(topology)
		}
	}
}

// list gives all remarks, and names the topologies of those that do not hold for every one.
func (t *tally) list() []string {
	var texts []string
	for _, text := range t.texts {
		if where := t.topologiesOf(text); where != "" {
			text += " (" + where + ")"
		}
		texts = append(texts, text)
	}
	return texts
}

// counted is like list, but has only the first remarks, and also marks those that hold for only some runs.
func (t *tally) counted() []string {
	texts := t.list()[:min(len(t.texts), mostRemarks)]
	for i := range texts {
		own, candidates := t.of[t.texts[i]], 0
		for _, topology := range own.topologies {
			candidates += t.all.runsOn[topology]
		}
		if own.runs < candidates {
			texts[i] += fmt.Sprintf(" (in %d of %d runs)", own.runs, t.all.runs)
		}
	}
	if more := len(t.texts) - mostRemarks; more > 0 {
		texts = append(texts, fmt.Sprintf("and %d more of this kind", more))
	}
	return texts
}

func (t *tally) topologiesOf(text string) string {
	const mostNamed = 4
	switch own := t.of[text].topologies; {
	case len(own) == len(t.all.topologies):
		return ""
	case len(own) > mostNamed:
		return fmt.Sprintf("with %s and %d more", strings.Join(own[:mostNamed], "; "), len(own)-mostNamed)
	default:
		return "with " + strings.Join(own, "; ")
	}
}
