package caching

func init() {
	RegisterEviction(Info{
		Name:    "clock",
		Summary: "FIFO in which Data that was hit gets a second round",
		Source:  "Corbató, A Paging Experiment with the Multics System, 1968",
	}, func(*Router, Args) Eviction { return &clock{} })
}

type clock struct {
	fifo
	wasHit slotSet
}

func (c *clock) Admit(newcomer Name, full bool) Slot {
	for full && c.wasHit.has(c.order.back()) {
		spared := c.order.back()
		c.Removed(spared)
		c.order.pushFront(spared)
	}
	return c.fifo.Admit(newcomer, full)
}

func (c *clock) Hit(slot Slot) { c.wasHit.add(slot) }

func (c *clock) Removed(slot Slot) {
	c.wasHit.remove(slot)
	c.order.remove(slot)
}
