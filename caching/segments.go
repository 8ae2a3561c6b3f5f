package caching

// SegmentRule cuts files into segments and deals those out along a path, as CCndn does (Rezazad's thesis on
// CCndnS, 2014, section 3.1.1). The placements and their analytical model share it.
type SegmentRule struct {
	Segments int // S
	Spread   int // H, at least 2; 0 is the whole path
}

// Size is the chunks in a segment of a file: equation 3.1.
func (r SegmentRule) Size(chunks int) int { return (max(1, chunks)-1)/r.Segments + 1 }

// PerRouter is m, the segments that each router keeps on a path of some caching routers.
func (r SegmentRule) PerRouter(routers int) int {
	if r.Spread != 0 {
		routers = min(routers, r.Spread-1)
	}
	return (r.Segments-1)/max(1, routers) + 1
}

// Home is the caching router that keeps a chunk, counted from 1 at the client.
func (r SegmentRule) Home(chunk, chunks, routers int) int {
	return chunk/r.Size(chunks)/r.PerRouter(routers) + 1
}
