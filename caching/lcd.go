package caching

func init() {
	RegisterPlacement(Info{
		Name:    "lcd",
		Summary: "leave a copy down: keep at the first caching router below the server",
		Source:  "Laoutaris, Syntila and Stavrakakis, Meta algorithms for hierarchical Web caches, 2004",
	}, func(*Router, Args) Placement { return lcd{} })
}

type lcd struct{}

func (lcd) Keep(data *Packet) bool { return data.Rank == 1 }
