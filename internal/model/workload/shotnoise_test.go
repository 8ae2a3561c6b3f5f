package workload

import (
	"container/list"
	"math"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

const shotContents, shotRate, shotAlpha = 300, 1000, 0.6

func shotClient(profile string) scenario.Client {
	return scenario.Client{Arrivals: scenario.Poisson, Rate: shotRate, Popularity: &scenario.Popularity{
		Name: scenario.ShotNoise, Alpha: shotAlpha, Lifespan: time.Second, Profile: profile,
	}}
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.4f, want %.4f ± %v", what, got, want, tolerance)
	}
}

func lruHitRatio(names []caching.Name, capacity int) float64 {
	order, held, hits := list.New(), map[caching.Name]*list.Element{}, 0
	for _, name := range names {
		if element := held[name]; element != nil {
			order.MoveToFront(element)
			hits++
		} else if held[name] = order.PushFront(name); order.Len() > capacity {
			delete(held, order.Remove(order.Back()).(caching.Name))
		}
	}
	return float64(hits) / float64(len(names))
}

// che gives the size and hit ratio of an LRU cache that keeps a content for a time after each request.
// Asked is the share of a content's volume up to an age.
func che(asked func(age float64) float64, keeps float64) (size, hitRatio float64) {
	const step, oldest = 0.005, 12
	total := 0.0
	for rank := 1.0; rank <= shotContents; rank++ {
		total += math.Pow(rank, -shotAlpha)
	}
	for age := step / 2; age < oldest; age += step {
		lately, now := asked(age)-asked(age-keeps), asked(age+step/2)-asked(age-step/2)
		for rank := 1.0; rank <= shotContents && lately > 0; rank++ {
			share := math.Pow(rank, -shotAlpha) / total
			held := -math.Expm1(-shotRate * share * lately)
			size, hitRatio = size+held*step, hitRatio+held*share*now
		}
	}
	return size, hitRatio
}

func TestShotNoiseMatchesItsFormulas(t *testing.T) {
	const seconds = 150
	for profile, law := range map[string]struct {
		asked func(age float64) float64
		gap   float64 // between two requests for one content, on average
	}{
		"uniform":     {func(age float64) float64 { return min(1, max(0, age)) }, 1.0 / 3},
		"exponential": {func(age float64) float64 { return -math.Expm1(-max(0, age)) }, 1},
	} {
		times, names := drain(shotClient(profile), 0, shotContents, seconds*time.Second)
		near(t, profile+": the rate", float64(len(names))/seconds, shotRate, 0.025*shotRate)
		for _, keeps := range []float64{0.03, 0.4} {
			size, want := che(law.asked, keeps)
			near(t, profile+": LRU's hit ratio", lruHitRatio(names, int(math.Round(size))), want, 0.012)
		}
		type earlier struct{ count, sum float64 }
		before := map[caching.Name]earlier{}
		var pairs, gaps float64
		for i, name := range names {
			at, e := times[i].Seconds(), before[name]
			pairs, gaps, before[name] = pairs+e.count, gaps+e.count*at-e.sum, earlier{e.count + 1, e.sum + at}
		}
		near(t, profile+": the gap between two requests for a content", gaps/pairs, law.gap, 0.05*law.gap)
	}
}

func TestShotNoiseIsSharedAndSteadyFromTheStart(t *testing.T) {
	spec := shotClient("uniform")
	spec.Rate = 100 * shotRate
	first := map[caching.Name]time.Duration{}
	times, names := drain(spec, 0, 5000, 200*time.Millisecond)
	near(t, "the requests in the first fifth of a lifespan", float64(len(names)), 20_000, 2500)
	for i, name := range names {
		if first[name] = times[i]; name.Content() <= 5000 {
			t.Fatalf("content %d is of the lasting catalogue", name.Content())
		}
	}
	_, others := drain(spec, 1, 5000, 200*time.Millisecond)
	shared := 0
	for _, name := range others {
		if _, known := first[name]; known {
			shared++
		}
	}
	if shared < len(others)*8/10 {
		t.Errorf("only %d of a second client's %d requests are for contents of the first", shared, len(others))
	}
}

func BenchmarkShotNoise(b *testing.B) {
	spec := shotClient("exponential")
	source := New(Client{Spec: &spec, Contents: 100_000})
	for b.Loop() {
		source.Next(0)
	}
}
