package testkit

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// OneOf picks a choice at random.
func OneOf(random *rand.Rand, choices ...string) string { return choices[random.IntN(len(choices))] }

// RandomEvents is a value for the key events with some of every kind, within 400 ms. It is for a scenario in which
// the first group of producers is called origin, and clients ask under /a for at least ten contents.
func RandomEvents(random *rand.Rand) string {
	pick := func(choices ...string) string { return OneOf(random, choices...) }
	// This one can shorten a link between shards.
	events := []string{"{at: 200ms, link: {share: 0.5}, set: {delay: " + pick("100us", "500us") + "}}"}
	for range 3 + random.IntN(6) {
		at := random.IntN(400)
		events = append(events, fmt.Sprintf("{at: %dms, %s}", at, pick(
			fmt.Sprintf("%s: {random: 2}, state: down, until: %dms", pick("link", "router"), at+1+random.IntN(200)),
			pick("link", "router")+": {random: 1}, state: "+pick("down", "up"),
			pick("link", "router")+": {random: 3}, fail: {up: 60ms, down: 20ms}, until: 600ms",
			"link: {random: 2}, set: {"+pick("delay: 0s", "delay: 9ms", "bandwidth: 500kbps", "bandwidth: unlimited", "loss: 0.3", "metric: 7", "metric: 0.5", "queue: 1")+"}",
			"router: "+pick("all", "{random: 2}")+", set: {"+pick("capacity: 2", "capacity: 60", "placement: mapc", "placement: lcd, eviction: arc", "eviction: lfu")+"}",
			"router: {random: 2}, set: {capacity: 4}, store: [/a/1, /a/2, /a/10]",
			"move: "+pick("origin", "0")+", to: {random: 2}",
			"move: "+pick("origin", "0")+", to: {random: 3}, every: 80ms, until: 600ms",
		)))
	}
	return "[" + strings.Join(events, ", ") + "]"
}
