package caching

func init() {
	RegisterPlacement(Info{
		Name:    "mpc",
		Summary: "keep only content that was asked for often here, and suggest it to the neighbours",
		Source:  "Bernardini, Silverston and Festor, MPC: Popularity-Based Caching Strategy for Content Centric Networks, 2013",
		Params: []Param{
			{Name: "threshold", Default: "5", Min: 1, Integer: true, Doc: "Interests that make a content popular"},
			{Name: "reset", Default: "0", Integer: true, Doc: "a content's count once it has been suggested"},
			{Name: "table", Default: "100000", Min: 1, Integer: true, Doc: "names that are counted; the oldest makes room"},
		},
		UsesHost: true,
		Counters: []string{"suggestions"},
	}, func(router *Router, args Args) Placement {
		m := &mostPopular{host: router.Host, threshold: args.Int("threshold"), reset: args.Int("reset"), table: args.Int("table"), counts: map[Name]int{}}
		m.host.Listen(func(from Face, suggestion Message) { m.host.FetchFrom(from, suggestion.Name) })
		return m
	})
}

type mostPopular struct {
	host                    Host
	threshold, reset, table int
	counts                  map[Name]int
	names                   []Name // those of counts, in a ring
	oldest                  int
}

func (m *mostPopular) OnInterest(interest *Packet) {
	name := interest.Name
	// If fetches counted, one suggestion could bring about the next.
	if m.host.Arrival().Fetch || name.Private() {
		return
	}
	switch _, counted := m.counts[name]; {
	case counted:
	case len(m.names) < m.table:
		m.names = append(m.names, name)
	default:
		delete(m.counts, m.names[m.oldest])
		m.names[m.oldest], m.oldest = name, (m.oldest+1)%m.table
	}
	m.counts[name]++
}

func (m *mostPopular) Keep(data *Packet) bool { return m.counts[data.Name] >= m.threshold }

func (m *mostPopular) OnStore(_ Slot, data *Packet) { m.suggest(data.Name) }

func (m *mostPopular) OnHit(_ Slot, data *Packet) HitAction {
	m.suggest(data.Name)
	return Serve
}

// suggest is called for content that the store holds.
func (m *mostPopular) suggest(name Name) {
	if m.counts[name] < m.threshold {
		return
	}
	m.counts[name] = min(m.reset, m.threshold-1)
	for _, neighbour := range m.host.Neighbours() {
		m.host.Send(neighbour.Face, Message{Name: name})
		m.host.Count("suggestions", 1)
	}
}
