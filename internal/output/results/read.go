package results

import (
	"errors"
	"io/fs"
	"path/filepath"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Stored is a result folder as it was read.
type Stored struct {
	Dir      string
	Runs     []Run
	Timings  []Timing // of those runs that have one
	Missing  int      // runs of the study that are not finished
	Revision int      // 0 if the folder does not say
	// GivenUp has those of the missing runs that could not be made, with the reasons.
	GivenUp []GivenUp
}

// Read opens the summaries of a result folder.
func Read(dir string) (*Stored, error) {
	path := filepath.Join(dir, summaryFile)
	summary, err := readJSON[Summary](path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, badinput.At(dir, 0, "name a folder that `ndnemu run` wrote", "has no %s", summaryFile)
	case err != nil:
		return nil, badinput.At("", 0, "run its scenario.yaml again", "%v", err)
	case summary.Version == 0 && filepath.Base(filepath.Dir(filepath.Clean(dir))) == runsDir:
		return nil, badinput.At(dir, 0, "name the folder "+filepath.Join(dir, "..", "..")+"; explain takes the run with --run", "is the folder of a single run")
	case summary.Version < 1 || summary.Version > Version:
		return nil, badinput.At(path, 0, "use the ndnemu that wrote it, or a later one", "has format version %d, and this program reads up to %d", summary.Version, Version)
	}
	for _, run := range summary.Runs {
		if !filepath.IsLocal(run.ID) || len(run.Labels) != len(run.Params) {
			return nil, badinput.At(path, 0, "run its scenario.yaml again", "run %q is damaged", run.ID)
		}
	}
	// Timings and the manifest are no part of the results, so a folder without them is still whole.
	timings, _ := readJSON[Timings](filepath.Join(dir, timingFile))
	planned, err := readJSON[manifest](filepath.Join(dir, manifestFile))
	stored := &Stored{Dir: dir, Runs: summary.Runs, Timings: timings.Runs, Missing: max(0, planned.Runs-len(summary.Runs))}
	if err == nil {
		stored.Revision = planned.revision()
	}
	stored.GivenUp = readGivenUp(dir, summary.Runs)
	return stored, nil
}

// RunFile is the path of one of a run's files.
func (s *Stored) RunFile(id, name string) string { return filepath.Join(s.Dir, runsDir, id, name) }
