package results

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/ndnemu/ndnemu/internal/version"
)

// Origin is what a folder says of how one of its runs was made. What it does not say is empty.
type Origin struct {
	Fingerprint string
	Build       version.Identity
	// Realtime says that the run went by the wall clock, as a served one does too.
	Realtime bool
}

// Origin is that of the run with an ID.
func (s *Stored) Origin(id string) Origin {
	planned, _ := readJSON[manifest](filepath.Join(s.Dir, manifestFile))
	origin := Origin{Fingerprint: planned.RunFingerprints[id], Build: version.Identity{Version: planned.Program, Executable: planned.Build}}
	for _, timing := range s.Timings {
		if timing.ID == id {
			origin.Build, origin.Realtime = cmp.Or(timing.Controller, origin.Build), timing.Realtime != nil
		}
	}
	return origin
}

// ScenarioFile is the path of the scenario that repeats the runs.
func (s *Stored) ScenarioFile() string { return filepath.Join(s.Dir, scenarioFile) }

// RunFile is the path of one of a finished run's files.
func (f *Folder) RunFile(id, name string) string { return f.path(runsDir, id, name) }

// Finished gives the summary of a run, if the folder has it.
func (f *Folder) Finished(id string) (summary Run, finished bool) {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	summary, finished = f.finished[id]
	return summary, finished
}

// naming are the fields of a summary that are no results.
var naming = []string{"id", "params", "labels", "full_labels", "point"}

// Differences names the results of a stored run that a repeat of it did not give again, with both values if they
// are short. Fields that the stored run lacks were added since, and do not count.
func (r Run) Differences(repeat Run) (differences []string, err error) {
	var fields [2]Params
	for i, run := range []Run{r, repeat} {
		text, err := json.Marshal(run)
		if err == nil {
			err = json.Unmarshal(text, &fields[i])
		}
		if err != nil {
			return nil, err
		}
	}
	for _, stored := range fields[0] {
		again := json.RawMessage("none")
		if at := slices.IndexFunc(fields[1], func(p Param) bool { return p.Key == stored.Key }); at >= 0 {
			again = fields[1][at].Value
		}
		const longest = 24
		switch {
		case slices.Contains(naming, stored.Key) || bytes.Equal(stored.Value, again):
		case max(len(stored.Value), len(again)) > longest:
			differences = append(differences, stored.Key)
		default:
			differences = append(differences, fmt.Sprintf("%s (%s stored, %s now)", stored.Key, stored.Value, again))
		}
	}
	return differences, nil
}
