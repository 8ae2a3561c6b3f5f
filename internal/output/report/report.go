// Package report turns stored results into report.html and figures.
//
// Each section is one file that calls register from its init function. It reads what it needs from the
// study, and adds notes, tables and figures to its part of the page.
package report

import (
	"cmp"
	"context"
	"slices"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Options say what to report on, and where.
type Options struct {
	Dirs []string // result folders
	// Out is a folder for report.html, figures/ and the CSV files, or a lone .html file. With one result folder it may be
	// empty, which means that folder.
	Out string
	// Only keeps the runs that have these swept values, each written KEY=VALUE.
	Only []string
	// Baseline is the label of what differences are taken from. A result folder keeps the one of its own report,
	// which is the default from then on. Otherwise the default is the first.
	Baseline string
	// Overwrite allows replacing files that no earlier report wrote.
	Overwrite bool
	// DryRun writes nothing, and only gives the warnings.
	DryRun bool
}

// Outcome is a written report.
type Outcome struct {
	Path     string   // of the page
	Warnings []string // the headlines of its warnings
	// Explained has the same warnings in full.
	Explained []string
}

// Write puts report.html and figures/ into a result folder.
func Write(dir string) error {
	_, err := Build(context.Background(), Options{Dirs: []string{dir}})
	return err
}

// Build writes a report. It changes no file unless all results could be read.
func Build(ctx context.Context, options Options) (Outcome, error) {
	to, err := chooseDestination(options)
	if err != nil {
		return Outcome{}, err
	}
	s, err := loadStudy(ctx, options)
	if err != nil {
		return Outcome{}, err
	}
	p := &page{Title: s.title(), Subtitle: s.describe(), Linked: to.figures != ""}
	if p.Linked {
		if p.Tables, err = s.csvFiles(to.mergedPrefix()); err != nil {
			return Outcome{}, err
		}
	}
	for _, section := range sections {
		filled := &part{Title: section.title}
		if err := section.fill(s, filled); err != nil {
			return Outcome{}, err
		}
		if len(filled.Blocks) > 0 {
			p.Parts = append(p.Parts, filled)
		}
	}
	outcome := Outcome{Path: to.page, Warnings: p.Warnings()}
	for _, part := range p.Parts {
		for _, block := range part.Blocks {
			if w := block.Warning; w != nil {
				outcome.Explained = append(outcome.Explained, w.Headline+". "+w.Text)
			}
		}
	}
	if options.DryRun {
		return outcome, nil
	}
	if err := to.write(p); err != nil || !to.own || options.Baseline == "" {
		return outcome, err
	}
	return outcome, results.KeepBaseline(options.Dirs[0], options.Baseline)
}

// section is a titled part of the page. One that adds nothing is left out.
type section struct {
	order int // sections appear in rising order
	title string
	fill  func(*study, *part) error
}

var sections []section

func register(s section) {
	sections = append(sections, s)
	slices.SortStableFunc(sections, func(a, b section) int { return cmp.Compare(a.order, b.order) })
}
