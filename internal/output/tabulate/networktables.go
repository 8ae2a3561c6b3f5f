package tabulate

import (
	"cmp"
	"slices"

	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/metrics"
)

func (m Measurement) routers(t *table) {
	t.header("router lookups hits cached_items capacity level" + trafficColumns + "aggregated evictions clients producers x y cached_bytes")
	p := m.Plan
	cachedBytes := map[int32]int64{}
	for _, detail := range m.details() {
		cachedBytes[detail.index] = detail.CachedBytes
	}
	counted := map[int32]*metrics.Router{}
	for i := range m.Totals.Routers {
		counted[p.Entities[m.Totals.Routers[i].Entity].Index] = &m.Totals.Routers[i]
	}
	clients, producers := map[int32]int64{}, map[int32]int64{}
	for _, client := range p.Clients {
		clients[client.Router]++
	}
	for _, producer := range p.Producers {
		producers[producer.Router]++
	}
	var idle metrics.Router
	for i, router := range p.Network.Graph.Routers {
		index := int32(i)
		c := cmp.Or(counted[index], &idle)
		t.text(router.Name).ints(c.Lookups, c.Hits, c.CachedItems, int64(p.CapacityBefore(index, m.Totals.Period.End)), int64(p.Levels[index])).
			traffic(&c.Traffic).ints(c.Aggregated, c.Evictions, clients[index], producers[index])
		if router.Placed {
			t.floats(router.X, router.Y)
		} else {
			t.text("", "")
		}
		if p.CountsBytes(index) {
			t.ints(cachedBytes[index]).end()
		} else {
			t.text("").end()
		}
	}
}

// links has a row for each direction of every link of the graph, then for the access links in use.
func (m Measurement) links(t *table) {
	t.header("from to kind interests data bytes drops utilization bandwidth_bps delay_ms nacks")
	p := m.Plan
	row := func(from, to, kind string, link int32, c *metrics.Port) {
		settings := p.LinkSettings(link)
		t.text(from, to, kind).ints(c.Interests, c.Data).text(c.Bytes.String()).ints(c.Drops).floats(m.utilization(c.Busy)).
			ints(settings.Bandwidth).floats(millis(settings.Delay)).ints(c.Nacks).end()
	}
	type direction struct{ link, from int32 }
	counted := map[direction]*metrics.Port{}
	var access []*metrics.Port
	for i := range m.Totals.SettledPorts() {
		c := &m.Totals.Ports[i]
		if sender := &p.Entities[c.Entity]; sender.Ports[c.Face].Link == plan.AccessLink {
			access = append(access, c)
		} else {
			counted[direction{sender.Ports[c.Face].Link, sender.Index}] = c
		}
	}
	var idle metrics.Port
	graph := p.Network.Graph
	for i, link := range graph.Links {
		a, b, index := graph.Routers[link.A].Name, graph.Routers[link.B].Name, int32(i)
		row(a, b, "network", index, cmp.Or(counted[direction{index, link.A}], &idle))
		row(b, a, "network", index, cmp.Or(counted[direction{index, link.B}], &idle))
	}
	slices.SortFunc(access, func(a, b *metrics.Port) int { return int(cmp.Or(a.Entity-b.Entity, a.Face-b.Face)) })
	for _, c := range access {
		row(p.Name(c.Entity), p.Name(p.Entities[c.Entity].Ports[c.Face].Peer), "access", plan.AccessLink, c)
	}
}

func (m Measurement) clients(t *table) {
	t.header("client router group prefix" + outcomeColumns + "retransmissions")
	p := m.Plan
	counted := make([]*metrics.Client, len(p.Clients))
	for i := range m.Totals.Clients {
		counted[p.Entities[m.Totals.Clients[i].Entity].Index] = &m.Totals.Clients[i]
	}
	for index, c := range counted {
		client := p.Clients[index]
		t.text(p.Name(c.Entity), p.Network.Graph.Routers[client.Router].Name).ints(int64(client.Group)).text(client.Spec.Prefix).
			outcomes(&c.Outcomes).ints(c.Retransmissions).end()
	}
}
