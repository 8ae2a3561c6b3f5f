package watch

import (
	"runtime"
	"slices"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// run is one whose map can be chosen. The page's mutex guards its fields.
type run struct {
	key     int
	title   string
	job     *cluster.Job // nil once it is finished
	seen    bool         // a browser has shown its map
	picture *picture
}

func (r *run) finished() bool { return r.job == nil }

// underWay is false while a run is set up or waits for a node.
func (r *run) underWay() bool { return !r.finished() && r.job.Live.Counts() != metrics.Counts{} }

func (r *run) unseen() bool { return r.finished() && !r.seen }

// state is all of the page but the map.
type state struct {
	Command  string              `json:"command"`
	Name     string              `json:"name"`
	Seconds  float64             `json:"seconds"`
	Progress Progress            `json:"progress"`
	Nodes    []cluster.NodeState `json:"nodes,omitempty"`
	Runs     []runState          `json:"runs,omitempty"`
	Shown    int                 `json:"shown"` // the key of the run on the map, or 0
	// Rows are those that the viewer has not been sent.
	Rows    []row   `json:"rows,omitempty"`
	AllRows int     `json:"allRows"`
	GivenUp int     `json:"givenUp"`
	Ending  *ending `json:"ending,omitempty"`
}

type runState struct {
	Key      int     `json:"key"`
	Title    string  `json:"title"`
	Finished bool    `json:"finished"`
	Fraction float64 `json:"fraction"`
	Warmup   bool    `json:"warmup"`
}

// viewer is one browser.
type viewer struct {
	wanted int  // the key of the run that its reader chose, or 0
	hidden bool // it needs no map before the end
	shown  int
	rows   int // sent so far
}

// roster is a cluster whose nodes are other processes.
type roster interface{ Nodes() []cluster.NodeState }

// state also gives the map that the viewer should have, if any.
func (p *Page) state(v *viewer) (state, *picture) {
	p.mutex.Lock()
	s := state{Command: p.command, Name: p.name, Seconds: time.Since(p.began).Seconds(), AllRows: p.allRows, GivenUp: p.givenUp, Ending: p.ending}
	s.Rows, v.rows = p.rows[max(0, len(p.rows)-(p.allRows-v.rows)):], p.allRows
	local := cluster.NodeState{Name: "this machine", Cores: runtime.GOMAXPROCS(0), Packets: p.packets}
	for _, r := range p.runs {
		own := runState{Key: r.key, Title: r.title, Finished: r.finished(), Fraction: 1}
		if !r.finished() {
			counts := r.job.Live.Counts()
			own.Fraction, own.Warmup = r.job.Plan.Fraction(counts), counts.Now < r.job.Plan.Metrics.Start
			local.Runs, local.Packets = local.Runs+1, local.Packets+counts.Packets
		}
		s.Runs = append(s.Runs, own)
	}
	var shown *picture
	if r := p.choose(v); r != nil && (!v.hidden || p.ending != nil) {
		s.Shown, v.shown, r.seen, shown = r.key, r.key, true, r.picture
	}
	progress, nodes := p.progress, p.nodes
	p.mutex.Unlock()

	if progress != nil {
		s.Progress = progress()
	}
	if remote, is := nodes.(roster); is {
		s.Nodes = remote.Nodes()
	} else if nodes != nil {
		if local.MemoryUsed = ram.Used(); ram.Limit() < ram.Unlimited {
			local.MemoryLimit = ram.Limit()
		}
		s.Nodes = []cluster.NodeState{local}
	}
	return s, shown
}

// choose takes the reader's choice. Without one it stays with a run to its end, and then goes to the one that began last.
func (p *Page) choose(v *viewer) *run {
	for _, suits := range []func(*run) bool{
		func(r *run) bool { return r.key == v.wanted },
		func(r *run) bool { return r.key == v.shown && r.underWay() },
		(*run).underWay,
		func(r *run) bool { return r.key == v.shown && !r.finished() },
		func(r *run) bool { return !r.finished() },
		func(r *run) bool { return r.key == v.shown },
		func(*run) bool { return true },
	} {
		for _, r := range slices.Backward(p.runs) {
			if suits(r) {
				return r
			}
		}
	}
	return nil
}
