package reproduce

import (
	"context"
	"fmt"
	"log/slog"
	"math"
	"time"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
	"github.com/ndnemu/ndnemu/internal/research/discover"
)

// identifiedPercent stands for the slides' "can detect", to which they put no number.
const identifiedPercent = 90

// The slides do not say how long their trains last. On the line a train of 50 takes 41 ms to transmit,
// and on Rocketfuel's slowest links nearly half a second.
const (
	trainOnLine = 100 * time.Millisecond
	trainOnFile = time.Second
)

func fan(l *lab) ([]Claim, error) {
	slog.Info("reproducing", "study", "discovery", "seeds", discover.HeldOutSeeds)
	if l.Topology == "" {
		slog.Info("the slides also use Rocketfuel's AS 7018, which is not shipped; --topology FILE adds it")
	}
	experiment := discover.HeldOut(l.Topology)
	experiment.Probe.Jobs = l.Jobs
	return identifying(l, experiment)
}

// identifying judges the slides' probe, and then ours, which was built to do better under cross traffic.
func identifying(l *lab, experiment discover.Experiment) ([]Claim, error) {
	slides, err := measureTrains(l.ctx, experiment)
	if err != nil {
		return nil, err
	}
	ours, err := experiment.Measure(l.ctx)
	if err != nil {
		return nil, err
	}
	var panels []figure.Panel
	for _, r := range ours[0].Rows {
		panels = append(panels, discover.Fingerprint(r.Mechanism, r.Example))
	}
	claims := append(judgeProbe("the slides' probe", slides), judgeProbe("our probe", ours)...)
	return claims, l.save("fingerprints", figure.Layout{Columns: 4}, panels...)
}

// measureTrains keeps to the slides' conditions, which have cross traffic on the line only.
func measureTrains(ctx context.Context, experiment discover.Experiment) ([]discover.Matrix, error) {
	onLine, onFile := experiment, experiment
	onLine.Probe.Train, onLine.Topology = trainOnLine, ""
	matrices, err := onLine.Measure(ctx)
	if err != nil || experiment.Topology == "" {
		return matrices, err
	}
	onFile.Probe.Train, onFile.Traffic = trainOnFile, []discover.Traffic{discover.Quiet}
	both, err := onFile.Measure(ctx)
	return append(matrices, both[len(both)/2:]...), err // the first half is the line again
}

func judgeProbe(probe string, matrices []discover.Matrix) (claims []Claim) {
	for _, matrix := range matrices {
		total := matrix.Total()
		statement := fmt.Sprintf("%s, %s, from %s: %s finds the mechanism and p (over %d%%)", matrix.Topology, matrix.Traffic, matrix.Signal, probe, identifiedPercent)
		claims = append(claims, judge(statement, between(sharePercent(total.Right, total.Trials()), identifiedPercent, math.Inf(1), "% right")))
	}
	return claims
}

// sharePercent is a share with the longer arm of its Wilson interval, which unlike Student's has a width
// also when every trial went one way.
func sharePercent(successes, trials int) metrics.Estimate {
	const z = 1.96
	n := float64(trials)
	share := float64(successes) / n
	centre := (share + z*z/(2*n)) / (1 + z*z/n)
	arm := z * math.Sqrt(share*(1-share)/n+z*z/(4*n*n)) / (1 + z*z/n)
	return metrics.Estimate{Mean: 100 * share, Margin: 100 * (arm + math.Abs(centre-share)), Count: trials}
}
