package acceptance

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/research/predict"
	"github.com/ndnemu/ndnemu/internal/study"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

const localityOnATree = `
warmup: {requests: 1000}
duration: {requests: 3000}
topology: {tree: {fanout: 2, depth: 3}}
routers: {capacity: 20}
producers: [{prefix: /a, at: root, contents: 200}]
clients: [{at: all, rate: 100/s}]
`

const shotNoiseSet = "clients.0.popularity={name: shot-noise, lifespan: 1s}"

// wantRefusal checks a scenario, and expects a bad-input error with some text.
func wantRefusal(t *testing.T, path, text string, sets ...string) {
	t.Helper()
	loaded, err := scenario.Load(path, sets)
	if err == nil {
		var prepared *study.Prepared
		if prepared, err = study.Prepare(t.Context(), loaded); err == nil {
			prepared.Close()
		}
	}
	if !badinput.Is(err) || !strings.Contains(err.Error(), text) {
		t.Errorf("%v gives %v, want a refusal with %q", sets, err, text)
	}
}

func TestSkewedRatesFollowZipfAndKeepTheTotal(t *testing.T) {
	path := testkit.File(t, "skew.yaml", localityOnATree)
	const harmonic7 = 363.0 / 140
	busiest := map[int]bool{}
	for seed := range 6 {
		p := testkit.Prepare(t, path, "clients.0.rate_skew=1", fmt.Sprint("seed=", seed)).First
		var rates []float64
		for _, client := range p.Clients {
			rates = append(rates, client.Rate)
		}
		busiest[slices.Index(rates, slices.Max(rates))] = true
		slices.Sort(rates)
		for i, rate := range rates {
			testkit.Near(t, "a rate", rate, 700/harmonic7/float64(7-i), 1e-9)
		}
	}
	if len(busiest) < 2 {
		t.Error("the ranks do not follow the seed")
	}
	// r1 and r2 have three links, the root two, and the leaves one.
	rows := testkit.RunFile(t, path, 1, "clients.0.rate_skew={beta: 1, by: degree}").Table(0, "clients.csv")
	requests := map[string]float64{}
	for _, row := range rows {
		requests[row["router"]] = row.Number("requests")
	}
	testkit.Near(t, "the requests of ranks 1 and 2", requests["r1"]+requests["r2"], 3000*1.5/harmonic7, 4*math.Sqrt(750))
	testkit.Near(t, "the requests of rank 3", requests["r0"], 3000/3/harmonic7, 4*math.Sqrt(340))
}

func TestPredictTakesEachSkewedClientAtItsRate(t *testing.T) {
	path := testkit.File(t, "skew.yaml", localityOnATree)
	sets := []string{"routers.capacity=0", "clients.0.per_router=2", "clients.0.rate_skew={beta: 2, by: degree}"}
	testkit.Near(t, "the hops", predictions(t, path, sets...)[0].MeanHops, testkit.RunFile(t, path, 1, sets...).Runs[0].MeanHops, 0.03)
}

func TestLocalityIsCountedExactlyOnAnyLayout(t *testing.T) {
	path := testkit.File(t, "shots.yaml", localityOnATree)
	for _, files := range []string{"null", "3"} {
		sets := []string{shotNoiseSet, "clients.0.rate_skew=0.8", "metrics.request_log=true", "producers.0.files=" + files}
		first := testkit.RunFile(t, path, 1, sets...)
		testkit.SameResults(t, first.Dir, testkit.RunFile(t, path, 3, sets...).Dir)
		if rows := first.Table(0, "contents.csv"); first.Runs[0].Requests != 3000 || len(rows) != 1 || rows[0]["content"] != "(other)" {
			t.Errorf("%d requests are measured, for %v", first.Runs[0].Requests, rows)
		}
	}
}

func TestLocalityRefusesWhatItCannotMean(t *testing.T) {
	path := testkit.File(t, "shots.yaml", localityOnATree)
	for text, sets := range map[string][]string{
		"lifespan is missing":  {"clients.0.popularity=shot-noise"},
		"write poisson":        {shotNoiseSet, "clients.0.arrivals=constant"},
		"no lasting ranks":     {shotNoiseSet, "clients.0.reshuffle=1s"},
		"at least 20 contents": {shotNoiseSet, "producers.0.contents=3"},
		"a prefix of its own":  {shotNoiseSet, "clients.1={at: r1, rate: 1/s, popularity: {name: shot-noise, lifespan: 2s}}"},
		"would run out":        {shotNoiseSet, "producers.0.contents=1e12"},
		"have no rate to skew": {"clients.0={at: all, arrivals: closed, rate_skew: 1}"},
		"whatever their rates": {"clients.0={at: all, rate: 1/s, trace: t.txt, rate_skew: 1}"},
		"rate_skew cannot be":  {"clients.0.rate_skew=-1"},
	} {
		wantRefusal(t, path, text, sets...)
	}
	if _, err := predict.Run(testkit.Prepare(t, path, shotNoiseSet).First); err == nil || !strings.Contains(err.Error(), "shot noise") {
		t.Errorf("predict gives %v", err)
	}
}
