package report

import "github.com/ndnemu/ndnemu/internal/output/results"

// scan streams a table of the run; see results.ScanTable.
func (r run) scan(file, columns string, visit func(*results.Row)) error {
	return r.folder.Scan(r.ctx, r.ID, file, columns, visit)
}

// scan streams a file of each of the point's runs in turn.
func (p *point) scan(file, columns string, visit func(*results.Row)) error {
	for _, r := range p.runs {
		if err := r.scan(file, columns, visit); err != nil {
			return err
		}
	}
	return nil
}
