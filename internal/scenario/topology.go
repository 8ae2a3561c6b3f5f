package scenario

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/units"
)

// Topology names one source of the router graph, and the link settings that the source leaves open.
type Topology struct {
	Links       Link `yaml:"links"`
	AccessLinks Link `yaml:"access_links"`
}

// Link holds the settings of a link, alike in both directions.
type Link struct {
	Bandwidth units.Bandwidth `yaml:"bandwidth"`
	Delay     time.Duration   `yaml:"delay"`
	Queue     int             `yaml:"queue"`
	Loss      float64         `yaml:"loss"`
}

// Selector picks routers.
type Selector struct{}
