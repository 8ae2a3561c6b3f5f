package caching

func init() {
	RegisterPlacement(Info{
		Name:    "none",
		Summary: "keep nothing",
	}, func(*Router, Args) Placement { return none{} })
}

type none struct{}

func (none) Keep(*Packet) bool { return false }
