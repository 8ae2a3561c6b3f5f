package workload

import (
	"fmt"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/input/trace"
)

// arrivalKind is one value of a client's key arrivals.
type arrivalKind struct {
	// next gives the time of the next request.
	next func(a *arrivals, now time.Duration) time.Duration
	// rate is about how many Interests a second the client sends. Shards are balanced by it.
	rate func(Demand) float64
}

var arrivalKinds = map[scenario.Arrivals]arrivalKind{
	scenario.Poisson:    {(*arrivals).poisson, Demand.statedRate},
	scenario.Constant:   {(*arrivals).constant, Demand.statedRate},
	scenario.Closed:     {(*arrivals).atOnce, Demand.closedRate},
	scenario.Windowed:   {(*arrivals).atOnce, Demand.closedRate},
	scenario.TraceTimes: {nil, Demand.traceRate}, // replay takes each time from the trace
}

// popularityKinds makes the requests of each name of a popularity.
var popularityKinds = map[string]func(c Client, times arrivals, contents catalogue) contentSource{
	scenario.Zipf:       independently(zipfRanks),
	scenario.Uniform:    independently(uniformRanks),
	scenario.Sequential: independently(sequentialRanks),
	scenario.Rounds:     newRounds,
	scenario.ShotNoise:  newShotNoise,
}

// Check refuses a client whose arrivals or popularity this package cannot make, and names the key.
func Check(spec *scenario.Client) (key string, err error) {
	if _, known := arrivalKinds[spec.Arrivals]; !known {
		return "arrivals", fmt.Errorf("has arrivals of the unknown kind %q", spec.Arrivals)
	}
	if spec.Trace == nil && popularityKinds[spec.Popularity.Name] == nil {
		return "popularity", fmt.Errorf("has a popularity of the unknown kind %q", spec.Popularity.Name)
	}
	return "", nil
}

// Demand is what a client's load is estimated from. Its Spec must have passed Check.
type Demand struct {
	Spec      *scenario.Client
	Contents  uint64
	Files     *Files
	Trace     *trace.Spool  // of its group, if Spec has a trace
	RoundTrip time.Duration // to its producer
	Capacity  float64       // Data a second that the slowest link on the way carries; 0 if none has a limit
	Length    time.Duration // of the run; 0 if that is not given as a time
}

// Rate is about how many Interests a second the client sends if no cache hits.
func (d Demand) Rate() float64 { return arrivalKinds[d.Spec.Arrivals].rate(d) }

func (d Demand) statedRate() float64 {
	chunks := d.Files.UsualChunks()
	if d.Length != 0 {
		// Of a long download, only so many chunks are asked for within the run.
		chunks = min(chunks, 1+float64(d.closedRate()*d.Length.Seconds()/2))
	}
	return float64(d.Spec.Rate) * RequestsPerArrival(d.Spec, d.Contents) * chunks
}

// closedRate is that of a client or a download that asks as fast as its answers let it.
func (d Demand) closedRate() float64 {
	if d.Spec.ChunkRate != 0 {
		return float64(d.Spec.ChunkRate)
	}
	rate := 1 / max(d.RoundTrip, time.Microsecond).Seconds()
	if d.Spec.Window == nil {
		return rate
	}
	inFlight := float64(d.Spec.Window.Largest())
	if d.Spec.Arrivals != scenario.Windowed {
		inFlight = min(inFlight, d.Files.UsualChunks())
	}
	if d.Capacity != 0 {
		return min(rate*inFlight, max(rate, d.Capacity))
	}
	return rate * inFlight
}

func (d Demand) traceRate() float64 {
	return float64(d.Trace.Requests()) / float64(d.Trace.Clients()) / max(d.Trace.Span(), time.Second).Seconds()
}

// AnswerTime is about how long the client waits for one content or file if no cache hits, and at most
// scenario.MaxTime.
func (d Demand) AnswerTime() time.Duration {
	seconds := d.RoundTrip.Seconds() + (d.Files.UsualChunks()-1)/d.closedRate()
	return time.Duration(min(seconds, scenario.MaxTime.Seconds()) * float64(time.Second))
}
