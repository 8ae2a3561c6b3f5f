package caching

func init() {
	RegisterPlacement(Info{
		Name:    "lce",
		Summary: "leave a copy everywhere: keep at every router below the server",
		Source:  "Laoutaris, Syntila and Stavrakakis, Meta algorithms for hierarchical Web caches, 2004",
	}, func(*Router, Args) Placement { return lce{} })
}

type lce struct{}

func (lce) Keep(*Packet) bool { return true }
