package report

import (
	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{52, "Files", files}) }

func ofFiles(value func(*results.Files) float64) func(*results.Run) float64 {
	return ofPart(func(r *results.Run) *results.Files { return r.Files }, value)
}

func files(s *study, out *part) error {
	metrics := s.measured(
		metric{label: "Download time (ms)", decimals: 2, better: lower, of: ofPart(completed, func(f *results.Files) float64 { return f.DownloadMillis.Mean })},
		metric{label: "Copies per chunk", decimals: 2, better: lower, of: ofFiles(func(f *results.Files) float64 { return f.CopiesPerChunk })},
		metric{label: "Skip fraction (%)", decimals: 1, of: ofFiles(func(f *results.Files) float64 { return 100 * f.SkipFraction })},
		metric{label: "Skip error (%)", decimals: 2, of: ofFiles(func(f *results.Files) float64 { return 100 * f.SkipError })},
		metric{label: "Worst router's skip error (%)", decimals: 2, of: ofFiles(func(f *results.Files) float64 { return 100 * f.MaxSkipError })},
		metric{label: "Failed downloads", better: lower, of: ofFiles(func(f *results.Files) float64 { return float64(f.Failed) })},
	)
	if len(metrics) == 0 {
		return nil
	}
	s.compare(out, "files", "Downloads of whole files. An Interest skips a store when it passes it unsearched, in error if the store held its Data.", metrics)
	below := curves{}
	err := s.eachShown(func(p *point) error {
		if p.runs[0].Files == nil {
			return nil
		}
		h := histogram{counts: map[float64]float64{}}
		err := p.scan("downloads.csv", "download_ms downloads", func(row *row) {
			h.counts[row.number(0)] += row.number(1)
			h.total += row.number(1)
		})
		below[p], _ = h.cumulative()
		return err
	})
	s.plot(out, "download-times", "Share of completed downloads that took at most a time."+s.seedsNote(), figure.Lines{
		X: figure.Axis{Label: "Download time (ms)", Zero: true}, Y: figure.Axis{Label: "Downloads within the time (%)", Include: []float64{0, 100}}, Steps: true,
	}, below)
	return err
}

// completed is nil for a run in which no download got all its chunks.
func completed(r *results.Run) *results.Files {
	if r.Files == nil || r.Files.Downloads == r.Files.Failed {
		return nil
	}
	return r.Files
}
