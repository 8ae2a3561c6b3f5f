package advice

import (
	"fmt"
	"math"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// unboundedWindows notes the windows that adapt, where the links leave them nothing to adapt to.
func (n *notes) unboundedWindows() {
	noted := map[int]bool{}
	for i := range n.Clients {
		client := &n.Clients[i]
		window := client.Spec.Window
		if client.Spec.Arrivals != scenario.Windowed || window.Name == scenario.FixedWindow || noted[client.Group] {
			continue
		}
		if noted[client.Group] = math.Round(client.Rate*client.RoundTrip.Seconds()) >= float64(window.Max); noted[client.Group] {
			n.add(fmt.Sprintf("clients.%d.window", client.Group), "no link on the way is slow enough to hold it back, so without losses it grows to its max of %d, "+
				"about %.0f requests a second; give the links a bandwidth", window.Max, client.Rate)
		}
	}
}
