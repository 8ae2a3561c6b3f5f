package reproduce

import (
	"errors"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// popularContents is how many of the hundred the paper calls the most popular.
const popularContents = 30

func rodrigues(l *lab) ([]Claim, error) {
	var claims []Claim
	for _, topology := range []string{"cascade", "tree"} {
		t, err := l.run(topology, "rodrigues-"+topology, "repeats=8")
		if err != nil {
			return nil, err
		}
		edgeHits := func(eviction string) []float64 { return t.values(t.popularHitPercent("1"), eviction) }
		forwarded := t.total("levels.csv", "level", "1", "interests_out")
		filter := func(eviction string) []float64 {
			return difference(edgeHits(eviction), t.values(t.popularHitPercent("2"), eviction))
		}
		claims = append(claims,
			judge(topology+": at the edge, popular contents hit most with LRU, then random, then MRU",
				above(difference(edgeHits("lru"), edgeHits("random")), 0, "points, LRU on random"),
				above(difference(edgeHits("random"), edgeHits("mru")), 0, "points, random on MRU")),
			judge(topology+": that order carries over to the whole network's hit rate",
				above(difference(t.values(hitPercent, "lru"), t.values(hitPercent, "random")), 0, "points, LRU on random"),
				above(difference(t.values(hitPercent, "random"), t.values(hitPercent, "mru")), 0, "points, random on MRU")),
			judge(topology+": MRU sends more Interests up from the edge than LRU", above(change(t.values(forwarded, "mru"), t.values(forwarded, "lru")), 0, "%")),
			judge(topology+": with LRU the edge filters popular contents, so the next level hits them less", above(filter("lru"), 0, "points")),
			judge(topology+": random eviction weakens that filter", below(difference(filter("random"), filter("lru")), 0, "points")))
		if err := errors.Join(drawRodrigues(l, t, topology), t.err); err != nil {
			return nil, err
		}
	}
	return claims, nil
}

func (t *trial) popularHitPercent(level string) metric {
	return func(run *results.Run) float64 {
		var hits, lookups float64
		for _, r := range t.table(run, "content_levels.csv", "level", level, "rank hits lookups") {
			if r["rank"] <= popularContents {
				hits, lookups = hits+r["hits"], lookups+r["lookups"]
			}
		}
		return 100 * hits / lookups
	}
}

// drawRodrigues draws the paper's Figures 8 to 13, from the first seed as it does from one run.
func drawRodrigues(l *lab, t *trial, topology string) error {
	var panels []figure.Panel
	for _, measure := range [][2]string{{"hit_ratio", "Hit ratio"}, {"arrival_share", "Share of requests arriving"}, {"time_in_cache", "Share of time in cache"}} {
		for _, repeats := range results.Points(t.Runs) {
			panel := figure.Lines{Title: repeats[0].Eviction, X: figure.Axis{Label: "Content, by popularity"}, Y: figure.Axis{Label: measure[1], Include: []float64{0, 1}}}
			for style, level := range []string{"1", "2", "3"} {
				series := figure.Series{Name: "level " + level, Style: figure.Style(style)}
				for _, r := range t.table(&repeats[0], "content_levels.csv", "level", level, "rank "+measure[0]) {
					series.Points = append(series.Points, figure.Point{X: r["rank"], Y: r[measure[0]]})
				}
				panel.Series = append(panel.Series, series)
			}
			panels = append(panels, panel)
		}
	}
	return l.save(topology+"-by-content-and-level", figure.Layout{Columns: 3}, panels...)
}
