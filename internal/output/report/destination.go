package report

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

const pageFile, figuresDir = "report.html", "figures"

// destination is where a report goes.
type destination struct {
	page, figures string // figures is empty for a lone page
	overwrite     bool
	own           bool // it is the report of the result folder that it goes into
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func chooseDestination(o Options) (destination, error) {
	if len(o.Dirs) == 0 || o.Out == "" && len(o.Dirs) > 1 {
		return destination{}, badinput.At("", 0, "add --out DIR", "a comparison of folders needs a place of its own")
	}
	out := cmp.Or(o.Out, o.Dirs[0])
	d := destination{page: filepath.Join(out, pageFile), figures: filepath.Join(out, figuresDir), overwrite: o.Overwrite}
	if info, err := os.Stat(out); o.Out != "" && strings.EqualFold(filepath.Ext(out), ".html") && (err != nil || !info.IsDir()) {
		d.page, d.figures = out, ""
	}
	switch folder := filepath.Dir(d.page); {
	case filepath.Base(d.page) != pageFile:
	case o.Out == "" || len(o.Dirs) == 1 && sameFile(folder, o.Dirs[0]):
		// In a result folder these names are the report's.
		d.overwrite, d.own = true, true
	case !o.Overwrite && exists(filepath.Join(folder, "summary.json")):
		return d, badinput.At(folder, 0, "choose another --out, or add --overwrite", "is a result folder, whose own report would be replaced")
	}
	return d, nil
}

func (d destination) beside(name string) string { return filepath.Join(filepath.Dir(d.page), name) }

// mergedPrefix keeps the merged tables of several folders from replacing those of a result folder.
func (d destination) mergedPrefix() string {
	if exists(d.beside("summary.json")) {
		return "merged-"
	}
	return ""
}

var figureList = regexp.MustCompile(`^<!DOCTYPE html>\s*<html lang="en">\s*<head>\s*<meta charset="utf-8">\s*<meta name="ndnemu-figures" content="([a-z0-9 -]*)">` +
	`(?:\s*<meta name="ndnemu-tables" content="((?:[a-z-]+\.csv )*)">)?`)

// earlierFiles are those that the report now at the destination came with, which it lists in its head.
func (d destination) earlierFiles() []string {
	file, err := os.Open(d.page)
	if err != nil {
		return nil
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 1<<15))
	match := figureList.FindSubmatch(head)
	if match == nil {
		return nil
	}
	return d.files(strings.Fields(string(match[1])), strings.Fields(string(match[2])))
}

func (d destination) files(figures, tables []string) []string {
	paths := []string{d.page}
	if d.figures == "" {
		return paths
	}
	for _, name := range tables {
		// A result folder's own tables are never a report's, even if one was written there before the runs.
		if name == results.ComparisonTable || strings.HasPrefix(name, d.mergedPrefix()) {
			paths = append(paths, d.beside(name))
		}
	}
	for _, name := range figures {
		paths = append(paths, filepath.Join(d.figures, name+".svg"), filepath.Join(d.figures, name+".pdf"))
	}
	return paths
}

func (d destination) write(p *page) error {
	p.separateNames()
	var names, tables []string
	for _, f := range p.Figures() {
		names = append(names, f.Name)
	}
	for _, table := range p.Tables {
		tables = append(tables, table.Name)
	}
	earlier, wanted := d.earlierFiles(), d.files(names, tables)
	for _, path := range wanted {
		if !d.overwrite && exists(path) && !slices.Contains(earlier, path) {
			return badinput.At(path, 0, "choose another --out, or add --overwrite to replace it", "is not from an earlier report")
		}
	}
	dir := cmp.Or(d.figures, filepath.Dir(d.page))
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return badinput.At(dir, 0, "choose another --out", "cannot be made: %v", errors.Unwrap(err))
	}
	var text bytes.Buffer
	if err := pageTemplate().Execute(&text, p); err != nil {
		return err
	}
	for _, path := range earlier {
		if !slices.Contains(wanted, path) {
			if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	// The page goes first, so that figures left by an interruption are known as ours.
	if err := wholefile.ReplaceQuickly(d.page, text.Bytes()); err != nil || d.figures == "" {
		return err
	}
	for _, table := range p.Tables {
		if err := wholefile.ReplaceQuickly(d.beside(table.Name), table.text); err != nil {
			return err
		}
	}
	return d.writeFigures(p.Figures())
}

func (d destination) writeFigures(figures []*namedFigure) error {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, f := range figures {
		group.Go(func() error {
			pdf, err := f.PDF()
			if err != nil {
				return err
			}
			base := filepath.Join(d.figures, f.Name)
			return errors.Join(wholefile.ReplaceQuickly(base+".svg", f.SVG()), wholefile.ReplaceQuickly(base+".pdf", pdf))
		})
	}
	return group.Wait()
}
