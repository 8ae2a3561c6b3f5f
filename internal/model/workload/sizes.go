package workload

import (
	"math"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/base/portable"
	"github.com/ndnemu/ndnemu/internal/base/seeded"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
)

// Sizes gives the contents of one prefix their bytes of payload. A size follows from the seed and the name
// alone, so it is the same at every producer and under every policy.
type Sizes struct {
	// Mean is over the contents, whatever their popularity. For a law it is a close estimate.
	Mean              float64
	Smallest, Largest uint32

	spec   scenario.Payload
	traced *trace.Sizes
	seed   uint64
}

// NewSizes takes the sizes of the traces if the payload is theirs. A law is cut off at largest.
func NewSizes(spec scenario.Payload, largest uint32, traced *trace.Sizes) Sizes {
	s := Sizes{spec: spec, traced: traced, Largest: largest}
	switch {
	case traced != nil:
		s.Smallest, s.Largest = math.MaxUint32, 0
		for _, size := range traced.All {
			s.Mean, s.Smallest, s.Largest = s.Mean+float64(size), min(s.Smallest, size), max(s.Largest, size)
		}
		s.Mean /= float64(len(traced.All))
	case spec.Varies():
		s.Mean, s.Smallest, s.Largest = s.lawMean(), s.quantile(leastChance), s.quantile(1-leastChance)
	default:
		s.Mean, s.Smallest = float64(spec.Size), uint32(spec.Size)
	}
	return s
}

// Seeded gives the same law with the draws of one prefix in one run.
func (s Sizes) Seeded(seed uint64, prefix string) Sizes {
	s.seed = seeded.Seed(seed, "payload", prefix)
	return s
}

// leastChance is half a step of the chances that Of draws.
const leastChance = 0x1p-53

// Of is the payload of a content, or of one chunk of a file.
func (s *Sizes) Of(name caching.Name) uint32 {
	if s.Smallest == s.Largest {
		return s.Largest
	}
	if s.traced != nil && !name.Private() {
		if size, known := s.traced.Of(name.Content()); known {
			return size
		}
	}
	// The prefix's number depends on the scenario's other prefixes, so it is left out.
	draw := seeded.Mix(s.seed ^ seeded.Mix(uint64(name-caching.ContentName(name.Prefix(), 0))))
	if s.traced != nil {
		return s.traced.All[draw%uint64(len(s.traced.All))]
	}
	return s.quantile(float64(draw>>11|1) * leastChance)
}

// quantile is the size that a share of the contents do not exceed.
func (s *Sizes) quantile(share float64) uint32 {
	var size float64
	switch law := &s.spec; law.Name {
	case scenario.Lognormal:
		size = float64(law.Median) * portable.Exp(law.Sigma*portable.NormalQuantile(share))
	case scenario.Pareto:
		size = float64(law.Min) * portable.Pow(1-share, -1/law.Shape)
	case scenario.Uniform:
		size = float64(law.Min) + math.Floor(share*float64(law.Max-law.Min+1))
	}
	return uint32(max(1, min(math.Round(size), float64(s.Largest))))
}

// lawMean adds up the quantiles, in steps that narrow towards the largest sizes, which may hold most of the bytes.
func (s *Sizes) lawMean() (mean float64) {
	const step = 1.0 / 64
	for above := 1.0; above > 1e-15; above -= float64(above * step) {
		mean += float64(above * step * float64(s.quantile(1-float64(above*(1-step/2)))))
	}
	return mean
}
