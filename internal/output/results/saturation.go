package results

import "slices"

// unsaturated is a memory's load up to which it still grows in proportion to the request rate.
const unsaturated = 0.9

// Unsaturated reports whether the point's memories were at work and had room, so that its request rate
// over its max_load estimates the rate at which they saturate.
func (p Point) Unsaturated() bool {
	return !slices.ContainsFunc(p, func(r Run) bool { return r.Memory == nil || r.Memory.MaxLoad == 0 }) &&
		p.Estimate(func(r *Run) float64 { return r.Memory.MaxLoad }).Mean < unsaturated
}
