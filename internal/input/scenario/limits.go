package scenario

import (
	"time"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Limits on what a scenario describes. Those on single values are in the tags of their fields.
const (
	// Version is the newest scenario format that this release reads.
	Version = 1
	// MaxTime bounds warm-up plus duration. It is about a thirtieth of what int64 nanoseconds hold,
	// which leaves room for the requests that are still open at the end.
	MaxTime = 3650 * 24 * time.Hour
	// MaxPacket is the largest packet. Its bits times 1e9 fit an int64.
	MaxPacket units.Size = 1 << 30
	// MaxSamples bounds the rows of one time series.
	MaxSamples = 100_000
	// MaxRuns bounds the combinations of a sweep times their repeats.
	MaxRuns = 10_000
)

// Limits on the text, which bound the time and memory of reading it.
const (
	maxFileSize    = 1 << 20
	maxMarks       = 150_000 // YAML's punctuation, which bounds the tokens before there are any
	maxNesting     = 32
	maxKeys        = 1000 // in one mapping
	maxPathLength  = 400  // of all the keys that lead to a value
	maxEmpty       = 1000 // keys and items without a value
	maxValues      = 200_000
	maxStudyValues = 5_000_000
)
