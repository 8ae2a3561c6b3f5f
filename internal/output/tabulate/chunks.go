package tabulate

import (
	"cmp"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// routerDetail is a Detail with the router that it is of.
type routerDetail struct {
	*metrics.Detail
	index int32 // in the graph
	name  string
}

// details are in the order of the graph, whatever the order in which the shards reported.
func (m Measurement) details() []routerDetail {
	details := make([]routerDetail, len(m.Totals.Details))
	for i := range details {
		detail := &m.Totals.Details[i]
		if !m.Plan.HasCache(m.Plan.Entities[detail.Entity].Index) {
			// A stepped run counts at every router, in case it gets a cache.
			detail.Classes, detail.Skips, detail.SkipErrors = nil, 0, 0
		}
		details[i] = routerDetail{detail, m.Plan.Entities[detail.Entity].Index, m.Plan.Name(detail.Entity)}
	}
	slices.SortFunc(details, func(a, b routerDetail) int { return cmp.Compare(a.index, b.index) })
	return details
}

func (m Measurement) files(details []routerDetail, run *results.Run) *results.Files {
	if !m.Plan.HasFiles {
		return nil
	}
	downloads := &m.Totals.Downloads
	files := &results.Files{
		Downloads: downloads.Times.Total().Count + downloads.Failed, Failed: downloads.Failed,
		DownloadMillis: results.DescribeDelays(&downloads.Times), CopiesPerChunk: run.CopiesPerContent,
	}
	var skips, skipErrors int64
	for _, detail := range details {
		skips, skipErrors = skips+detail.Skips, skipErrors+detail.SkipErrors
		files.MaxSkipError = max(files.MaxSkipError, ratio(detail.SkipErrors, detail.Skips))
	}
	files.SkipFraction, files.SkipError = ratio(skips, skips+run.Lookups), ratio(skipErrors, skips)
	return files
}

func (m Measurement) downloadTimes(t *table) {
	histogram(t, "download_ms downloads", &m.Totals.Downloads.Times)
}

func (m Measurement) skips(t *table) {
	t.header("router interests skips skip_errors skip_fraction skip_error")
	interests := map[int32]int64{}
	for _, router := range m.Totals.Routers {
		interests[router.Entity] = router.InterestsIn
	}
	for _, detail := range m.details() {
		if m.Plan.HasCache(detail.index) {
			t.text(detail.name).ints(interests[detail.Entity], detail.Skips, detail.SkipErrors).
				ratio(detail.Skips, interests[detail.Entity]).ratio(detail.SkipErrors, detail.Skips).end()
		}
	}
}
