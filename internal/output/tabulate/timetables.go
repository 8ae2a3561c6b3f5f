package tabulate

import "github.com/ndnemu/ndnemu/internal/output/metrics"

func (m Measurement) timeseries(t *table) {
	t.header("time_s measured" + outcomeColumns + "lookups hits lookup_hit_ratio cached_items drops pit_entries nacks goodput_bps")
	series, period := &m.Totals.Series, m.Totals.Period
	var cached int64
	pending := series.PITEntries()
	for i := range series.Samples {
		sample, measured := &series.Samples[i], int64(0)
		if series.Start(i) >= period.Start {
			measured = 1
		}
		cached += sample.Growth
		t.floats(min(series.Start(i+1), period.End).Seconds()).ints(measured).outcomes(&sample.Outcomes).
			ints(sample.Lookups, sample.Hits).ratio(sample.Hits, sample.Lookups).ints(cached, sample.Drops, pending[i], sample.Nacks).
			floats(m.goodput(i, sample.Received)).end()
	}
}

// goodput is the bits a second of so many bytes in the sample at an index.
func (m Measurement) goodput(index int, bytes int64) float64 {
	series := &m.Totals.Series
	if length := min(series.Start(index+1), m.Totals.Period.End) - series.Start(index); length > 0 {
		return 8e9 * float64(bytes) / float64(length)
	}
	return 0
}

func (m Measurement) groupTimeseries(t *table) {
	t.header("time_s name" + outcomeColumns + "goodput_bps")
	s, series := m.Run.Scenario, &m.Totals.Series
	for i := range series.Samples {
		groups := make([]metrics.GroupSample, min(len(s.Clients), metrics.FollowedGroups))
		copy(groups, series.Samples[i].Groups)
		for index := range groups {
			t.floats(min(series.Start(i+1), m.Totals.Period.End).Seconds()).text(s.GroupName(index)).
				outcomes(&groups[index].Outcomes).floats(m.goodput(i, groups[index].Received)).end()
		}
	}
}

func (m Measurement) delays(t *table) { histogram(t, "delay_ms requests", &m.Totals.Delays) }

func histogram(t *table, columns string, h *metrics.Histogram) {
	t.header(columns)
	for _, bucket := range h.Buckets {
		if bucket.Count > 0 {
			t.floats(bucket.MeanMillis()).ints(bucket.Count).end()
		}
	}
}

func (m Measurement) hops(t *table) {
	t.header("hops requests")
	for hops, requests := range m.Totals.Hops {
		if requests > 0 {
			t.ints(int64(hops), requests).end()
		}
	}
}
