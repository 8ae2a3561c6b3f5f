package study

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
	"github.com/ndnemu/ndnemu/internal/model/plan"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/steps"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
)

// The files that a run gets for its followed names. The list is written last, and so vouches for the steps.
const (
	stepsFile    = "steps.csv"
	followedFile = "followed.csv"
)

func followedIn(p *plan.Plan, names []string) (followed steps.Followed) {
	for _, name := range names {
		followed = append(followed, p.Named(name)...)
	}
	return followed
}

// CheckNames refuses a name that exists in none of the runs. The flag is the one that gave it.
func (p *Prepared) CheckNames(ctx context.Context, flag string, names []string) error {
	var compiled *plan.Plan
	unknown := slices.Clone(names)
	for index := 0; index < len(p.Runs) && len(unknown) > 0 && ctx.Err() == nil; index++ {
		// A run whose plan does not fit in memory says so when its turn comes.
		if own, _, err := p.Plan(index); err == nil {
			compiled, unknown = own, slices.DeleteFunc(unknown, func(name string) bool { return own.Named(name) != nil })
		}
	}
	if len(unknown) == 0 || compiled == nil || ctx.Err() != nil {
		return ctx.Err()
	}
	return badinput.At(flag, 0, nameRemedy(compiled, unknown[0]), "no client can ask for %.200q", unknown[0])
}

func nameRemedy(p *plan.Plan, name string) string {
	example, client := p.NameLike(name)
	if client == nil {
		return "add a client that asks for something"
	}
	text := tabulate.FullNames(p)(example)
	remedy := fmt.Sprintf("write a name as the request log has it, such as %.200q", text)
	if client.Files != nil {
		remedy += fmt.Sprintf(" for a whole file or %.200q for its first chunk", text+"/0")
	}
	if client.Spec.Trace == nil && !client.Spec.HasShotNoise() {
		remedy += fmt.Sprintf(" (the catalogue runs from 1 to %d)", client.Contents)
	}
	return remedy
}

// following writes the steps of some names into the runs of a folder. With no names, it does nothing.
type following struct {
	folder *results.Folder
	names  []string // in order, and each once
}

// follow says which finished runs must be made again for their steps, or why they cannot be.
func (p *Prepared) follow(ctx context.Context, folder *results.Folder, dir string, how Execution) (following, error) {
	f, lacking := following{folder, slices.Compact(slices.Sorted(slices.Values(how.Follow)))}, 0
	for _, run := range p.Runs {
		if folder.Has(run.ID) && !f.isDone(ctx, run.ID) {
			lacking++
		}
	}
	if lacking > 0 && how.Realtime {
		return f, badinput.At(dir, 0, "choose another --out, or add --overwrite", "has finished runs that did not follow these names, and a run in real time cannot be repeated")
	}
	if lacking > 0 && how.Note != nil {
		how.Note(fmt.Sprintf("%d of them did not follow these names, and are repeated to write %s anew; their other files stay as they are", lacking, stepsFile))
	}
	return f, nil
}

// isDone reports whether a run is finished, with the steps of just these names.
func (f following) isDone(ctx context.Context, id string) bool {
	return f.folder.Has(id) && (len(f.names) == 0 || f.requests(ctx, id) != nil)
}

// requests reads how often each name was asked for in a run. It gives nil unless the run has their steps.
func (f following) requests(ctx context.Context, id string) (requests []float64) {
	var names []string
	err := results.ScanTable(ctx, f.folder.RunFile(id, followedFile), "name requests", func(row *results.Row) {
		names, requests = append(names, row.Text(0)), append(requests, row.Number(1))
	})
	if _, missing := os.Stat(f.folder.RunFile(id, stepsFile)); err != nil || missing != nil || !slices.Equal(names, f.names) {
		return nil
	}
	return requests
}

// store adds a run to the folder. A run that is there already gets only its steps, and only if it came out the same.
// The steps are added last, since a run is whole without them.
func (f following) store(ctx context.Context, m tabulate.Measurement, summary results.Run, timing results.Timing, log *tabulate.RequestLog) (err error) {
	if stored, finished := f.folder.Finished(summary.ID); finished {
		err = f.checkSame(stored, summary)
	} else {
		err = f.folder.Add(summary, timing, func(dir string) error { return m.WriteTables(dir, summary, log) })
	}
	if err != nil || len(f.names) == 0 {
		return err
	}
	return f.write(ctx, m, f.folder.RunFile(summary.ID, ""))
}

func (f following) checkSame(stored, repeat results.Run) error {
	differences, err := stored.Differences(repeat)
	if differences == nil {
		return err
	}
	return badinput.At(f.folder.RunFile(stored.ID, ""), 0, "add --overwrite to make all runs anew, or choose another --out",
		"holds other results than this program gives, so its steps would not explain them: they differ in %s", firstFew(differences))
}

func (f following) write(ctx context.Context, m tabulate.Measurement, dir string) error {
	if err := os.Remove(filepath.Join(dir, followedFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	named, requests := make([]steps.Followed, len(f.names)), make([]int64, len(f.names))
	for i, name := range f.names {
		named[i] = m.Plan.Named(name)
	}
	count := func(s *steps.Linked) bool {
		for i := 0; i < len(named) && s.Kind == steps.Asked; i++ {
			if named[i].Has(s.Name) {
				requests[i]++
			}
		}
		return true
	}
	if err := wholefile.Replace(filepath.Join(dir, stepsFile), func(out io.Writer) error { return m.WriteSteps(ctx, out, count) }); err != nil {
		return err
	}
	return wholefile.Replace(filepath.Join(dir, followedFile), func(out io.Writer) error { return tabulate.WriteFollowed(out, f.names, requests) })
}

// warnOfUnasked names what some of the runs have no requests for.
func (f following) warnOfUnasked(ctx context.Context, runs []results.Run, warn func(string)) {
	unasked := make([]int, len(f.names))
	for i := 0; i < len(runs) && len(f.names) > 0; i++ {
		for name, requests := range f.requests(ctx, runs[i].ID) {
			if requests == 0 {
				unasked[name]++
			}
		}
	}
	for i, count := range unasked {
		if count > 0 && warn != nil {
			warn(fmt.Sprintf("no client asked for %.200q in %d of %d runs", f.names[i], count, len(runs)))
		}
	}
}

func firstFew(items []string) string {
	const most = 4
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
