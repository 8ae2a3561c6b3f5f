package caching

func init() {
	RegisterPlacement(Info{
		Name:    "mcd",
		Summary: "move the copy down: as lcd, and a serving cache drops its own unless no cache lies below",
		Source:  "Laoutaris, Syntila and Stavrakakis, Meta algorithms for hierarchical Web caches, 2004",
	}, func(*Router, Args) Placement { return mcd{} })
}

type mcd struct{ lcd }

func (mcd) OnHit(_ Slot, data *Packet) HitAction {
	if data.Below > 0 {
		return ServeAndDrop
	}
	return Serve
}
