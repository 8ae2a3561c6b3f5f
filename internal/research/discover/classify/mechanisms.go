package classify

import "math"

// keeps is a mechanism: the probability that the router at a position keeps Data from the server at a
// farther one, given that no nearer router does. The probe's own router is at 1.
//
// A name is served by its nearest copy, so its positions from round to round are a Markov chain.
type keeps func(router, server int, fromCache bool) float64

func withProbability(p float64) keeps { return func(int, int, bool) float64 { return p } }

func lcd(router, server int, _ bool) float64 {
	if router == server-1 {
		return 1
	}
	return 0
}

func probCacheInv(router, server int, _ bool) float64 { return float64(router) / float64(server-1) }

func randomChoice(router, server int, _ bool) float64 { return 1 / float64(server-router) }

// targetWindow is the usual one of ProbCache, whose caches are taken to be of one size.
const targetWindow = 10

func probCache(router, server int, _ bool) float64 {
	return min(1, float64(router*(server-router))/float64(targetWindow*(server-1)))
}

func probCachePlus(router, server int, fromCache bool) float64 {
	path, caches := float64(server-1), float64(router)
	if fromCache {
		path++
	}
	if fromCache || router < server-1 {
		caches++
	}
	return min(1, caches/targetWindow*math.Pow(float64(server-router)/path, path))
}
