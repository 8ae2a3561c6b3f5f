package tabulate

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/trace"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/model/workload"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// contentNames spells contents as users know them.
type contentNames struct {
	traces     map[caching.Prefix]*trace.Spool
	catalogues map[caching.Prefix]uint64
	files      map[caching.Prefix]*workload.Files
}

func newContentNames(p *plan.Plan) contentNames {
	names := contentNames{map[caching.Prefix]*trace.Spool{}, map[caching.Prefix]uint64{}, map[caching.Prefix]*workload.Files{}}
	for _, client := range p.Clients {
		if client.Spec.Trace != nil {
			names.traces[client.Prefix] = p.Inputs.Traces[client.Group]
		} else {
			names.catalogues[client.Prefix] = max(names.catalogues[client.Prefix], client.Contents)
			names.files[client.Prefix] = client.Files
		}
	}
	return names
}

func (n contentNames) of(prefix caching.Prefix, content uint64) string {
	if spool := n.traces[prefix]; spool != nil {
		if label, known := spool.Label(content); known {
			return label
		}
	}
	return strconv.FormatUint(content, 10)
}

// contentRow is a bin that saw traffic. Its size is the number of contents in it, or 0 if unknown.
type contentRow struct {
	*metrics.Content
	prefix, name string
	first, size  int64
	packets      float64 // in those contents
}

const contentColumns = "prefix content rank contents"

func (t *table) content(row contentRow) *table {
	t.text(row.prefix, row.name)
	if row.size == 0 {
		return t.text("", "")
	}
	return t.ints(row.first, row.size)
}

func (m Measurement) contentRows() []contentRow {
	names := newContentNames(m.Plan)
	var rows []contentRow
	others := map[caching.Prefix]*metrics.Content{}
	for _, index := range slices.Sorted(maps.Keys(m.Totals.Contents)) {
		bin := m.Plan.Metrics.Bins.Describe(index)
		row := contentRow{Content: m.Totals.Contents[index], prefix: m.Plan.Prefixes.Text(bin.Prefix)}
		// A trace has no catalogue to cut into ranges, so its names without a row of their own share one.
		// So do the contents of shot noise, whose numbers are above the catalogue's and are no ranks.
		if bin.Kind == metrics.RankedBin && bin.First > cmp.Or(names.catalogues[bin.Prefix], m.Plan.Metrics.Bins.Own) {
			bin.Kind = metrics.UnrankedBin
		}
		switch bin.Kind {
		case metrics.PrivateBin:
			row.name = "(private)"
		case metrics.UnrankedBin:
			if sum := others[bin.Prefix]; sum != nil {
				sum.Merge(row.Content)
				continue
			}
			sum := *row.Content
			row.name, row.Content, others[bin.Prefix] = "(other)", &sum, &sum
		case metrics.RankedBin:
			if catalogue := names.catalogues[bin.Prefix]; catalogue >= bin.First {
				bin.Last = min(bin.Last, catalogue)
			}
			row.first, row.size, row.name = int64(bin.First), int64(bin.Last-bin.First+1), names.of(bin.Prefix, bin.First)
			row.packets = names.files[bin.Prefix].ChunksIn(bin.First, bin.Last)
			if row.size > 1 {
				row.name = fmt.Sprintf("%d..%d", bin.First, bin.Last)
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// meanCopies is how many copies a cell held, averaged over the measured time.
func (m Measurement) meanCopies(cell *metrics.ContentLevel) float64 {
	measured := m.measured()
	if measured == 0 {
		return float64(cell.Copies)
	}
	stayed := cell.Stayed
	stayed.AddTimes(measured, cell.Copies)
	return stayed.Per(int64(measured))
}

// level adds up the routers on routes that are equally far from the nearest client.
type level struct {
	metrics.Traffic
	routers, caches, cachedItems, evictions int64
}

func (m Measurement) levelTotals() []level {
	var levels []level
	for _, router := range m.Totals.Routers {
		index := m.Plan.Entities[router.Entity].Index
		for len(levels) < int(m.Plan.Levels[index]) {
			levels = append(levels, level{})
		}
		l := &levels[m.Plan.Levels[index]-1]
		l.Merge(&router.Traffic)
		l.routers++
		l.caches += int64(min(1, m.Plan.CapacityBefore(index, m.Totals.Period.End)))
		l.cachedItems += router.CachedItems
		l.evictions += router.Evictions
	}
	return levels
}

// cachesByLevel counts caching routers as the per-content counts pool them.
func (m Measurement) cachesByLevel() (caches [metrics.Levels]int64, all int64) {
	for i, l := range m.levelTotals() {
		caches[min(i, metrics.Levels-1)] += l.caches
		all += l.caches
	}
	return caches, all
}

func (t *table) timeInCache(meanCopies float64, caches int64, row contentRow) *table {
	return t.mean(meanCopies/float64(caches)/row.packets, min(caches, row.size))
}

func (m Measurement) contents(t *table) {
	t.header(contentColumns + outcomeColumns + "producer_interests copies mean_copies time_in_cache")
	_, caches := m.cachesByLevel()
	for _, row := range m.contentRows() {
		var all metrics.ContentLevel
		for i := range row.Levels {
			all.Copies += row.Levels[i].Copies
			all.Stayed.Merge(row.Levels[i].Stayed)
		}
		t.content(row).outcomes(&row.Outcomes).ints(row.ProducerInterests, all.Copies).
			floats(m.meanCopies(&all)).timeInCache(m.meanCopies(&all), caches, row).end()
	}
}

const arrivalColumns = trafficColumns + "lookups hits hit_ratio arrival_share "

func (t *table) arrivals(c *metrics.Traffic, requests int64) *table {
	return t.traffic(c).ints(c.Lookups, c.Hits).ratio(c.Hits, c.Lookups).ratio(c.InterestsIn, requests)
}

func (t *table) producerArrivals(interests, requests int64) *table {
	return t.text("producer").arrivals(&metrics.Traffic{InterestsIn: interests, DataOut: interests}, requests)
}

func (m Measurement) levels(t *table) {
	t.header("level" + arrivalColumns + "routers cached_items evictions")
	for i, l := range m.levelTotals() {
		t.ints(int64(i+1)).arrivals(&l.Traffic, m.Totals.Requests).ints(l.routers, l.cachedItems, l.evictions).end()
	}
	t.producerArrivals(m.Totals.ProducerInterests, m.Totals.Requests).ints(0, 0, 0).end()
}

func (m Measurement) contentLevels(t *table) {
	t.header(contentColumns + " level" + arrivalColumns + "copies time_in_cache")
	caches, _ := m.cachesByLevel()
	levels := min(len(m.levelTotals()), metrics.Levels)
	for _, row := range m.contentRows() {
		for i := range levels {
			cell := &row.Levels[i]
			t.content(row).ints(int64(i+1)).arrivals(&cell.Traffic, row.Ended()).
				ints(cell.Copies).timeInCache(m.meanCopies(cell), caches[i], row).end()
		}
		t.content(row).producerArrivals(row.ProducerInterests, row.Ended()).ints(0).text("").end()
	}
}
