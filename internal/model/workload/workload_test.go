package workload

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/ndnemu/ndnemu/caching"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

func drain(spec scenario.Client, number int, contents uint64, end time.Duration) (times []time.Duration, names []caching.Name) {
	source := New(Client{Spec: &spec, Name: string(rune('a' + number)), Contents: contents, Number: number, Clients: 2, Seed: 1, RunEnd: end})
	for {
		at, name, ok := source.Next(0)
		if !ok || at >= end {
			return times, names
		}
		times, names = append(times, at), append(names, name)
	}
}

func expectCount(t *testing.T, what string, got int, draws, chance float64) {
	t.Helper()
	if want := draws * chance; math.Abs(float64(got)-want) > 4.5*math.Sqrt(want*(1-chance))+1 {
		t.Errorf("%s: %d, want about %.1f", what, got, want)
	}
}

func TestZipfMatchesItsDefinition(t *testing.T) {
	const n, draws = 30, 200_000
	for _, c := range [][2]float64{{0, 0}, {0.7, 0}, {0.7, 0.7}, {1, 0}, {1, 5}, {2.5, 0}, {3, 1e6}, {60, 0}, {60, 100}} {
		random, z := rand.New(rand.NewPCG(1, 2)), newZipf(n, c[0], c[1])
		var counts [n + 1]int
		for range draws {
			counts[z.draw(random)]++
		}
		total := 0.0
		for k := 1.0; k <= n; k++ {
			total += math.Pow(k+c[1], -c[0])
		}
		for k := 1; k <= n; k++ {
			expectCount(t, "rank", counts[k], draws, math.Pow(float64(k)+c[1], -c[0])/total)
		}
	}
}

func TestZipfOverAHundredMillionContents(t *testing.T) {
	random, z, top := rand.New(rand.NewPCG(1, 2)), newZipf(1e8, 1, 0), 0
	for range 100_000 {
		if z.draw(random) <= 1e4 {
			top++
		}
	}
	const euler = 0.5772156649
	expectCount(t, "top 10,000", top, 100_000, (math.Log(1e4)+euler)/(math.Log(1e8)+euler))
}

func TestConstantArrivalsBetweenStartAndStop(t *testing.T) {
	times, names := drain(scenario.Client{
		Arrivals: scenario.Constant, Rate: 300, Start: time.Second, Stop: 11 * time.Second,
		Popularity: &scenario.Popularity{Name: scenario.Sequential},
	}, 0, 7, time.Minute)
	if len(times) != 3000 || times[0] != time.Second || times[300] != 2*time.Second {
		t.Errorf("%d requests, at %v and %v", len(times), times[0], times[300])
	}
	if names[0].Content() != 1 || names[6].Content() != 7 || names[7].Content() != 1 {
		t.Errorf("not sequential: %v", names[:8])
	}
}

func TestPoissonGapsAreExponential(t *testing.T) {
	times, _ := drain(scenario.Client{Arrivals: scenario.Poisson, Rate: 1000, Popularity: &scenario.Popularity{Name: scenario.Uniform}}, 0, 7, 100*time.Second)
	var gaps []float64
	for i := 1; i < len(times); i++ {
		gaps = append(gaps, float64(times[i]-times[i-1])/1e6)
	}
	if mean, deviation := stat.MeanStdDev(gaps, nil); math.Abs(mean-1) > 0.02 || math.Abs(deviation-1) > 0.02 {
		t.Errorf("gaps have mean %v ms and deviation %v ms, want 1 and 1", mean, deviation)
	}
}

func TestPrivateNamesAreNeverRepeated(t *testing.T) {
	spec := scenario.Client{Arrivals: scenario.Constant, Rate: 1000, PrivateShare: 0.2, Popularity: &scenario.Popularity{Name: scenario.Uniform}}
	seen := map[caching.Name]bool{}
	for number := range 2 {
		_, names := drain(spec, number, 7, 10*time.Second)
		for _, name := range names {
			if name.Private() {
				if seen[name] {
					t.Fatalf("private name %x twice", name)
				}
				seen[name] = true
			}
		}
	}
	expectCount(t, "private requests", len(seen), 20_000, 0.2)
}

func TestRoundsAskForEachContentWithItsProbability(t *testing.T) {
	_, names := drain(scenario.Client{Arrivals: scenario.Constant, Rate: 1000, Popularity: &scenario.Popularity{Name: scenario.Rounds, C: 0.8, Alpha: 0.5}}, 0, 100, 10*time.Second)
	counts := map[uint64]int{}
	for _, name := range names {
		counts[name.Content()]++
	}
	for o := uint64(1); o <= 100; o++ {
		expectCount(t, "content", counts[o], 10_000, 0.8/math.Sqrt(float64(o)))
	}
}

func TestReshuffleIsOnePermutationForAllClients(t *testing.T) {
	spec := scenario.Client{Arrivals: scenario.Constant, Rate: 100, Reshuffle: []time.Duration{time.Second}, Popularity: &scenario.Popularity{Name: scenario.Sequential}}
	_, first := drain(spec, 0, 100, 2*time.Second)
	_, second := drain(spec, 1, 100, 2*time.Second)
	seen, unmoved := map[uint64]bool{}, 0
	for rank, name := range first[100:] {
		if name != second[100+rank] || name.Content() < 1 || name.Content() > 100 {
			t.Fatalf("rank %d is %d for one client and %d for the other", rank, name, second[100+rank])
		}
		seen[name.Content()] = true
		if name == first[rank] {
			unmoved++
		}
	}
	if len(seen) != 100 || unmoved > 6 {
		t.Errorf("%d distinct contents, %d unmoved", len(seen), unmoved)
	}
}
