package acceptance

import (
	"errors"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/research/predict"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

// The scenario reader refuses unknown words, so these stand for a kind that was added there and nowhere else.
func TestAnUnknownKindOfClientIsNeverADefault(t *testing.T) {
	const text = "{duration: 1s, topology: {line: 2}, producers: [{prefix: /a, at: r0, contents: 10}], clients: [{at: r1, rate: 1/s}]}"
	for key, change := range map[string]func(*scenario.Client){
		"clients.0.arrivals":   func(c *scenario.Client) { c.Arrivals = "bursts" },
		"clients.0.popularity": func(c *scenario.Client) { c.Popularity.Name = "bursts" },
	} {
		sound := testkit.Prepare(t, testkit.File(t, "s.yaml", text)).First
		change(&sound.Scenario.Clients[0])
		_, err := plan.Compile(sound.Scenario, sound.Inputs)
		if bad, is := errors.AsType[*scenario.KeyError](err); !is || bad.Key != key {
			t.Errorf("with unknown %s the plan gives %v", key, err)
		}
		if _, err := predict.Run(sound); err == nil {
			t.Errorf("with unknown %s there is a prediction", key)
		}
	}
}
