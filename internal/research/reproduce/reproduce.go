// Package reproduce runs the experiments of the papers from the shipped scenarios, and judges their
// claims by the measurements.
package reproduce

import (
	"context"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/ndnemu/ndnemu/examples"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
	"github.com/ndnemu/ndnemu/internal/cluster"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/report"
	"github.com/ndnemu/ndnemu/internal/output/results"
	"github.com/ndnemu/ndnemu/internal/study"
	"github.com/ndnemu/ndnemu/topologies"
)

// Source is a paper whose experiments can be reproduced.
type Source struct {
	Name, Title string
	run         func(*lab) ([]Claim, error)
}

// Sources lists the papers.
var Sources = []Source{
	{"mapc", "Zhang and Zhang, Multi-attribute Probability Caching Algorithm in Named Data Network", mapc},
	{"dowd", "Dowd, Design and Implementation of a Fully Distributed Caching Algorithm on an NDN System", dowd},
	{"rodrigues", "Rodrigues, A Model for Named Data Networking Inspired by Nonlinear Dynamical Systems", rodrigues},
	{"fan", "Fan and others, Discovering in-network Caching Policies in NDN Networks from a Measurement Perspective", fan},
	{"rezazad", "Rezazad, A Content Caching Strategy for Named Data Networking", rezazad},
}

// Options say where and how to reproduce.
type Options struct {
	Dir       string
	Overwrite bool
	Jobs      int // the most runs at a time, or 0
	// Topology is a file on which discovery is also measured. It may be empty.
	Topology string
	// Watch is told of each study before it runs, and the function that it gives is called after.
	Watch func(*study.Tracker) (stop func())
}

// Check refuses a topology file that cannot be read, before minutes go into the other sources.
func (o Options) Check() error {
	if o.Topology == "" {
		return nil
	}
	_, err := topologies.ReadFiles(o.Topology)
	return err
}

// Reproduce fills the source's folder in Dir with a result folder for each study, figures/ and
// claims.json. Runs that are finished there already are kept.
func (s Source) Reproduce(ctx context.Context, options Options) ([]Claim, error) {
	options.Dir = filepath.Join(options.Dir, s.Name)
	claims, err := s.run(&lab{ctx, options})
	if err != nil {
		return nil, err
	}
	for i := range claims {
		claims[i].Source = s.Name
	}
	if err := os.MkdirAll(options.Dir, 0o777); err != nil {
		return nil, err
	}
	return claims, wholefile.Replace(filepath.Join(options.Dir, "claims.json"), results.AsJSON(claims))
}

// lab is where one source's experiments are made.
type lab struct {
	ctx context.Context
	Options
}

func loadExample(name string, sets ...string) (*scenario.Study, error) {
	text, err := fs.ReadFile(examples.Files(), name+".yaml")
	if err != nil {
		return nil, err
	}
	return scenario.Parse(name+".yaml", text, "", sets)
}

// run makes a study from an example and changes to it, with its report.
func (l *lab) run(name, example string, sets ...string) (*trial, error) {
	loaded, err := loadExample(example, sets...)
	if err != nil {
		return nil, err
	}
	prepared, err := study.Prepare(l.ctx, loaded)
	if err != nil {
		return nil, err
	}
	defer prepared.Close()
	dir, how := filepath.Join(l.Dir, name), study.Execution{Cluster: &cluster.Local{}, Jobs: l.Jobs, Tracker: new(study.Tracker)}
	how.Note, how.Warn = func(text string) { slog.Info(text) }, func(text string) { slog.Warn(text) }
	slog.Info("reproducing", "study", dir, "runs", len(loaded.Runs))
	stop := l.Watch(how.Tracker)
	runs, err := prepared.Store(l.ctx, dir, l.Overwrite, how)
	stop()
	if err != nil {
		return nil, err
	}
	_, err = report.Build(l.ctx, report.Options{Dirs: []string{dir}})
	return &trial{Stored: results.Stored{Dir: dir, Runs: runs}}, err
}

func (l *lab) save(name string, layout figure.Layout, panels ...figure.Panel) error {
	return layout.Draw(panels...).Save(filepath.Join(l.Dir, "figures"), name)
}
