package reproduce

import (
	"errors"
	"fmt"

	"github.com/ndnemu/ndnemu/internal/output/figure"
)

// mapcSettings are the main example, and then one change each to what the paper leaves open. The
// changes run for 20 s, which is long after the caches have filled.
var mapcSettings = []struct {
	name, example string
	sets          []string
}{
	{"as shipped", "mapc-grid", nil},
	{"no private", "mapc-grid", []string{"duration=20s", "clients.0.private_share=0"}},
	{"half private", "mapc-grid", []string{"duration=20s", "clients.0.private_share=0.5"}},
	{"Zipf 1.0", "mapc-grid", []string{"duration=20s", "clients.0.popularity.alpha=1"}},
	{"sequential", "mapc-grid", []string{"duration=20s", "clients.0.popularity=sequential"}},
	{"congested", "mapc-grid-congested", nil},
}

var mapcModes = []string{"threshold", "random"}

// mapcAdvantages are the paper's three claims. Each compares MAPC with a baseline, seed by seed.
var mapcAdvantages = []struct {
	statement, axis, unit string
	of                    metric
	compare               func(a, b []float64) []float64
	judge                 func(values []float64, bound float64, what string) Finding
}{
	{"caches less", "Cached items against LCE (%)", "%", cachedItems, change, below},
	{"has lower delay", "Mean delay against LCE (%)", "%", meanDelay, change, below},
	{"has a higher hit rate", "Hit rate against LCE (points)", "points", hitPercent, difference, above},
}

func mapc(l *lab) ([]Claim, error) {
	var trials []*trial
	var settings []string
	for _, setting := range mapcSettings {
		t, err := l.run(figure.FileName(setting.name), setting.example, append([]string{"repeats=8"}, setting.sets...)...)
		if err != nil {
			return nil, err
		}
		trials, settings = append(trials, t), append(settings, setting.name)
	}
	// The examples sweep lce, prob, and then MAPC's modes.
	policies := trials[0].choices(0)
	var claims []Claim
	var failures []error
	for i, t := range trials {
		for m, mode := range mapcModes {
			for _, a := range mapcAdvantages {
				own := t.values(a.of, policies[2+m])
				claims = append(claims, judge(fmt.Sprintf("%s: %s mode %s", settings[i], mode, a.statement),
					a.judge(a.compare(own, t.values(a.of, "lce")), 0, a.unit+" on LCE"),
					a.judge(a.compare(own, t.values(a.of, "prob")), 0, a.unit+" on Prob")))
			}
		}
		failures = append(failures, t.err)
	}
	var panels []figure.Panel
	for _, a := range mapcAdvantages {
		panels = append(panels, figure.Bars{
			X: figure.Axis{Names: settings}, Y: figure.Axis{Label: a.axis, Zero: true},
			Series: bars(policies[1:], len(trials), func(policy string, i int) []float64 {
				return a.compare(trials[i].values(a.of, policy), trials[i].values(a.of, "lce"))
			}),
		})
	}
	return claims, errors.Join(append(failures, l.save("against-lce", figure.Layout{Columns: 1, Width: figure.PageWidth, PanelHeight: 150}, panels...))...)
}
