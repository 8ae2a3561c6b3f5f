package scenario

import "time"

// Trace is a file of requests to replay. Columns are header names or numbers from 1.
type Trace struct {
	File         string        `yaml:"file,short,path" example:"requests.txt"`
	Format       string        `yaml:"format" default:"auto" oneof:"auto lines csv tsv webcachesim oracleGeneral"`
	Header       string        `yaml:"header" default:"auto" oneof:"auto true false"`
	NameColumn   string        `yaml:"name_column,omitempty"`
	TimeColumn   string        `yaml:"time_column,omitempty"`
	ClientColumn string        `yaml:"client_column,omitempty"`
	TimeUnit     time.Duration `yaml:"time_unit" default:"1s" min:"1ns" max:"1d"`
}
