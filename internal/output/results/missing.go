package results

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/wholefile"
)

const missingFile = "missing.json"

// GivenUp is a run that could not be made.
type GivenUp struct {
	ID     string   `json:"id"`
	Seed   uint64   `json:"seed"`
	Params Params   `json:"params"`
	Labels []string `json:"labels"`
	Reason string   `json:"reason"`
}

// Title names the run with its swept values and its seed.
func (g GivenUp) Title() string {
	var parts []string
	for i, param := range g.Params[:min(len(g.Params), len(g.Labels))] {
		parts = append(parts, param.Key+"="+g.Labels[i])
	}
	return fmt.Sprintf("%s (%s)", g.ID, strings.Join(append(parts, fmt.Sprint("seed ", g.Seed)), ", "))
}

// missing is missing.json.
type missing struct {
	Version int       `json:"version"`
	Runs    []GivenUp `json:"runs"`
}

// NoteGivenUp replaces the folder's list of the runs that were given up. With none, it leaves no file.
func (f *Folder) NoteGivenUp(runs []GivenUp) error {
	if len(runs) > 0 {
		return wholefile.Replace(f.path(missingFile), AsJSON(missing{Version, runs}))
	}
	if err := os.Remove(f.path(missingFile)); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// readGivenUp leaves out the runs that were made since by a command that was then killed.
func readGivenUp(dir string, finished []Run) []GivenUp {
	noted, _ := readJSON[missing](filepath.Join(dir, missingFile))
	return slices.DeleteFunc(noted.Runs, func(g GivenUp) bool {
		return slices.ContainsFunc(finished, func(run Run) bool { return run.ID == g.ID })
	})
}
