package report

import "github.com/ndnemu/ndnemu/internal/figure"

func init() { register(section{60, "By level", levels}) }

func levels(s *study, out *part) error {
	hits, held := curves{}, curves{}
	err := s.eachShown(func(p *point) error {
		found, items := fractions{}, fractions{}
		err := p.scan("levels.csv", "level hits lookups cached_items routers", func(row *row) {
			if row.text(0) != "producer" {
				found.add(row.number(0), row.number(1), row.number(2))
				items.add(row.number(0), row.number(3), row.number(4))
			}
		})
		hits[p], held[p] = found.curve(100, 60), items.curve(1, 60)
		return err
	})
	if err != nil {
		return err
	}
	level := figure.Axis{Label: "Level (links from the nearest client)", Whole: true}
	s.plot(out, "hit-rate-by-level", "Share of store look-ups that hit, at the routers of each level."+s.seedsNote(),
		figure.Lines{X: level, Y: figure.Axis{Label: "Look-ups that hit (%)", Zero: true}}, hits)
	s.plot(out, "cached-by-level", "Data held at the end by a router that lies on a route."+s.seedsNote(),
		figure.Lines{X: level, Y: figure.Axis{Label: "Cached per router (packets)", Zero: true}}, held)
	return nil
}
