package plan

import "sync"

// facts is the caching.Network of a run. Most policies ask for none of it, so each part waits for its
// first use.
type facts struct {
	routers     int
	graph       graphFacts
	diameter    func() int
	betweenness func() []float64
}

func newFacts(p *Plan) *facts {
	graph := p.Network.Graph
	return &facts{
		graph:    graphFacts{network: p.Network},
		routers:  len(graph.Routers),
		diameter: sync.OnceValue(graph.Diameter),
		betweenness: sync.OnceValue(func() []float64 {
			attached := make([]int32, len(graph.Routers))
			for _, client := range p.Clients {
				attached[client.Router]++
			}
			for _, producer := range p.Producers {
				attached[producer.Router]++
			}
			return p.Network.Adjacency.Betweenness(attached)
		}),
	}
}

func (f *facts) Routers() int                   { return f.routers }
func (f *facts) Diameter() int                  { return f.diameter() }
func (f *facts) Betweenness(router int) float64 { return f.betweenness()[router] }
