package tabulate

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/network"
	"github.com/ndnemu/ndnemu/internal/model/plan"
)

// events has a row for each link, router, client and producer of each event, those that were drawn included.
func (m Measurement) events(t *table) {
	t.header("time_s event kind subject other change")
	graph := m.Plan.Network.Graph
	for _, e := range m.Plan.Network.Events {
		change := describeChange(&e)
		row := func(kind, subject, other string) {
			t.text(decimal(e.At, time.Second)).ints(int64(e.Item)).text(kind, subject, other, change).end()
		}
		for _, link := range e.Links {
			row("link", graph.Routers[graph.Links[link].A].Name, graph.Routers[graph.Links[link].B].Name)
		}
		for _, router := range e.Routers {
			switch name := graph.Routers[router].Name; {
			case e.Mover == nil:
				row("router", name, "")
			case e.Mover.Producer:
				row("producer", plan.EndpointName(plan.ProducerKind, e.Mover.Index), name)
			default:
				row("client", plan.EndpointName(plan.ClientKind, e.Mover.Index), name)
			}
		}
	}
}

func describeChange(e *network.Event) string {
	var parts []string
	if e.State != "" {
		parts = append(parts, e.State)
	}
	if e.Set != nil {
		parts = append(parts, "set "+e.Set.String())
	}
	if slices.Equal(e.Drop, []string{string(scenario.All)}) {
		parts = append(parts, "drop all")
	} else if e.Drop != nil {
		parts = append(parts, fmt.Sprintf("drop %d", len(e.Drop)))
	}
	if e.Store != nil {
		parts = append(parts, fmt.Sprintf("store %d", len(e.Store)))
	}
	return cmp.Or(strings.Join(parts, "; "), "move")
}
