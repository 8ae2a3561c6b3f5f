package graphfile

import (
	"iter"
	"slices"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// fileReader builds a Graph from a file of any format. It keeps the first error, after which its
// iterators stop, so a format's reader checks for failure only where it would go wrong.
type fileReader struct {
	file   sourceFile
	line   int // the line being read, for errors and notes
	err    error
	notes  notebook
	census *census // set in a dry run, which keeps nothing

	graph   Graph
	ids     []string // what links call each router; its name may differ
	byID    map[string]int32
	byEnds  map[[2]int32]int32
	numbers numberStyle
}

func newFileReader(file sourceFile) *fileReader {
	return &fileReader{file: file, byID: map[string]int32{}, byEnds: map[[2]int32]int32{}}
}

func (r *fileReader) fail(remedy, format string, args ...any) {
	if r.err == nil {
		r.err = badinput.At(r.file.path, r.line, remedy, format, args...)
	}
}

func (r *fileReader) note(kind, example string) { r.notes.add(kind, r.line, example) }

// lines yields each line that is not blank, trimmed.
func (r *fileReader) lines() iter.Seq[string] {
	return func(yield func(string) bool) {
		r.line = 0
		for line := range strings.Lines(r.file.Content) {
			r.line++
			if len(line) > maxLineBytes {
				r.fail("write one record a line", "the line is longer than the limit of %d bytes", maxLineBytes)
			}
			if line = strings.TrimSpace(line); r.err != nil || line != "" && !yield(line) {
				return
			}
		}
		r.line = 0
	}
}

// router finds the router with this id, or adds it. After a failure it is a stand-in.
func (r *fileReader) router(id string) *Router {
	if r.census != nil {
		if r.census.count(id); r.census.routers > MaxRouters {
			r.failOnRouters()
		}
		return &r.census.standIn
	}
	if index, known := r.byID[id]; known {
		return &r.graph.Routers[index]
	}
	if r.checkName(id); len(r.ids) == MaxRouters {
		r.failOnRouters()
	}
	if r.err != nil {
		return &Router{}
	}
	r.byID[id] = int32(len(r.ids))
	r.ids = append(r.ids, id)
	r.graph.Routers = append(r.graph.Routers, Router{Name: id, Capacity: Unset})
	return &r.graph.Routers[len(r.ids)-1]
}

func (r *fileReader) checkName(name string) {
	switch {
	case strings.TrimSpace(name) == "":
		r.fail("give it one", "a router has no name")
	case len(name) > maxNameBytes:
		r.fail("shorten it", "the name %.40q... is longer than the limit of %d bytes", name, maxNameBytes)
	}
}

// declare adds a router in a format that lists them. A repeat changes nothing.
func (r *fileReader) declare(id string) *Router {
	if _, known := r.byID[id]; known {
		r.note("routers declared again were merged, and the first declaration holds", id)
		return &Router{}
	}
	return r.router(id)
}

// join adds a link between declared routers, or merges it into the one that is there. It returns
// the link as kept, nil if there is none, and whether it is new.
func (r *fileReader) join(from, to string, link Link) (kept *Link, added bool) {
	if r.census != nil {
		r.countLink()
		return nil, false
	}
	link.A, link.B = r.declared(from), r.declared(to)
	if r.err != nil {
		return nil, false
	}
	if link.A == link.B {
		r.note("links from a router to itself were dropped", from)
		return nil, false
	}
	ends := [2]int32{min(link.A, link.B), max(link.A, link.B)}
	if index, known := r.byEnds[ends]; known {
		kept = &r.graph.Links[index]
		r.merge(kept, link)
		return kept, false
	}
	if len(r.graph.Links) == MaxLinks {
		r.failOnLinks()
		return nil, false
	}
	r.byEnds[ends] = int32(len(r.graph.Links))
	r.graph.Links = append(r.graph.Links, link)
	return &r.graph.Links[len(r.graph.Links)-1], true
}

func (r *fileReader) failOnRouters() {
	r.fail("use a smaller topology", "the file has more than the limit of %d routers", MaxRouters)
}

// countLink is all that a dry run does with a link.
func (r *fileReader) countLink() {
	if r.census.links++; r.census.links > MaxLinks {
		r.failOnLinks()
	}
}

func (r *fileReader) failOnLinks() {
	r.fail("use a smaller topology", "the file has more than the limit of %d links", MaxLinks)
}

func (r *fileReader) declared(id string) int32 {
	index, known := r.byID[id]
	if !known {
		r.fail("declare the router, or correct the name", "a link names %.60q, which the file does not declare", id)
	}
	return index
}

const mergedNote = "reverse and parallel records of a link were merged into it"

func (r *fileReader) merge(kept *Link, again Link) {
	agree := []bool{
		fillNumber(&kept.Bandwidth, again.Bandwidth), fillNumber(&kept.Delay, again.Delay), fillNumber(&kept.Queue, again.Queue),
		fillNumber(&kept.Loss, again.Loss), fillNumber(&kept.Metric, again.Metric),
	}
	if slices.Contains(agree, false) {
		r.note("repeated links with other numbers were merged, and the first numbers hold in both directions", r.ids[again.A]+" - "+r.ids[again.B])
	} else {
		r.note(mergedNote, "")
	}
}

// fillNumber sets a number that is Unset, and reports whether the two agree.
func fillNumber[N ~int | ~int64 | ~float64](kept *N, again N) bool {
	if *kept == Unset {
		*kept = again
	}
	return again == Unset || *kept == again
}

// noteImplausible points out numbers that no network on Earth has, which mostly come from a mistaken unit.
func (r *fileReader) noteImplausible() {
	for _, link := range r.graph.Links {
		if link.Delay >= time.Second {
			r.note("links have delays of a second or more, which is implausible; check the unit, or set topology.force_links.delay", link.Delay.String())
		}
		if link.Bandwidth > 0 && link.Bandwidth <= 1000 {
			r.note("links have bandwidths of 1 kbps or less, which is implausible; check the unit, or set topology.force_links.bandwidth", units.Bandwidth(link.Bandwidth).String())
		}
	}
}

func (r *fileReader) finish() (*Graph, error) {
	r.line = 0
	if len(r.ids) == 0 {
		r.fail("check that the file is complete", "the file has no routers")
	}
	if r.err != nil {
		return nil, r.err
	}
	r.settleNames()
	for i := range r.graph.Routers {
		if router := &r.graph.Routers[i]; max(router.X, -router.X, router.Y, -router.Y) > maxCoordinate {
			router.X, router.Y, router.Placed = 0, 0, false
			r.note("positions too far out to draw were ignored", router.Name)
		}
	}
	if len(r.graph.Links) == 0 {
		r.note("the file has no links", "")
	}
	r.noteImplausible()
	graph := r.graph // a copy, so that the file's text and the indexes can be freed
	graph.Notes = slices.Concat(graph.Warnings, r.file.Notes, r.notes.lines())
	return &graph, nil
}
