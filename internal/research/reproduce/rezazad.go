package reproduce

import (
	"errors"
	"fmt"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func rezazad(l *lab) ([]Claim, error) {
	var all []Claim
	for _, chapter := range []struct {
		name, example string
		sets          []string
		judge         func(*lab, *trial) ([]Claim, error)
	}{
		{"ccndn", "ccndn", nil, spreading}, {"ccndns", "ccndns", nil, skipping}, {"sla", "sla", nil, reserving},
		{"partitions", "partitions", nil, partitioning}, {"fairness", "partitions", table514(), fairness}, {"memory", "memory", nil, saturating},
	} {
		t, err := l.run(chapter.name, "rezazad-"+chapter.example, chapter.sets...)
		if err != nil {
			return nil, err
		}
		claims, err := chapter.judge(l, t)
		if err := errors.Join(t.err, err); err != nil {
			return nil, err
		}
		all = append(all, claims...)
	}
	return all, nil
}

func spreading(l *lab, t *trial) ([]Claim, error) {
	sizes := t.choices(0)
	var claims []Claim
	for _, size := range sizes {
		var hits, hops []Finding
		for _, other := range []string{"lce", "lcd", "mcd"} {
			hits = append(hits, above(difference(t.values(hitPercent, size, "ccndn"), t.values(hitPercent, size, other)), 0, "points on "+other))
			hops = append(hops, below(change(t.values(meanHops, size, "ccndn"), t.values(meanHops, size, other)), 0, "% on "+other))
		}
		claims = append(claims, judge("CCndn hits more in stores of "+size, hits...), judge("CCndn needs fewer hops in stores of "+size, hops...))
	}
	panel := func(label string, of metric) figure.Panel {
		return figure.Lines{
			X: figure.Axis{Label: "Store size (chunks)"}, Y: figure.Axis{Label: label},
			Series: curves(t.choices(1), sizes, func(policy, size string) []float64 { return t.values(of, size, policy) }),
		}
	}
	return claims, l.save("figure-3-5-ccndn", figure.Layout{}, panel("Hit rate (%)", hitPercent), panel("Mean hops", meanHops),
		panel("Copies per chunk", func(r *results.Run) float64 { return r.CopiesPerContent }))
}

func skipPercent(r *results.Run) float64 { return 100 * r.Files.SkipFraction }

func skipping(_ *lab, t *trial) ([]Claim, error) {
	// The example sweeps CCndn first, and then CCndnS with the same parameters.
	searching, skipping := t.choices(0)[0], t.choices(0)[1]
	return []Claim{
		judge("on Abilene, CCndnS skips about 80% of look-ups", near(t.values(skipPercent, skipping), 80, "%")),
		judge("under 1% of the skipped look-ups would have hit", below(t.values(func(r *results.Run) float64 { return 100 * r.Files.SkipError }, skipping), 1, "%")),
		judge("skipping costs less than a point of hit rate", above(difference(t.values(hitPercent, skipping), t.values(hitPercent, searching)), -1, "points")),
	}, nil
}

// simulatedHops is Table 4.1 by store size: without a reservation, and with one and its extra room.
var simulatedHops = map[string][2]float64{"200": {9.78, 9.74}, "300": {8.95, 8.90}, "400": {8.49, 8.44}, "500": {8.13, 8.06}}

// hopsToProducer is the length of the chain. Table 4.1 is judged by the hops saved on it, because the
// tolerance applied to whole hop counts would accept almost anything.
const hopsToProducer = 12

func reserving(l *lab, t *trial) ([]Claim, error) {
	sizes, reservations := t.choices(0), t.choices(1)
	saved := func(r *results.Run) float64 { return hopsToProducer - r.MeanHops }
	var claims []Claim
	var published [2]figure.Series
	for _, size := range sizes {
		hops := simulatedHops[size]
		claims = append(claims, judge(fmt.Sprintf("Table 4.1: stores of %s save %.2f of %d hops, and %.2f with a reservation", size, hopsToProducer-hops[0], hopsToProducer, hopsToProducer-hops[1]),
			near(t.values(saved, size, reservations[0]), hopsToProducer-hops[0], "without"), near(t.values(saved, size, reservations[1]), hopsToProducer-hops[1], "with")))
		for i := range published {
			published[i].Points = append(published[i].Points, figure.Point{X: leadingNumber(size), Y: hops[i]})
		}
	}
	var panels []figure.Panel
	for i, title := range []string{"No reservation", "With a reservation and its extra room"} {
		published[i].Name, published[i].Style = "the thesis", figure.Reference
		measured := curves([]string{"measured"}, sizes, func(_, size string) []float64 { return t.values(meanHops, size, reservations[i]) })
		panels = append(panels, figure.Lines{Title: title, X: figure.Axis{Label: "Store size (chunks)"}, Y: figure.Axis{Label: "Mean hops"}, Series: append(measured, published[i])})
	}
	return claims, l.save("table-4-1-hops", figure.Layout{}, panels...)
}

func partitioning(_ *lab, t *trial) ([]Claim, error) {
	misses := func(r *results.Run) float64 { return 100 * r.Classes.MissRatio }
	var claims []Claim
	for _, partition := range []string{"static", "min-miss"} {
		claims = append(claims, judge(partition+" partitions miss less than a shared store", below(difference(t.values(misses, partition), t.values(misses, "shared")), 0, "points")))
	}
	return claims, nil
}

func saturating(_ *lab, t *trial) ([]Claim, error) {
	saturation := func(memory, placement string) []float64 {
		judgedAt := t.choices(2)[0]
		for _, rate := range t.choices(2) {
			if t.repeats(memory, placement, rate).Unsaturated() {
				judgedAt = rate
			}
		}
		return t.values(func(r *results.Run) float64 { return leadingNumber(judgedAt) / r.Memory.MaxLoad }, memory, placement, judgedAt)
	}
	ratios := paired(saturation("parallel", "ccndns"), saturation("serial", "lce"), func(a, b float64) float64 { return a / b })
	return []Claim{
		judge("ndn||mem saturates at twice the serial router's rate", near(ratios, 2, "times")),
		judge("on the X-Y topology, CCndnS skips about 90% of look-ups", near(t.values(skipPercent, "parallel", "ccndns", "1000/s"), 90, "%")),
	}, nil
}
