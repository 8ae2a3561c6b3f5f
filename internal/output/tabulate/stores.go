package tabulate

import (
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func (m Measurement) reservations() *results.Reservations {
	if m.Plan.Reservations == nil {
		return nil
	}
	describe := func(o metrics.Outcomes) results.Requests {
		return results.Requests{Requests: o.Ended(), HitRatio: ratio(o.FromCache, o.Ended()), MeanHops: ratio(o.Hops, o.Satisfied())}
	}
	all, reserved := m.Totals.Outcomes(), m.Totals.Reserved
	return &results.Reservations{Reserved: describe(reserved), Other: describe(metrics.Outcomes{
		FromCache: all.FromCache - reserved.FromCache, FromProducer: all.FromProducer - reserved.FromProducer,
		Failed: all.Failed - reserved.Failed, Hops: all.Hops - reserved.Hops,
	})}
}

func (m Measurement) classes(details []routerDetail) *results.Classes {
	if m.Plan.Classes == nil {
		return nil
	}
	classes := &results.Classes{Partition: scenario.Shared, Each: make([]results.Class, len(m.Plan.Classes))}
	if chosen := m.Run.Scenario.Routers.Partition; chosen != nil {
		classes.Partition = chosen.Name
	}
	misses := make([]int64, len(classes.Each))
	for _, detail := range details {
		for class, counts := range detail.Classes {
			classes.Each[class].Lookups += counts.Lookups
			misses[class] += counts.Lookups - counts.Hits
		}
		if chosen := m.Plan.Partition(detail.index); chosen != nil && chosen.Name != scenario.Static && len(detail.Classes) > 0 {
			classes.Learning++
			if detail.Classes[0].Size == metrics.Shared {
				classes.Sharing++
			}
		}
		classes.Fits += detail.Learnt.Fits
	}
	var allLookups, allMisses int64
	for class, prefix := range m.Plan.Classes {
		each := &classes.Each[class]
		each.Prefix, each.MissRatio = prefix, ratio(misses[class], each.Lookups)
		allLookups, allMisses = allLookups+each.Lookups, allMisses+misses[class]
	}
	classes.MissRatio = ratio(allMisses, allLookups)
	return classes
}

func (m Measurement) classTable(t *table) {
	t.header("router class lookups hits miss_ratio cached_items size m_star m_b p_star p_c strain")
	for _, detail := range m.details() {
		for class, c := range detail.Classes {
			t.text(detail.name, m.Plan.Classes[class]).ints(c.Lookups, c.Hits).ratio(c.Lookups-c.Hits, c.Lookups).ints(c.CachedItems)
			classSize(t, c.Size)
			if curves := detail.Learnt.Curves; len(curves) > 0 && curves[class].MStar > 0 {
				curve := curves[class]
				t.floats(curve.MStar, curve.MB, curve.PStar, curve.PC, curve.Strain).end()
			} else {
				t.text("", "", "", "", "").end()
			}
		}
	}
}

// classSize leaves the cell empty for a class that has no room of its own.
func classSize(t *table, size int64) {
	if size == metrics.Shared {
		t.text("")
	} else {
		t.ints(size)
	}
}

func (m Measurement) epochs(t *table) {
	t.header("router start_s phase class size lookups miss_ratio")
	for _, detail := range m.details() {
		for _, epoch := range detail.Learnt.Epochs {
			phase := "chosen"
			if epoch.Trial {
				phase = "trial"
			}
			for class, c := range epoch.Classes {
				t.text(detail.name).floats(epoch.Start.Seconds()).text(phase, m.Plan.Classes[class])
				classSize(t, c.Size)
				t.ints(c.Lookups).ratio(c.Lookups-c.Hits, c.Lookups).end()
			}
		}
	}
}
