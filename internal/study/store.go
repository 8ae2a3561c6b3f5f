package study

import (
	"context"
	"errors"
	"fmt"
	"log/slog"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Store executes the study into a result folder, and carries on from the runs that are finished there
// unless overwrite is set. It gives the finished runs in order, also along with an error.
func (p *Prepared) Store(ctx context.Context, dir string, overwrite bool, how Execution) ([]results.Run, error) {
	folder, err := results.Open(dir, p.Study, p.Fingerprint(how), overwrite)
	if err != nil {
		return nil, err
	}
	p.announceKept(folder, dir)
	how.Skip = folder.Has
	if how.Scratch, err = folder.Scratch(); err == nil {
		err = p.Execute(ctx, how, folder.Add)
	}
	runs, closeErr := folder.Close()
	return runs, errors.Join(err, closeErr)
}

func (p *Prepared) announceKept(folder *results.Folder, dir string) {
	kept := 0
	for _, run := range p.Runs {
		if folder.Has(run.ID) {
			kept++
		}
	}
	if kept > 0 {
		slog.Info(fmt.Sprintf("%d of %d runs are finished already in %s and are kept; --overwrite runs them again", kept, len(p.Runs), dir))
	}
	if folder.OtherBuild {
		slog.Warn("the kept runs were made by another build of this program; if a policy's code has changed since, add --overwrite")
	}
}
