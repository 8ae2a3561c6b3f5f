package scenario

import "time"

// Memory is the design of a router's memories, with the time of one access to each.
type Memory struct {
	Name  string        `yaml:"name,short" example:"parallel" oneof:"none serial parallel"`
	Index time.Duration `yaml:"index" when:"serial parallel" default:"15ns" max:"1s"`
	Store time.Duration `yaml:"store" when:"serial parallel" default:"55ns" max:"1s"`
	PIT   time.Duration `yaml:"pit" when:"serial parallel" default:"15ns" max:"1s"`
	FIB   time.Duration `yaml:"fib" when:"serial parallel" default:"55ns" max:"1s"`

	FIBCache        bool `yaml:"fib_cache" when:"parallel" default:"true"`
	FIBCacheEntries int  `yaml:"fib_cache_entries" when:"parallel" default:"100" min:"1" max:"1000000000"`
}

// The names of a Memory.
const (
	Instant  = "none"
	Serial   = "serial"
	Parallel = "parallel"
)
