package caching

// election lets the routers that an Interest passes choose one of themselves to keep the Data. It names
// the router, not its rank, so a branch that a PIT merged gets no second copy.
type election struct {
	keeper Tag
	self   int // never 0, which is nobody
	// former is the keeper of the Interest in hand before this router stood.
	former int
}

func newElection(router *Router, args Args) election {
	return election{keeper: args.Tag("keeper"), self: router.Index + 1}
}

func (e *election) stand(interest *Packet, wins bool) {
	e.former = e.keeper.Int(interest)
	if wins {
		e.keeper.SetInt(interest, e.self)
	}
}

// OnHit withdraws the router, since a server is not below itself.
func (e *election) OnHit(_ Slot, data *Packet) HitAction {
	e.keeper.SetInt(data, e.former)
	return Serve
}

func (e *election) Keep(data *Packet) bool { return e.keeper.Int(data) == e.self }
