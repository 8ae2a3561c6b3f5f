// Package watch serves the live page of --watch. It only reads what runs publish, and asks them for their routers
// only while a browser shows the map.
package watch

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
)

// Page is the state of one command, and its server. A nil Page ignores all that it is told.
type Page struct {
	command, name string
	began         time.Time
	server        *http.Server
	closing       chan struct{}
	streams       sync.WaitGroup

	mutex    sync.Mutex
	progress func() Progress
	nodes    cluster.Cluster // nil until the command has them
	runs     []*run          // those that go on, and the last few that were looked at
	begun    int
	packets  int64 // of the runs that have ended
	rows     []row // the latest
	allRows  int
	givenUp  int
	viewers  int
	ending   *ending
}

// Progress is that of the whole command.
type Progress struct {
	Runs     int     `json:"runs"`
	Finished int     `json:"finished"`
	Fraction float64 `json:"fraction"` // of all runs, from 0 to 1
}

// row is a run that is finished, or else given up for the reason in its Note.
type row struct {
	Title string   `json:"title"`
	Cells []string `json:"cells"`
	Note  string   `json:"note,omitempty"`
}

// ending is how the command ended.
type ending struct {
	Error string `json:"error,omitempty"`
}

const (
	mostRows         = 1000
	mostFinishedMaps = 8
)

var columns = []*metrics.Metric{metrics.HitRatio, metrics.MeanDelay, metrics.TailDelay, metrics.MeanHops, metrics.Requests, metrics.FailedRequests}

func (p *Page) update(change func()) {
	if p != nil {
		p.mutex.Lock()
		defer p.mutex.Unlock()
		change()
	}
}

// Follow says where the runs are made, and how to learn their progress.
func (p *Page) Follow(nodes cluster.Cluster, progress func() Progress) {
	p.update(func() { p.nodes, p.progress = nodes, progress })
}

// Begin adds a run that is about to start.
func (p *Page) Begin(of scenario.Run, job *cluster.Job) {
	p.update(func() {
		p.begun++
		p.runs = append(slices.DeleteFunc(p.runs, (*run).unseen), &run{key: p.begun, title: titleOf(of), job: job, picture: &picture{plan: job.Plan, live: job.Live}})
	})
}

// End is called for every run that has begun. It drops one that did not come to Finish.
func (p *Page) End(job *cluster.Job) {
	p.update(func() {
		if at := slices.IndexFunc(p.runs, func(r *run) bool { return r.job == job }); at >= 0 {
			p.packets, p.runs = p.packets+job.Live.Counts().Packets, slices.Delete(p.runs, at, at+1)
		}
	})
}

// Finish adds the row of a run, with a note if it has one.
func (p *Page) Finish(m tabulate.Measurement, summary *results.Run, note string) {
	var finished *run
	p.update(func() {
		p.addRow(row{titleOf(m.Run), cellsOf(summary), note})
		finished = p.runs[slices.IndexFunc(p.runs, func(r *run) bool { return r.job != nil && r.job.Plan == m.Plan })]
		p.packets, finished.job = p.packets+finished.job.Live.Counts().Packets, nil
		p.forgetMaps(finished)
	})
	if finished != nil {
		finished.picture.finish(m.Totals)
	}
}

// forgetMaps keeps those of the last few finished runs. One that nobody has seen still holds its plan, which can be
// large, so it stays only while it may turn out to be the last that a viewer gets.
func (p *Page) forgetMaps(latest *run) {
	p.runs = slices.DeleteFunc(p.runs, func(r *run) bool { return r.unseen() && (r != latest || p.viewers == 0) })
	finished := slices.DeleteFunc(slices.Clone(p.runs), func(r *run) bool { return !r.finished() || r == latest })
	if len(finished) >= mostFinishedMaps {
		p.runs = slices.DeleteFunc(p.runs, func(r *run) bool { return r == finished[0] })
	}
}

// GiveUp adds the row of a run that cannot be made.
func (p *Page) GiveUp(of scenario.Run, reason string) {
	p.update(func() {
		p.givenUp++
		p.addRow(row{Title: titleOf(of), Note: reason})
	})
}

func (p *Page) addRow(r row) {
	p.rows, p.allRows = append(p.rows[max(0, len(p.rows)+1-mostRows):], r), p.allRows+1
}

// titleOf is such as "placement lcd, capacity 100, seed 2".
func titleOf(run scenario.Run) string {
	var named results.Run
	tabulate.Name(&named, run)
	var parts []string
	for i, param := range named.Params {
		parts = append(parts, strings.TrimPrefix(param.Key, "routers.")+" "+named.Labels[i])
	}
	return strings.Join(append(parts, fmt.Sprint("seed ", run.Scenario.Seed)), ", ")
}

func cellsOf(summary *results.Run) (cells []string) {
	for _, m := range columns {
		switch value := summary.Value(m); {
		case math.IsNaN(value):
			cells = append(cells, "–")
		case value > 0 && value < 0.1:
			cells = append(cells, strconv.FormatFloat(value, 'g', 2, 64))
		default:
			cells = append(cells, strconv.FormatFloat(value, 'f', m.Decimals, 64))
		}
	}
	return cells
}
