package report

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

const (
	mostRules      = 12 // in a panel
	mostRuleLabels = 4  // in a legend
	rugPlaces      = 150
)

// happening is what one item of the scenario's events did at one time.
type happening struct {
	time, item    float64
	kind, change  string
	subject       string // the first
	subjects      int
	runs, lastRun int
}

// pointEvents sums up the events of a point's runs that fall after their start and before their end.
type pointEvents struct {
	first float64 // +Inf if there is none
	// fixed has those that all seeds share, from items that act once or twice. The times of the others are in scattered.
	fixed     []*happening
	scattered map[float64]float64
}

// has reports whether the run has a table that not every run does.
func (r run) has(file string) bool { return r.folder.HasTable(r.ID, file) }

func (r run) end() float64 { return r.WarmupSeconds + r.MeasuredSeconds }

func (p *point) end() (end float64) {
	for _, r := range p.runs {
		end = max(end, r.end())
	}
	return end
}

// events reads the runs' events.csv, once.
func (p *point) events() (*pointEvents, error) {
	if p.readEvents != nil {
		return p.readEvents, nil
	}
	e, step := &pointEvents{first: math.Inf(1), scattered: map[float64]float64{}}, p.end()/rugPlaces
	scatter := func(time float64, count int) { e.scattered[math.Round(time/step)*step] += float64(count) }
	byItem, busy := map[float64][]*happening{}, map[float64]bool{}
	for number, r := range p.runs {
		if !r.has("events.csv") {
			continue
		}
		err := r.scan("events.csv", "time_s event kind subject other change", func(row *results.Row) {
			time, item := row.Number(0), row.Number(1)
			if time == 0 || time >= r.end() {
				return
			}
			e.first = min(e.first, time)
			known := byItem[item]
			at := slices.IndexFunc(known, func(h *happening) bool { return h.time == time })
			if at < 0 && (len(known) == 2 || len(known) == 0 && len(byItem) > mostRules) {
				busy[item] = true
				scatter(time, 1)
				return
			}
			if at < 0 {
				at, known = len(known), append(known, newHappening(row))
				byItem[item] = known
			}
			known[at].count(number, row)
		})
		if err != nil {
			return nil, err
		}
	}
	for item, known := range byItem {
		for _, h := range known {
			if busy[item] || h.runs < len(p.runs) || len(byItem) > mostRules {
				scatter(h.time, h.subjects)
			} else {
				e.fixed = append(e.fixed, h)
			}
		}
	}
	slices.SortFunc(e.fixed, func(a, b *happening) int { return cmp.Or(cmp.Compare(a.time, b.time), cmp.Compare(a.item, b.item)) })
	p.readEvents = e
	return e, nil
}

func newHappening(row *results.Row) *happening {
	return &happening{time: row.Number(0), item: row.Number(1), kind: row.Text(2), change: row.Text(5), subject: subjectOf(row), lastRun: -1}
}

func subjectOf(row *results.Row) string {
	switch row.Text(2) {
	case "link":
		return "link " + row.Text(3) + "–" + row.Text(4)
	case "router":
		return "router " + row.Text(3)
	}
	return "a " + row.Text(2)
}

func (h *happening) count(run int, row *results.Row) {
	if h.subjects++; h.lastRun != run {
		h.runs, h.lastRun = h.runs+1, run
	}
	if h.subject != subjectOf(row) {
		h.subject = "a " + h.kind
	}
}

// label is such as "10 s: 174 links down".
func (h *happening) label() string {
	subject, change := h.subject, h.change
	if each := h.subjects / h.runs; each > 1 {
		subject = plural(int64(each), h.kind)
	} else if change == "move" {
		change = "moves"
	}
	return fmt.Sprintf("%.6g s: %s %s", h.time, subject, strings.Replace(change, "store ", "given ", 1))
}

// eventMarks are the rules and the rug of one setting's panels.
type eventMarks struct {
	rules []figure.Rule
	rug   figure.Rug
}

// eventMarks gives those of each shown setting by its name, and a sentence for captions.
func (s *study) eventMarks() (marks map[string]eventMarks, note string, err error) {
	marks = map[string]eventMarks{}
	labels := map[string]bool{}
	for _, setting := range s.shown() {
		var m eventMarks
		ticks := map[float64]float64{}
		for _, p := range setting.points {
			e, err := p.events()
			if err != nil {
				return nil, "", err
			}
			for _, h := range e.fixed {
				if rule := (figure.Rule{X: h.time, Label: h.label(), Solid: true}); !slices.Contains(m.rules, rule) {
					m.rules, labels[rule.Label] = append(m.rules, rule), true
				}
			}
			for time, count := range e.scattered {
				ticks[time] += count
			}
		}
		for _, time := range slices.Sorted(maps.Keys(ticks)) {
			m.rug.Label, m.rug.Ticks = "events", append(m.rug.Ticks, figure.Point{X: time, Y: ticks[time]})
			note = " Ticks along the top are the events of all seeds, darker where there are more."
		}
		marks[setting.name] = m
	}
	if len(labels) > mostRuleLabels {
		for _, m := range marks {
			for i := range m.rules {
				m.rules[i].Label = "an event"
			}
		}
	}
	return marks, note, nil
}

func (m eventMarks) on(panel figure.Lines) figure.Panel {
	panel.Rules, panel.Rug = slices.Concat(panel.Rules, m.rules), m.rug
	return panel
}
