package classify

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// fit is how well one mechanism explains the rounds.
type fit struct {
	name string
	// evidence is the log likelihood averaged over all that is unknown, with the log of the prior.
	evidence float64
	// The rest is at the greatest likelihood.
	logLikelihood float64
	model         model
	path          layout
	evictions     evictions
}

// The rivals are not among the answers. They resemble one too closely for a test of fit to part them.
const (
	randomChoice = "random-choice"
	probCache    = "probcache"
)

func fitChains(rows []row, l *levels) []fit {
	paths, probPaths := []layout{{}}, []layout{{}}
	if l.signal == Delays {
		paths, probPaths = nil, []layout{{}, {unseen: 2}, {unseen: 8}}
		for _, unseen := range []int{0, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 15, 20, 30, 45} {
			paths = append(paths, layout{unseen, false}, layout{unseen, true})
		}
	}
	var probs []keeps
	for percent := 1; percent < 100; percent += 2 {
		probs = append(probs, withProbability(float64(percent)/100))
	}
	one := func(name string, prior float64, mechanism keeps) fit {
		return fitChain(name, prior, []keeps{mechanism}, paths, rows, l)
	}
	return []fit{
		// It stands for probcache-weight too, which also always keeps at the first router.
		one(LCE, 2, withProbability(1)),
		one(LCD, 1, func(router, server int) float64 { return float64(router / (server - 1)) }),
		one(ProbCacheInv, 1, func(router, server int) float64 { return float64(router) / float64(server-1) }),
		fitChain(Prob, 3, probs, probPaths, rows, l),
		one(randomChoice, 0.25, func(router, server int) float64 { return 1 / float64(server-router) }),
		one(probCache, 0.25, func(router, server int) float64 {
			const targetWindow = 10
			return min(1, float64(router*(server-router))/float64(targetWindow*(server-1)))
		}),
	}
}

func withProbability(p float64) keeps { return func(int, int) float64 { return p } }

func fitChain(name string, prior float64, variants []keeps, paths []layout, rows []row, l *levels) fit {
	best := fit{name: name, logLikelihood: math.Inf(-1)}
	var all []float64
	for _, mechanism := range variants {
		for _, path := range paths {
			model := newModel(mechanism, path, rows, l)
			for _, e := range evictionGrid {
				logLikelihood := model.logLikelihood(e)
				if all = append(all, logLikelihood); logLikelihood > best.logLikelihood {
					best.logLikelihood, best.model, best.path, best.evictions = logLikelihood, model, path, e
				}
			}
		}
	}
	best.evidence = logMeanExp(all) + math.Log(prior)
	return best
}

// estimateP gives the most likely probability and its 95% likelihood interval.
func (f fit) estimateP(l *levels) (p float64, interval [2]float64) {
	const steps, halfChiSquared = 200, 1.92
	logs, best := make([]float64, steps+1), 0
	for i := range logs {
		logs[i] = newModel(withProbability(float64(i)/steps), f.path, f.model.rows, l).logLikelihood(f.evictions)
		if logs[i] > logs[best] {
			best = i
		}
	}
	low, high := best, best
	for low > 0 && logs[low-1] > logs[best]-halfChiSquared {
		low--
	}
	for high < steps && logs[high+1] > logs[best]-halfChiSquared {
		high++
	}
	return float64(best) / steps, [2]float64{float64(low) / steps, float64(high) / steps}
}

// goodness is the p-value of a G-test of the steps against the fitted chain. Steps away from the probe
// count as one outcome, since where an evicted name is found is modelled only roughly.
func (f fit) goodness() float64 {
	// The tolerance keeps that roughness from failing a probe of very many names.
	const leastExpected, tolerancePerStep = 2, 0.01
	var g, freedom float64
	for i, row := range f.model.rows {
		var total float64
		for _, count := range row.next {
			total += count
		}
		type cell struct{ seen, expected float64 }
		var rare, farther cell
		var cells []cell
		for level, seen := range row.next {
			switch expected := total * f.model.chances[i][level].with(f.evictions); {
			case level > row.level:
				farther = cell{farther.seen + seen, farther.expected + expected}
			case expected < leastExpected:
				rare = cell{rare.seen + seen, rare.expected + expected}
			default:
				cells = append(cells, cell{seen, expected})
			}
		}
		cells = append(cells, rare, farther)
		for _, c := range cells {
			if c.seen > 0 {
				g += 2 * c.seen * math.Log(c.seen/c.expected)
			}
			// A cell that is seldom filled adds little to the statistic.
			freedom += min(1, 2*c.expected)
		}
		g -= tolerancePerStep * total
		freedom--
	}
	return distuv.ChiSquared{K: max(1, freedom)}.Survival(max(0, g))
}
