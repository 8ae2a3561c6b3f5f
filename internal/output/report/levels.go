package report

import (
	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{60, "By level", levels}) }

func levels(s *study, out *part) error {
	hits, served, held := curves{}, curves{}, curves{}
	err := s.eachShown(func(p *point) error {
		found, share, items := fractions{}, fractions{}, fractions{}
		var requests float64
		for _, r := range p.runs {
			requests += float64(r.Requests)
		}
		err := p.scan("levels.csv", "level hits lookups cached_items routers", func(row *results.Row) {
			if row.Text(0) != "producer" {
				found.add(row.Number(0), row.Number(1), row.Number(2))
				items.add(row.Number(0), row.Number(3), row.Number(4))
			}
		})
		for level, lookups := range found {
			share.add(level, lookups.part, requests)
		}
		hits[p], served[p], held[p] = found.curve(100, 60), share.curve(100, 60), items.curve(1, 60)
		return err
	})
	if err != nil {
		return err
	}
	form := asLines
	if span := held.span(xOf, false); span != nil && span[0] == span[1] {
		form = asBars
	}
	level := figure.Axis{Label: "Level (links from the nearest client)", Whole: true}
	s.plotAs(out, "hit-rate-by-level", "Share of store look-ups that hit, at the routers of each level."+s.seedsNote(),
		figure.Lines{X: level, Y: figure.Axis{Label: "Look-ups that hit (%)", Zero: true}}, hits, form)
	s.plotAs(out, "hits-by-level", "Hits at each level, as a share of the clients' requests."+s.seedsNote(),
		figure.Lines{X: level, Y: figure.Axis{Label: "Hits (% of requests)", Zero: true}}, served, form)
	s.plotAs(out, "cached-by-level", "Data held at the end by a router that lies on a route."+s.seedsNote(),
		figure.Lines{X: level, Y: figure.Axis{Label: "Packets per router", Zero: true}}, held, form)
	return nil
}
