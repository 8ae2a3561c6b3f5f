package reproduce

import (
	"fmt"
	"math"

	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

// Verdict is what the data says of a claim.
type Verdict string

// The verdicts.
const (
	Holds    Verdict = "holds"
	Fails    Verdict = "does not hold"
	TooClose Verdict = "too close to call"
)

// tolerance is how far from a published figure, relative to it, still counts as agreeing. It is one
// value for all figures, so that none is judged by a bound chosen for it.
const tolerance = 0.2

// Claim is a statement of a source, with the measurements that judge it.
type Claim struct {
	Source    string    `json:"source"`
	Statement string    `json:"claim"`
	Findings  []Finding `json:"findings"`
	Verdict   Verdict   `json:"verdict"`
}

// Finding is one measurement, Mean ± Margin at 95% confidence.
type Finding struct {
	What    string  `json:"what"` // the unit, and what it is compared with
	Mean    float64 `json:"mean"`
	Margin  float64 `json:"margin"`
	Verdict Verdict `json:"verdict"`
}

func (f Finding) String() string {
	decimals := 1
	if f.Margin > 0 && f.Margin < 0.1 {
		decimals = 2
	}
	return fmt.Sprintf("%.*f ± %.*f %s", decimals, f.Mean, decimals, f.Margin, f.What)
}

// judge gives a claim that needs all of its findings to hold.
func judge(statement string, findings ...Finding) Claim {
	claim := Claim{Statement: statement, Findings: findings, Verdict: Holds}
	for _, finding := range findings {
		if finding.Verdict == Fails || claim.Verdict == Holds {
			claim.Verdict = finding.Verdict
		}
	}
	return claim
}

// between holds if the whole confidence interval lies strictly between the bounds, and fails if none does.
func between(estimate metrics.Estimate, low, high float64, what string) Finding {
	finding := Finding{What: what, Mean: estimate.Mean, Margin: estimate.Margin, Verdict: TooClose}
	switch least, most := estimate.Mean-estimate.Margin, estimate.Mean+estimate.Margin; {
	case estimate.Count < 2:
	case least > low && most < high:
		finding.Verdict = Holds
	case most <= low || least >= high:
		finding.Verdict = Fails
	}
	return finding
}

func above(values []float64, bound float64, what string) Finding {
	return between(metrics.Mean(values), bound, math.Inf(1), what)
}

func below(values []float64, bound float64, what string) Finding {
	return between(metrics.Mean(values), math.Inf(-1), bound, what)
}

func near(values []float64, published float64, what string) Finding {
	return between(metrics.Mean(values), published*(1-tolerance), published*(1+tolerance), what)
}

// paired combines the values of two settings seed by seed. Runs of one seed share their layout and
// requests, so this removes most of the noise.
func paired(a, b []float64, combine func(a, b float64) float64) []float64 {
	values := make([]float64, len(a))
	for i := range a {
		values[i] = combine(a[i], b[i])
	}
	return values
}

func difference(a, b []float64) []float64 {
	return paired(a, b, func(a, b float64) float64 { return a - b })
}

// change is how many percent a is above b.
func change(a, b []float64) []float64 {
	return paired(a, b, func(a, b float64) float64 { return 100 * (a - b) / b })
}
