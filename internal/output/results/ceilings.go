package results

// Ceilings are hit ratios to set beside a run's own, worked out from its requests. One that could not be had
// is nil, and LeftOut says why.
type Ceilings struct {
	// Endless is that of caches which never evict, and whose contents serve all clients.
	Endless *float64 `json:"endless_hit_ratio,omitempty"`
	// Static is that of all the run's capacity, filled beforehand with one copy each of the most requested contents.
	Static  *float64 `json:"static_hit_ratio,omitempty"`
	LeftOut string   `json:"left_out,omitempty"`
}
