package workload

import (
	"math"
	"testing"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func TestSizesFollowTheirLaws(t *testing.T) {
	const contents = 50_000
	for _, c := range []struct {
		law         scenario.Payload
		mean        float64
		size, below float64 // a size, and the share of contents that are no larger
	}{
		{scenario.Payload{Name: scenario.Lognormal, Median: 20_000, Sigma: 1}, 20_000 * math.Exp(0.5), 20_000 * math.E, 0.8413},
		{scenario.Payload{Name: scenario.Pareto, Min: 1000, Shape: 3}, 1500, 2000, 0.875},
		{scenario.Payload{Name: scenario.Uniform, Min: 1, Max: 4}, 2.5, 1, 0.25},
	} {
		law := NewSizes(c.law, 1<<30, nil)
		sizes, reseeded := law.Seeded(1, "/a"), law.Seeded(2, "/a")
		var mean, below, same float64
		for content := range uint64(contents) {
			size := sizes.Of(caching.ContentName(0, content))
			if mean += float64(size) / contents; float64(size) <= c.size {
				below += 1.0 / contents
			}
			if size == reseeded.Of(caching.ContentName(0, content)) {
				same += 1.0 / contents
			}
			if size < sizes.Smallest || size > sizes.Largest || size != sizes.Of(caching.ContentName(7, content)) {
				t.Fatalf("%s: content %d has %d bytes, outside its bounds or by the number of its prefix", c.law.Name, content, size)
			}
		}
		if math.Abs(mean/c.mean-1) > 0.02 || math.Abs(sizes.Mean/c.mean-1) > 0.005 || math.Abs(below-c.below) > 0.01 || same > 0.3 {
			t.Errorf("%s: mean %.1f, estimated %.1f, want %.1f; %.3f are small, want %.3f; %.2f keep their size with another seed", c.law.Name, mean, sizes.Mean, c.mean, below, c.below, same)
		}
	}
}
