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
)

const pageFile, figuresDir = "report.html", "figures"

// destination is where a report goes.
type destination struct {
	page, figures string // figures is empty for a lone page
	overwrite     bool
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
		d.overwrite = true
	case !o.Overwrite && exists(filepath.Join(folder, "summary.json")):
		return d, badinput.At(folder, 0, "choose another --out, or add --overwrite", "is a result folder, whose own report would be replaced")
	}
	return d, nil
}

var figureList = regexp.MustCompile(`^<!DOCTYPE html>\s*<html lang="en">\s*<head>\s*<meta charset="utf-8">\s*<meta name="ndnemu-figures" content="([a-z0-9 -]*)">`)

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
	return d.files(strings.Fields(string(match[1])))
}

func (d destination) files(figures []string) []string {
	paths := []string{d.page}
	for _, name := range figures {
		if d.figures != "" {
			paths = append(paths, filepath.Join(d.figures, name+".svg"), filepath.Join(d.figures, name+".pdf"))
		}
	}
	return paths
}

func (d destination) write(p *page) error {
	p.separateNames()
	var names []string
	for _, f := range p.Figures() {
		names = append(names, f.Name)
	}
	earlier, wanted := d.earlierFiles(), d.files(names)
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
