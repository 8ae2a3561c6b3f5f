package ndnemu

import (
	"embed"

	"github.com/ndnemu/ndnemu/internal/version"
)

// source is the code that decides results. Every program imports this package, and only this one can embed the
// others' files. The patterns leave out the lock and backup files of editors.
//
//go:embed actors/[a-z]*.go caching/[a-z]*.go forwarding/[a-z]*.go topologies/[a-z]*.go
//go:embed internal/base/*/[a-z]*.go internal/engine/[a-z]*.go internal/input/*/[a-z]*.go internal/model/*/[a-z]*.go
//go:embed internal/real/*/[a-z]*.go internal/output/metrics/[a-z]*.go internal/output/steps/[a-z]*.go internal/output/tabulate/[a-z]*.go internal/output/results/[a-z]*.go
//go:embed internal/cluster/[a-z]*.go internal/cluster/*/[a-z]*.go internal/study/[a-z]*.go
var source embed.FS

func init() { version.SetSource(source) }
