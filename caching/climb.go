package caching

func init() {
	RegisterEviction(Info{
		Name:    "climb",
		Summary: "a hit moves Data up one place; a newcomer replaces the last",
		Source:  "CLIMB, as in Icarus (Saino, Psaras and Pavlou, 2014)",
	}, func(*Router, Args) Eviction { return &climb{} })
}

type climb struct{ fifo }

func (c *climb) Inserted(slot Slot, _ Name) { c.order.pushBack(slot) }

func (c *climb) Hit(slot Slot) {
	if above := c.order.before(slot); above != listEnd {
		c.order.remove(above)
		c.order.insertAfter(slot, above)
	}
}
