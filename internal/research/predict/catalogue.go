package predict

import (
	"math"
	"slices"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/partition"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// The first singleRanks contents are items of their own. Later items each span 1/rangeGrowth of their rank.
const (
	singleRanks = 2048
	rangeGrowth = 128
)

// item is a range of contents that the models treat alike, or all private content.
type item struct {
	name     caching.Name // of the first
	count    float64
	chunks   int // in each
	reserved bool
}

// privateCount stands for endlessly many names, each of which is asked for once.
const privateCount = 1e30

// newCatalogue groups the contents that a client can ask for. Its first item is the private content.
func newCatalogue(p *plan.Plan, client *plan.Client) []item {
	named := namedFiles(p, client)
	usual := int(client.Files.UsualChunks())
	items := []item{{name: caching.PrivateName(client.Prefix, 0), count: privateCount, chunks: usual}}
	for first := uint64(1); first <= client.Contents; {
		count := uint64(1)
		if first > singleRanks {
			count = min(first/rangeGrowth, client.Contents-first+1)
		}
		if next, _ := slices.BinarySearch(named, first); next < len(named) {
			count = max(1, min(count, named[next]-first))
		}
		it := item{name: caching.ContentName(client.Prefix, first), count: float64(count), chunks: usual}
		if count == 1 {
			it.chunks, it.reserved = client.Files.Chunks(it.name), partition.Covering(p.Reservations, it.name) >= 0
		}
		items, first = append(items, it), first+count
	}
	return items
}

func namedFiles(p *plan.Plan, client *plan.Client) (named []uint64) {
	for _, reservation := range p.Reservations {
		if reservation.Prefix == client.Prefix {
			named = append(named, reservation.Files...)
		}
	}
	if client.Files != nil {
		for _, exception := range client.Files.Spec.Except {
			named = append(named, exception.Files...)
		}
	}
	slices.Sort(named)
	return named
}

// popularity gives the chance that a client's request is for one given content of each item.
func popularity(spec *scenario.Client, items []item) []float64 {
	law, chances, total := spec.Popularity, make([]float64, len(items)), 0.0
	for i := 1; i < len(items); i++ {
		rank := float64(items[i].name.Content()) + (items[i].count-1)/2
		if chances[i] = 1; law.Name != scenario.Uniform {
			chances[i] = math.Pow((rank+law.Q)/(1+law.Q), -law.Alpha)
		}
		total += chances[i] * items[i].count
	}
	scale := 1 / total
	if law.Name == scenario.Rounds {
		scale = law.C
	}
	for i := range chances {
		chances[i] *= scale * (1 - spec.PrivateShare)
	}
	chances[0] = scale * total * spec.PrivateShare / privateCount
	return chances
}
