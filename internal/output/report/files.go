package report

import (
	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{52, "Files", files}) }

func files(s *study, out *part) error {
	compared := s.measured(allDeclared(metrics.DownloadTime, metrics.CopiesPerChunk, metrics.SkipFraction, metrics.SkipError, metrics.WorstSkipError, metrics.FailedDownloads)...)
	if len(compared) == 0 {
		return nil
	}
	s.compare(out, "files", "Downloads of whole files. An Interest skips a store when it passes it unsearched, in error if the store held its Data.", compared)
	below := curves{}
	err := s.eachShown(func(p *point) error {
		if p.runs[0].Files == nil {
			return nil
		}
		h := histogram{counts: map[float64]float64{}}
		err := p.scan("downloads.csv", "download_ms downloads", func(row *results.Row) {
			h.counts[row.Number(0)] += row.Number(1)
			h.total += row.Number(1)
		})
		below[p], _ = h.cumulative()
		return err
	})
	s.plot(out, "download-times", "Share of completed downloads that took at most a time."+s.seedsNote(), figure.Lines{
		X: figure.Axis{Label: "Download time (ms)", Zero: true}, Y: figure.Axis{Label: "Downloads within the time (%)", Include: []float64{0, 100}}, Steps: true,
	}, below)
	return err
}
