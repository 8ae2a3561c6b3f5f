package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/partition"
	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() {
	register(section{54, "Reservations", reservations})
	register(section{56, "Traffic classes", classes})
}

func reservations(s *study, out *part) error {
	hops := func(label string, pick func(*results.Reservations) results.Requests) metric {
		return metric{Metric: &metrics.Metric{Title: label, Decimals: 2, Better: metrics.Lower}, of: func(r *results.Run) float64 {
			if r.Reservations == nil || pick(r.Reservations).Requests == 0 {
				return math.NaN()
			}
			return pick(r.Reservations).MeanHops
		}}
	}
	compared := s.measured(
		hops("Hops to reserved files", func(r *results.Reservations) results.Requests { return r.Reserved }),
		hops("Hops to other files", func(r *results.Reservations) results.Requests { return r.Other }),
	)
	if len(compared) > 0 {
		s.compare(out, "reservations", "Mean hops to the files that have a reservation, and to the rest.", append(compared, declared(metrics.MeanHops)))
	}
	return nil
}

// mostClassPanels leaves room for all classes together in two rows of three.
const mostClassPanels = 5

func classes(s *study, out *part) error {
	var prefixes []string
	for _, r := range s.runs() {
		for i := 0; r.Classes != nil && i < len(r.Classes.Each); i++ {
			if prefix := r.Classes.Each[i].Prefix; !slices.Contains(prefixes, prefix) {
				prefixes = append(prefixes, prefix)
			}
		}
	}
	if len(prefixes) == 0 {
		return nil
	}
	caption := "Share of store look-ups that miss, over all routers."
	if len(prefixes) > mostClassPanels {
		prefixes, caption = prefixes[:mostClassPanels], caption+" The further classes are in classes.csv."
	}
	compared := []metric{missesOf("Misses (%)", func(c *results.Classes) float64 { return c.MissRatio })}
	for _, prefix := range prefixes {
		compared = append(compared, missesOf("Misses of "+prefix+" (%)", func(c *results.Classes) float64 {
			if i := slices.IndexFunc(c.Each, func(each results.Class) bool { return each.Prefix == prefix }); i >= 0 && c.Each[i].Lookups > 0 {
				return c.Each[i].MissRatio
			}
			return math.NaN()
		}))
	}
	s.compare(out, "classes", caption, compared)
	runs := s.runs()
	if i := slices.IndexFunc(runs, func(r run) bool { return r.Classes != nil && r.Classes.Fits < r.Classes.Learning }); i >= 0 {
		out.warn("Some stores never chose a split", "In run %s the trials had not ended at every router. Shorten routers.partition.epoch, or lengthen the warm-up.", runs[i].ID)
	}
	if err := warnOfMeasuredTrials(runs, out); err != nil {
		return err
	}
	if i := slices.IndexFunc(runs, func(r run) bool { return r.Classes != nil && r.Classes.Sharing > 0 }); i >= 0 {
		out.note(fmt.Sprintf("In run %s, %d of the %d routers that learn found no split that misses less than sharing, and so did not divide their stores.",
			runs[i].ID, runs[i].Classes.Sharing, runs[i].Classes.Learning))
	}
	if slices.ContainsFunc(runs, func(r run) bool { return r.Classes != nil && r.Classes.Partition == scenario.Fair }) {
		out.note("A fair split evens out the classes' strains. It does not aim at few misses, and can have more than a shared store.")
	}
	if i := slices.IndexFunc(runs, func(r run) bool { return r.Classes != nil && r.Classes.Fits > 0 }); i >= 0 {
		return fittedCurves(runs[i], prefixes, out)
	}
	return nil
}

// warnOfMeasuredTrials names the first run in which a router tried splits after the warm-up.
func warnOfMeasuredTrials(runs []run, out *part) error {
	for _, r := range runs {
		if r.Classes == nil || r.Classes.Fits == 0 {
			continue
		}
		measured := false
		err := r.scan("epochs.csv", "start_s phase", func(row *results.Row) {
			measured = measured || row.Text(1) == "trial" && row.Number(0) >= r.WarmupSeconds
		})
		if err != nil {
			return err
		}
		if measured {
			out.warn("Trial splits were measured", "In run %s stores still tried splits after the warm-up. Trials are poor splits on purpose, so the run can miss more than a shared store. "+
				"Give the trials a warm-up, and raise routers.partition.drift if they start again by chance.", r.ID)
			break
		}
	}
	return nil
}

func missesOf(label string, share func(*results.Classes) float64) metric {
	return metric{Metric: &metrics.Metric{Title: label, Decimals: 1, Better: metrics.Lower},
		of: ofPart(func(r *results.Run) *results.Classes { return r.Classes }, func(c *results.Classes) float64 { return 100 * share(c) })}
}

// fittedCurves shows what the first router that learnt a split measured and fitted.
func fittedCurves(r run, prefixes []string, out *part) error {
	const steps = 100
	var router string
	var room float64
	fitted, chosen, trials := map[string]partition.Curve{}, map[string]float64{}, map[string][]figure.Point{}
	err := r.scan("classes.csv", "router class size m_star m_b p_star p_c cached_items", func(row *results.Row) {
		if !row.Empty(3) && (len(fitted) == 0 || router == row.Text(0)) {
			class, size := strings.Clone(row.Text(1)), row.Number(2)
			if row.Empty(2) { // the classes share the store
				size = row.Number(7)
			}
			router, chosen[class], room = strings.Clone(row.Text(0)), size, room+size
			fitted[class] = partition.Curve{MStar: row.Number(3), MB: row.Number(4), PStar: row.Number(5), PC: row.Signed(6)}
		}
	})
	if err != nil {
		return err
	}
	err = r.scan("epochs.csv", "router class phase size miss_ratio", func(row *results.Row) {
		if row.Text(0) == router && row.Text(2) == "trial" && !row.Empty(4) {
			class := strings.Clone(row.Text(1))
			trials[class] = append(trials[class], figure.Point{X: row.Number(3), Y: 100 * row.Number(4)})
		}
	})
	var panels []figure.Panel
	for _, class := range prefixes {
		curve, known := fitted[class]
		if !known {
			continue
		}
		line := figure.Series{Name: "equation 5.1", Style: figure.Reference}
		for step := range steps + 1 {
			size := room * float64(step) / steps
			line.Points = append(line.Points, figure.Point{X: size, Y: 100 * curve.Miss(size)})
		}
		panels = append(panels, figure.Lines{
			Title: class, X: figure.Axis{Label: "Partition size (packets)", Zero: true}, Y: figure.Axis{Label: "Misses (%)", Include: []float64{0, 100}},
			Series: []figure.Series{{Name: "trial epochs", Points: trials[class]}, line}, Dots: true, Rules: []figure.Rule{{X: chosen[class], Label: "size at the end"}},
		})
	}
	if len(panels) > 0 {
		out.figure("miss-curves", "What router "+router+" measured and fitted in run "+r.ID+".", figure.Layout{PanelHeight: 130}.Draw(panels...))
	}
	return err
}
