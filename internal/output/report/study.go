package report

import (
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/output/results"
)

// Keys that every point has. No scenario key is called "folder".
const placementKey, evictionKey, folderKey = "routers.placement", "routers.eviction", "folder"

const strategyKey = "routers.strategy"

// study is all the results that one report covers.
type study struct {
	folders []*folder
	only    []string
	swept   []string // the keys of all folders' sweeps
	points  []*point
	// The keys whose values differ. Points that differ in lineKeys only are rivals, and share a setting.
	lineKeys, settingKeys []string
	settings              []*setting
	baseline              baseline
	keptBaseline          string                  // the label that the only folder keeps
	baselineLost          bool                    // that label was needed, and does not fit the points
	styles                map[string]figure.Style // by line
}

type folder struct {
	*results.Stored
	name string
}

// point is the repeats of one combination of swept values.
type point struct {
	folder *folder
	runs   []run
	values map[string]string // labels by key
	// caseKeys has, for each axis of cases, the keys that the point's case sets.
	caseKeys map[string][]string
	// labelled has the keys whose labels speak for themselves, as "GEANT" does and "100" does not.
	labelled   map[string]bool
	line       string // its name in a legend
	style      figure.Style
	baseline   *point       // what it is compared with, which may be itself; nil if that has no run
	readEvents *pointEvents // see events
}

// run is one run, with the folder that holds its files.
type run struct {
	*results.Run
	folder *folder
	ctx    context.Context // ends the reading of its files
}

func loadStudy(ctx context.Context, options Options) (*study, error) {
	s, dirs := &study{only: options.Only}, options.Dirs
	for i, dir := range dirs {
		stored, err := results.Read(dir)
		if err != nil {
			return nil, err
		}
		if len(stored.Runs) == 0 && len(stored.GivenUp) > 0 {
			return nil, badinput.At(dir, 0, "", "has no finished run; run %s was given up: %s", stored.GivenUp[0].ID, stored.GivenUp[0].Reason)
		}
		if len(stored.Runs) == 0 {
			return nil, badinput.At(dir, 0, "run its scenario.yaml", "has no finished run")
		}
		if slices.ContainsFunc(dirs[:i], func(other string) bool { return sameFile(dir, other) }) {
			return nil, badinput.At(dir, 0, "name each folder once", "is named twice")
		}
		s.folders = append(s.folders, &folder{Stored: stored})
	}
	nameFolders(s.folders)
	if len(dirs) == 1 {
		s.keptBaseline = results.KeptBaseline(dirs[0])
	}
	return s, s.gather(ctx, options.Baseline)
}

// gather makes points of the folders' runs, and decides what is compared with what.
func (s *study) gather(ctx context.Context, baseline string) error {
	for _, f := range s.folders {
		for _, repeats := range results.Points(f.Runs) {
			s.points = append(s.points, newPoint(ctx, f, repeats))
			for _, param := range repeats[0].Params {
				if !slices.Contains(s.swept, param.Key) {
					s.swept = append(s.swept, param.Key)
				}
			}
		}
	}
	if err := s.filter(); err != nil {
		return err
	}
	s.arrange(s.swept)
	return s.chooseBaseline(baseline)
}

func newPoint(ctx context.Context, f *folder, repeats results.Point) *point {
	first := &repeats[0]
	p := &point{folder: f, values: map[string]string{folderKey: f.name, placementKey: first.Placement, evictionKey: first.Eviction}}
	p.caseKeys, p.labelled = map[string][]string{}, map[string]bool{}
	for i, param := range first.Params {
		p.values[param.Key] = first.Labels[i]
		var members results.Params
		if !strings.Contains(param.Key, ".") && members.UnmarshalJSON(param.Value) == nil {
			for _, member := range members {
				p.caseKeys[param.Key] = append(p.caseKeys[param.Key], member.Key)
			}
			p.labelled[param.Key] = !quantity.MatchString(first.Labels[i])
		}
	}
	for i := range repeats {
		p.runs = append(p.runs, run{&repeats[i], f, ctx})
	}
	return p
}

// nameFolders uses as few trailing parts of the paths as tell them apart.
func nameFolders(folders []*folder) {
	const deepest = 100
	for depth := 1; depth < deepest; depth++ {
		names := map[string]bool{}
		for _, f := range folders {
			path, err := filepath.Abs(f.Dir)
			if err != nil {
				path = f.Dir
			}
			parts := strings.Split(filepath.ToSlash(path), "/")
			f.name = strings.Join(parts[max(0, len(parts)-depth):], "/")
			names[f.name] = true
		}
		if len(names) == len(folders) {
			return
		}
	}
}

// filter keeps the points that have, for each key of s.only, one of the values given for it.
func (s *study) filter() error {
	wanted := map[string][]string{}
	for _, choice := range s.only {
		key, value, _ := strings.Cut(choice, "=")
		value = s.labelFor(key, value)
		known := distinct(s.points, key)
		if !slices.ContainsFunc(known, func(label string) bool { return label != "" }) {
			return badinput.At("--only", 0, "use one of "+list(slices.Sorted(maps.Keys(s.points[0].values)), 20), "%q is not a swept key", key)
		}
		if !slices.Contains(known, value) {
			return badinput.At("--only", 0, "use one of "+list(known, 20), "no run has %q for %s", value, key)
		}
		wanted[key] = append(wanted[key], value)
	}
	for key, values := range wanted {
		s.points = slices.DeleteFunc(s.points, func(p *point) bool { return !slices.Contains(values, p.values[key]) })
	}
	if len(s.points) == 0 {
		return badinput.At("--only", 0, "leave one out", "no run has all of these values")
	}
	return nil
}

// labelFor gives the label of a swept value that is written out whole, as in summary.csv.
func (s *study) labelFor(key, value string) string {
	for _, p := range s.points {
		if p.fullLabel(key) == value {
			return p.values[key]
		}
	}
	return value
}

// fullLabel is the whole text of the point's value for a key, as in summary.csv.
func (p *point) fullLabel(key string) string {
	if i := slices.IndexFunc(p.runs[0].Params, func(param results.Param) bool { return param.Key == key }); i >= 0 {
		return p.runs[0].FullLabel(i)
	}
	return p.values[key]
}

func (s *study) summaries() []results.Run {
	var runs []results.Run
	for _, r := range s.runs() {
		runs = append(runs, *r.Run)
	}
	return runs
}

func (s *study) runs() []run {
	var runs []run
	for _, p := range s.points {
		runs = append(runs, p.runs...)
	}
	return runs
}

// repeats is the least and the most seeds of any point.
func (s *study) repeats() (least, most int) {
	least = len(s.points[0].runs)
	for _, p := range s.points {
		least, most = min(least, len(p.runs)), max(most, len(p.runs))
	}
	return least, most
}

func (s *study) title() string {
	var names []string
	for _, f := range s.folders {
		names = append(names, f.name)
	}
	return list(names, 6)
}

func (s *study) describe() string {
	runs := s.runs()
	var requests int64
	for _, r := range runs {
		requests += r.Requests
	}
	text := plural(int64(len(runs)), "run")
	if least, most := s.repeats(); least == most && most > 1 {
		text += fmt.Sprintf(" (%s × %d seeds)", plural(int64(len(s.points)), "case"), most)
	}
	text += ", " + plural(requests, "request") + " measured."
	if len(s.only) > 0 {
		text += " Only the runs with " + list(s.only, 10) + " are shown."
	}
	return text
}
