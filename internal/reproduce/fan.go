package reproduce

import (
	"fmt"
	"log/slog"
	"math"

	"github.com/ndnemu/ndnemu/internal/discover"
	"github.com/ndnemu/ndnemu/internal/figure"
	"github.com/ndnemu/ndnemu/internal/stats"
)

// identifiedPercent stands for the slides' "can detect", to which they put no number.
const identifiedPercent = 90

func fan(l *lab) ([]Claim, error) {
	slog.Info("reproducing", "study", "discovery", "seeds", discover.HeldOutSeeds)
	if l.Topology == "" {
		slog.Info("the slides also use Rocketfuel's AS 7018, which is not shipped; --topology FILE adds it")
	}
	matrices, err := discover.HeldOut(l.Topology).Measure(l.ctx)
	if err != nil {
		return nil, err
	}
	var claims []Claim
	for _, matrix := range matrices {
		total := matrix.Total()
		claims = append(claims, judge(fmt.Sprintf("%s, %s, from %s: the mechanism and p are found (over %d%%)", matrix.Topology, matrix.Traffic, matrix.Signal, identifiedPercent),
			between(sharePercent(total.Right, total.Trials()), identifiedPercent, math.Inf(1), "% right")))
	}
	var panels []figure.Panel
	for _, r := range matrices[0].Rows {
		panels = append(panels, discover.Fingerprint(r.Mechanism, r.Example))
	}
	return claims, l.save("fingerprints", figure.Layout{Columns: 4}, panels...)
}

// sharePercent is a share with the longer arm of its Wilson interval, which unlike Student's has a width
// also when every trial went one way.
func sharePercent(successes, trials int) stats.Estimate {
	const z = 1.96
	n := float64(trials)
	share := float64(successes) / n
	centre := (share + z*z/(2*n)) / (1 + z*z/n)
	arm := z * math.Sqrt(share*(1-share)/n+z*z/(4*n*n)) / (1 + z*z/n)
	return stats.Estimate{Mean: 100 * share, Margin: 100 * (arm + math.Abs(centre-share)), Count: trials}
}
