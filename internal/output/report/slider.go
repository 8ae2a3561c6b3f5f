package report

import (
	_ "embed"
	"html/template"
	"reflect"
	"sort"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/netmap"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

//go:embed slider.js
var sliderScript string

const routerTimesFile = "router_timeseries.csv"

// slider is the maps whose time the reader chooses.
type slider struct{ Maps []timedMap }

// timedMap is one run from time 0 on.
type timedMap struct {
	Title string `json:"title"`
	// Layout is nil where it is that of the map before.
	Layout *netmap.Layout `json:"layout,omitempty"`
	Frames []netmap.Frame `json:"frames"`
	Warmup float64        `json:"warmup"`
}

// routerTime is a row of routerTimesFile. Its sample has counts in place of rates.
type routerTime struct {
	router string
	netmap.Sample
}

// routerTimes is that file.
type routerTimes struct {
	times  []float64 // rising from 0
	rows   [][]routerTime
	pooled bool
}

// Script is the page's only code.
func (*slider) Script() template.JS {
	code, _ := netmap.Script(sliderScript)
	return code
}

// Source allows that code, in the page's security policy.
func (*slider) Source() string {
	_, source := netmap.Script(sliderScript)
	return source
}

// Style is for the elements that the code makes.
func (*slider) Style() template.CSS { return netmap.Style() }

// add leaves out a run that has no samples of its routers, as those of the first release have none.
func (s *slider) add(r run, g *netmap.Graph, title string) error {
	if !r.has(routerTimesFile) {
		return nil
	}
	read, err := r.readRouterTimes()
	if err != nil || len(read.times) == 1 {
		return err
	}
	chart := netmap.NewChart(g, read.pooled)
	m := timedMap{Title: title, Layout: &chart.Layout, Warmup: r.WarmupSeconds}
	// takeBefore adds the frames up to a time. A frame is from just before its own time, and so before that time's events.
	takeBefore := func(time float64) {
		for i, end := len(m.Frames), sort.Search(len(read.times), func(i int) bool { return read.times[i] > time }); i < end; i++ {
			for _, row := range read.rows[i] {
				seconds := read.times[i] - read.times[i-1]
				row.Interests, row.Lookups, row.Hits = row.Interests/seconds, row.Lookups/seconds, row.Hits/seconds
				chart.Add(row.router, row.Sample)
			}
			m.Frames = append(m.Frames, chart.Frame(read.times[i]))
		}
	}
	if r.has("events.csv") {
		err = r.scan("events.csv", "time_s kind subject other change", func(row *results.Row) {
			takeBefore(row.Number(0))
			noteState(chart, row)
		})
	}
	takeBefore(read.times[len(read.times)-1])
	s.append(m)
	return err
}

func (s *slider) append(m timedMap) {
	var last *netmap.Layout
	for _, earlier := range s.Maps {
		if earlier.Layout != nil {
			last = earlier.Layout
		}
	}
	// A copy lets go of the chart, which has the names of all routers.
	if m.Layout = new(*m.Layout); reflect.DeepEqual(m.Layout, last) {
		m.Layout = nil
	}
	s.Maps = append(s.Maps, m)
}

func noteState(chart *netmap.Chart, event *results.Row) {
	state, _, _ := strings.Cut(event.Text(4), ";")
	switch kind := event.Text(1); {
	case state != "down" && state != "up":
	case kind == "link":
		chart.SetLink(event.Text(2), event.Text(3), state == "down")
	case kind == "router":
		chart.SetRouter(event.Text(2), state == "down")
	}
}

func (r run) readRouterTimes() (routerTimes, error) {
	read, ordered := routerTimes{times: []float64{0}, rows: [][]routerTime{nil}}, true
	err := r.scan(routerTimesFile, "time_s router routers interests_in lookups hits stored capacity", func(row *results.Row) {
		time := row.Number(0)
		if time > read.times[len(read.times)-1] {
			read.times, read.rows = append(read.times, time), append(read.rows, nil)
		}
		last := len(read.times) - 1
		ordered, read.pooled = ordered && last > 0 && time == read.times[last], read.pooled || row.Number(2) > 1
		read.rows[last] = append(read.rows[last], routerTime{row.Text(1), netmap.Sample{
			Interests: row.Number(3), Lookups: row.Number(4), Hits: row.Number(5), Stored: row.Number(6), Capacity: row.Number(7),
		}})
	})
	if err == nil && !ordered {
		err = badinput.At(r.folder.RunFile(r.ID, routerTimesFile), 0, results.DamagedRemedy, "is not in order of time")
	}
	return read, err
}
