package scenario

import (
	"strconv"
	"time"
)

// Trace is a file of requests to replay. Columns are header names or numbers from 1.
type Trace struct {
	File         string `yaml:"file,short,path" example:"requests.txt"`
	Format       string `yaml:"format" default:"auto" oneof:"auto lines csv tsv columns jsonl clf squid movielens twitter wikimedia wikibench arc lirs webcachesim oracleGeneral vscsi"`
	Header       string `yaml:"header" default:"auto" oneof:"auto true false"`
	NameColumn   string `yaml:"name_column,omitempty"`
	TimeColumn   string `yaml:"time_column,omitempty"`
	ClientColumn string `yaml:"client_column,omitempty"`
	SizeColumn   string `yaml:"size_column,omitempty"`
	// TimeUnit is 0 if it is left out. Numbers are then seconds, unless they look like something else.
	TimeUnit time.Duration `yaml:"time_unit,omitempty" min:"1ns" max:"1d"`
	// Spread spaces the requests that share a time over its tick.
	Spread bool `yaml:"spread" default:"true"`
	// Methods, if any, are the only ones to replay.
	Methods       []string `yaml:"methods,omitempty,single"`
	SkipMalformed bool     `yaml:"skip_malformed,omitempty"`
}

// ArrivalsOpen reports whether a client group replays a trace and nothing in the scenario says when, so
// that the trace's format may decide.
func (s *Scenario) ArrivalsOpen(group int) bool {
	written := s.source.get(clientsKey).expand(list, "").get(strconv.Itoa(group))
	return s.Clients[group].Trace != nil && s.Clients[group].Arrivals == Closed && written != nil && written.get("arrivals").is(null)
}
