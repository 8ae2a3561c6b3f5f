package study

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
	"github.com/ndnemu/ndnemu/internal/version"
)

// Repeat is a stored run that is ready to be made again, as a study of that run alone. Nothing is written to its folder.
type Repeat struct {
	*Prepared
	stored results.Run
	// Choice says which run was taken, if that was left open.
	Choice string
	// Changes are the known reasons why it may come out otherwise.
	Changes []string
}

// Reopen prepares the run of a folder that has an ID or a number, or with neither the first. The caller closes it.
func Reopen(ctx context.Context, dir, id string) (*Repeat, error) {
	folder, err := results.Read(dir)
	if err != nil {
		return nil, err
	}
	r := new(Repeat)
	if err := r.choose(folder, id); err != nil {
		return nil, err
	}
	origin := folder.Origin(r.stored.ID)
	if origin.Realtime {
		return nil, badinput.At(dir, 0, "run the scenario in virtual time and explain that, or give --follow to `run --clock realtime`",
			"run %s was served or went by the wall clock, so it cannot be repeated", r.stored.ID)
	}
	loaded, err := scenario.Load(folder.ScenarioFile(), nil)
	if err != nil {
		return nil, err
	}
	// Releases have named runs in other ways, but numbered them alike.
	index := slices.IndexFunc(loaded.Runs, func(run scenario.Run) bool { return runNumber(run.ID) == runNumber(r.stored.ID) })
	if index < 0 {
		return nil, badinput.At(folder.ScenarioFile(), 0, "restore the file as `ndnemu run` wrote it", "has no run %s", r.stored.ID)
	}
	loaded.Runs = loaded.Runs[index : index+1]
	loaded.Runs[0].ID = r.stored.ID
	if r.Prepared, err = Prepare(ctx, loaded); err != nil {
		return nil, err
	}
	r.noteBuild(folder.Revision, origin.Build)
	r.noteInputs(origin.Fingerprint)
	return r, nil
}

// runNumber is what an ID starts with, or 0.
func runNumber(id string) int {
	digits, _, _ := strings.Cut(id, "-")
	number, _ := strconv.Atoi(digits)
	return number
}

func (r *Repeat) choose(folder *results.Stored, id string) error {
	if len(folder.Runs) == 0 {
		return badinput.At(folder.Dir, 0, "run its scenario first", "has no finished run")
	}
	const mostListed = 30
	number, _ := strconv.Atoi(id)
	list, chosen := "", -1
	for i, run := range folder.Runs {
		if i < mostListed {
			list += "\n  " + run.ID
		}
		if chosen < 0 && (id == "" || run.ID == id || number > 0 && runNumber(run.ID) == number) {
			chosen = i
		}
	}
	if more := len(folder.Runs) - mostListed; more > 0 {
		list += fmt.Sprintf("\n  and %d more, which summary.csv lists", more)
	}
	if chosen < 0 {
		return badinput.At("--run", 0, "write one of these, or its number:"+list, "%s has no finished run %.200q", folder.Dir, id)
	}
	if r.stored = folder.Runs[chosen]; id == "" && len(folder.Runs) > 1 {
		r.Choice = fmt.Sprintf("this is the first of %d runs; --run takes any of these, or its number:%s", len(folder.Runs), list)
	}
	return nil
}

func (r *Repeat) noteBuild(revision int, stored version.Identity) {
	switch own := version.Own(); {
	case revision != 0 && revision != results.Revision:
		r.Changes = append(r.Changes, "the run was made by a build of another release, and corrections between the two change results (see docs/compatibility.md)")
	case stored.Executable == "":
		r.Changes = append(r.Changes, "the folder does not say which build made the run")
	case stored.Executable == own.Executable:
	case stored.Code == own.Code:
		r.Changes = append(r.Changes, "the run was made by another build; ndnemu's own code is the same in both, but a policy of yours may have changed")
	default:
		r.Changes = append(r.Changes, fmt.Sprintf("the run was made by another build of this program (version %s, and this is %s)", stored.Version, own.Version))
	}
}

func (r *Repeat) noteInputs(stored string) {
	s := r.Runs[0].Scenario
	var files []string
	for _, file := range s.Topology.File {
		files = append(files, s.Path(file))
	}
	for _, client := range s.Clients {
		if client.Trace != nil && !slices.Contains(files, s.Path(client.Trace.File)) {
			files = append(files, s.Path(client.Trace.File))
		}
	}
	// What follows the dash only tells equal runs of one study apart.
	now, _, _ := strings.Cut(r.runFingerprints(Execution{})[0], "-")
	switch stored, _, _ = strings.Cut(stored, "-"); {
	case stored == now, stored == "" && files == nil:
	case stored == "":
		r.Changes = append(r.Changes, "the folder is too old to tell whether an input file has changed since the run: "+firstFew(files))
	case files == nil:
		r.Changes = append(r.Changes, "the folder's scenario.yaml has changed since the run")
	default:
		r.Changes = append(r.Changes, "an input has changed since the run: the folder's scenario.yaml, or "+firstFew(files))
	}
}

// Follow makes the run with one name followed. Tell gets it, and the results that differ from the stored ones, if any.
func (r *Repeat) Follow(ctx context.Context, how Execution, name string, tell func(m tabulate.Measurement, differences string) error) error {
	how.Follow = []string{name}
	return r.Execute(ctx, how, func(m tabulate.Measurement, _ results.Timing, _ *tabulate.RequestLog) error {
		differences, err := r.stored.Differences(m.Summarize())
		if err != nil {
			return err
		}
		return tell(m, firstFew(differences))
	})
}
