package classify

import (
	"math"

	"gonum.org/v1/gonum/floats"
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

// rivals are not among the answers. They resemble one too closely for a test of fit to tell them apart.
var rivals = []string{"random-choice", "probcache", "probcache-plus"}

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
		one(LCD, 1, lcd),
		one(ProbCacheInv, 1, probCacheInv),
		fitChain(Prob, 3, probs, probPaths, rows, l),
		one(rivals[0], 0.25, randomChoice),
		one(rivals[1], 0.25, probCache),
		one(rivals[2], 0.25, probCachePlus),
	}
}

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

// goodness is the p-value of a G-test of the steps against the fitted chain. It tests the placement and
// not the evictions, which are modelled only roughly: each origin may have a rate of its own, and steps
// away from the probe count as one outcome.
func (f fit) goodness(signal Signal) float64 {
	const rates, highestRate = 45, 0.9
	// Without it, a probe of many names would fail for having fewer strays than the chain allows.
	tolerancePerStep := 2 * strayShare(signal)
	var g, freedom float64
	for i, row := range f.model.rows {
		own, ownFreedom := row.misfit(f.model.chances[i], f.evictions)
		for rate := range rates + 1 {
			share := highestRate * float64(rate) / rates
			if other, otherFreedom := row.misfit(f.model.chances[i], evictions{share, share, f.evictions.singly}); other+1 < own {
				own, ownFreedom = other+1, otherFreedom
			}
		}
		g, freedom = g+max(0, own-tolerancePerStep*floats.Sum(row.next)), freedom+ownFreedom
	}
	return distuv.ChiSquared{K: max(1, freedom)}.Survival(g)
}

// misfit is a row's part of the G statistic, and its degrees of freedom.
func (r row) misfit(chances []chance, e evictions) (g, freedom float64) {
	const leastExpected = 2
	type cell struct{ seen, expected float64 }
	add := func(c cell) {
		if c.seen > 0 {
			g += 2 * c.seen * math.Log(c.seen/c.expected)
		}
		// A cell that is seldom filled adds little to the statistic.
		freedom += min(1, 2*c.expected)
	}
	var rare, farther cell
	total := floats.Sum(r.next)
	for level, seen := range r.next {
		switch expected := total * chances[level].with(e); {
		case level > r.level:
			farther = cell{farther.seen + seen, farther.expected + expected}
		case expected < leastExpected:
			rare = cell{rare.seen + seen, rare.expected + expected}
		default:
			add(cell{seen, expected})
		}
	}
	add(rare)
	add(farther)
	return g, freedom - 1
}
