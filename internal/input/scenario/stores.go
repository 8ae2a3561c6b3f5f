package scenario

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// Limits on the areas of a store.
const (
	maxClasses      = 32
	maxReservations = 100
)

// Partition says how traffic classes divide a store.
type Partition struct {
	Name string `yaml:"name,short" default:"shared" oneof:"shared static min-miss fair"`
	// Shares are weights, one for each class. Without them the classes get equal parts.
	Shares []float64 `yaml:"shares,omitempty" when:"static" min:"0" max:"1e12"`
	// Epoch 0 fits the trials into the warm-up.
	Epoch  time.Duration `yaml:"epoch,omitempty" when:"min-miss fair" min:"1us" max:"3650d"`
	Epochs int           `yaml:"epochs" when:"min-miss fair" default:"12" min:"4" max:"100"`
	Drift  float64       `yaml:"drift" when:"min-miss fair" default:"0.1" min:"0" max:"1"`
}

// The names of a Partition.
const (
	Shared  = "shared"
	Static  = "static"
	MinMiss = "min-miss"
	Fair    = "fair"
)

// Reservation sets part of some routers' stores aside for named files.
type Reservation struct {
	Prefix   string   `yaml:"prefix"`
	Files    []uint64 `yaml:"files" example:"[1, 2]" min:"1"`
	At       Selector `yaml:"at" default:"all"`
	Capacity int      `yaml:"capacity" example:"100" min:"0" max:"1000000000"`
	// Extra is added to the capacity of those of the routers that have a cache.
	Extra int `yaml:"extra" min:"0" max:"10000000"`
}

// Classes are the prefixes of the traffic classes: those of routers.classes, else those of the clients
// if some router has a partition, else none.
func (s *Scenario) Classes() []string {
	if s.Routers.Classes != nil || !s.Routers.hasPartition() {
		return s.Routers.Classes
	}
	var classes []string
	for _, client := range s.Clients {
		if !slices.Contains(classes, client.Prefix) {
			classes = append(classes, client.Prefix)
		}
	}
	return classes
}

// ClassOf is the position of the longest of the classes that covers a prefix, or -1.
func ClassOf(classes []string, prefix string) int {
	for ancestor := range Ancestors(prefix) {
		if class := slices.Index(classes, ancestor); class >= 0 {
			return class
		}
	}
	return -1
}

func (r *Routers) hasPartition() bool {
	return r.Partition != nil || slices.ContainsFunc(r.Overrides, func(o Override) bool { return o.Partition != nil })
}

func (s *Scenario) checkClasses(root cursor) error {
	c := root.child("routers")
	for i := range s.Routers.Classes {
		s.Routers.Classes[i] = normalPrefix(s.Routers.Classes[i])
	}
	classes := s.Classes()
	if len(classes) > maxClasses {
		return c.child("classes").errorf("list fewer and shorter prefixes under routers.classes", "%d traffic classes pass the limit of %d", len(classes), maxClasses)
	}
	used := make([]bool, len(classes))
	for i := 0; i < len(s.Clients) && len(classes) > 0; i++ {
		class := ClassOf(classes, s.Clients[i].Prefix)
		if class < 0 {
			return c.child("classes").errorf("add that prefix, or / for all other traffic", "no class covers %s", quote(s.Clients[i].Prefix))
		}
		used[class] = true
	}
	if idle := slices.Index(used, false); idle >= 0 {
		return c.child("classes").item(idle).errorf("list each class once, as a prefix that some client asks under", "no traffic falls in the class %s", quote(classes[idle]))
	}
	for i, override := range s.Routers.Overrides {
		if err := override.Partition.checkShares(c.child("overrides").item(i), len(classes)); err != nil {
			return err
		}
	}
	return s.Routers.Partition.checkShares(c, len(classes))
}

func (p *Partition) checkShares(parent cursor, classes int) error {
	if p == nil || p.Shares == nil || len(p.Shares) == classes && slices.Max(p.Shares) > 0 {
		return nil
	}
	return parent.child("partition").child("shares").refuse(fmt.Sprintf("write %d numbers, one for each class and not all 0", classes))
}

func (s *Scenario) checkReservations(root cursor) error {
	list := root.child("routers").child("reservations")
	if len(s.Routers.Reservations) > maxReservations {
		return list.errorf("list several files in one", "there are more than the limit of %d", maxReservations)
	}
	asked := map[string]bool{}
	for _, client := range s.Clients {
		asked[client.Prefix] = asked[client.Prefix] || client.Trace == nil
	}
	for i := range s.Routers.Reservations {
		r, c := &s.Routers.Reservations[i], list.item(i)
		if r.Prefix == "" {
			if r.Prefix = s.Clients[0].Prefix; len(asked) > 1 {
				return c.missing("prefix", r.Prefix, ", and clients ask under several")
			}
		}
		if err := normalisePrefix(c, &r.Prefix); err != nil {
			return err
		}
		if !asked[r.Prefix] {
			remedy := "name the prefix of a client that replays no trace"
			numbered := slices.DeleteFunc(slices.Sorted(maps.Keys(asked)), func(prefix string) bool { return !asked[prefix] })
			if len(numbered) > 0 {
				remedy += ": " + NameRemedy(r.Prefix, slices.Values(numbered))
			}
			return c.child("prefix").errorf(remedy, "no client asks for numbered files under %s", quote(r.Prefix))
		}
		if err := checkFileNumbers(c, r.Files, s.ProducerFor(r.Prefix).Contents, map[uint64]bool{}); err != nil {
			return err
		}
	}
	return nil
}
