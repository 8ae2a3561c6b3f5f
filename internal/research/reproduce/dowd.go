package reproduce

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/figure"
)

// dowdSavings is Table 3: the percent of LRU's true cost saved, by cache size, over all Zipf exponents.
var dowdSavings = map[string]float64{"3": 16.83, "5": 18.89, "7": 16.59, "10": 9.30}

func dowd(l *lab) ([]Claim, error) {
	t, err := l.run("table-2", "dowd-cost", "repeats=30")
	if err != nil {
		return nil, err
	}
	alphas, sizes := t.choices(0), t.choices(1)
	saving := func(alpha, size string) []float64 {
		return paired(t.values(trueCost, alpha, size, "cost"), t.values(trueCost, alpha, size, "lce"), func(cost, lru float64) float64 { return 100 * (1 - cost/lru) })
	}
	var claims []Claim
	var cases []Finding
	means := map[string][]float64{}
	for _, size := range sizes {
		for _, alpha := range alphas {
			saved := saving(alpha, size)
			cases = append(cases, above(saved, 0, fmt.Sprintf("%% at worst (size %s, Zipf %s)", size, alpha)))
			if means[size] == nil {
				means[size] = make([]float64, len(saved))
			}
			means[size] = paired(means[size], saved, func(sum, value float64) float64 { return sum + value/float64(len(alphas)) })
		}
		claims = append(claims, judge(fmt.Sprintf("Table 3: at size %s, cost saves %.2f%% over LRU", size, dowdSavings[size]), near(means[size], dowdSavings[size], "%")))
	}
	everywhere := judge("cost beats LRU in all 16 cases", cases...)
	everywhere.Findings = []Finding{slices.MinFunc(cases, func(a, b Finding) int { return cmp.Compare(a.Mean, b.Mean) })}
	claims = append(claims, everywhere,
		judge("it saves more at size 5 than at size 10", above(difference(means["5"], means["10"]), 0, "points")))

	var panels []figure.Panel
	for _, alpha := range alphas {
		panels = append(panels, figure.Lines{
			Title: "Zipf " + alpha, X: figure.Axis{Label: "Cache size (packets)", Whole: true}, Y: figure.Axis{Label: "True cost (hops)"},
			Series: curves([]string{"lce", "cost"}, sizes, func(policy, size string) []float64 { return t.values(trueCost, alpha, size, policy) }),
		})
	}
	return claims, errors.Join(t.err, l.save("figure-5-true-cost", figure.Layout{Columns: 2}, panels...))
}
