package study

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/output/tabulate"
)

// Store executes the study into a result folder, and carries on from the runs that are finished there
// unless overwrite is set. It gives the finished runs in order, also along with an error.
func (p *Prepared) Store(ctx context.Context, dir string, overwrite bool, how Execution) ([]results.Run, error) {
	if err := p.CheckNames(ctx, "--follow", how.Follow); err != nil {
		return nil, err
	}
	folder, err := results.Open(dir, p.Describe(how), overwrite)
	if err != nil {
		return nil, err
	}
	p.announceKept(folder, dir, how)
	followed, err := p.follow(ctx, folder, dir, how)
	if how.Skip = func(id string) bool { return followed.isDone(ctx, id) }; err == nil {
		how.Scratch, err = folder.Scratch()
	}
	if err == nil {
		err = p.Execute(ctx, how, func(m tabulate.Measurement, timing results.Timing, log *tabulate.RequestLog) error {
			summary := m.Summarize()
			err := followed.store(ctx, m, summary, timing, log)
			if err == nil {
				how.Page.Finish(m, &summary, "")
			}
			return err
		})
	}
	var noteErr error
	if incomplete, is := errors.AsType[*IncompleteError](err); is {
		noteErr = folder.NoteGivenUp(incomplete.GivenUp)
	} else if err == nil {
		noteErr = folder.NoteGivenUp(nil)
	}
	runs, closeErr := folder.Close()
	followed.warnOfUnasked(ctx, runs, how.Warn)
	return runs, errors.Join(err, noteErr, closeErr)
}

// Describe gives what a result folder needs to know of the study.
func (p *Prepared) Describe(how Execution) results.Study {
	described := results.Study{
		Scenario: p.Resolved(), Fingerprint: p.fingerprint(how), RunFingerprints: p.runFingerprints(how), Explain: p.explainMismatch,
		Name: func(index int, summary *results.Run) { tabulate.Name(summary, p.Runs[index]) },
	}
	for _, run := range p.Runs {
		described.RunIDs = append(described.RunIDs, run.ID)
	}
	return described
}

// Planned gives the summaries of the study's runs before they are made: their names and policies, and no results.
func (p *Prepared) Planned() []results.Run {
	runs := make([]results.Run, len(p.Runs))
	for i, run := range p.Runs {
		runs[i].Placement, runs[i].Eviction = run.Scenario.Routers.Placement.Name, run.Scenario.Routers.Eviction.Name
		tabulate.Name(&runs[i], run)
	}
	return runs
}

func (p *Prepared) announceKept(folder *results.Folder, dir string, how Execution) {
	kept := 0
	for _, run := range p.Runs {
		if folder.Has(run.ID) {
			kept++
		}
	}
	if kept > 0 && how.Note != nil {
		how.Note(fmt.Sprintf("%d of %d runs are finished already in %s and are kept; --overwrite runs them again", kept, len(p.Runs), dir))
	}
	if damaged := folder.Damaged; len(damaged) > 0 && how.Warn != nil {
		const mostNamed = 3
		named := strings.Join(damaged[:min(len(damaged), mostNamed)], "; ")
		if len(damaged) > mostNamed {
			named += fmt.Sprintf("; and %d more", len(damaged)-mostNamed)
		}
		how.Warn(fmt.Sprintf("finished runs in %s are damaged, and are made again: %s", dir, named))
	}
	if folder.OtherBuild && how.Warn != nil {
		how.Warn("the kept runs were made by another build of this program; if a policy's code has changed since, add --overwrite")
	}
}
