package observe

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/google/pprof/profile"

	"github.com/ndnemu/ndnemu/internal/base/wholefile"
)

// The profiles of a result folder. Beside the two merged ones are NODE.N.cpu.pprof and NODE.N.heap.pprof,
// where N counts the commands that have profiled the study.
const (
	ProfilesDir = "profiles"
	CPUFile     = "cpu.pprof"
	HeapFile    = "heap.pprof"
)

var (
	nodeFile     = regexp.MustCompile(`^[\w-][\w.-]*\.(\d{1,9})\.(cpu|heap)\.pprof$`)
	unfitForFile = regexp.MustCompile(`[^\w.-]|^\.|^$`)
)

// Save adds profiles to a result folder, and merges them: CPU time with that of earlier commands, and
// memory, which does not add up over time, only with one another. What is sound is saved even if it gives
// an error.
func Save(resultDir string, profiles []Profile) error {
	dir := filepath.Join(resultDir, ProfilesDir)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	earlier, number, err := earlierCPUFiles(dir)
	if err != nil {
		return err
	}
	cpuTime, memory := merger{dir: dir, file: CPUFile, unit: "cpu"}, merger{dir: dir, file: HeapFile, unit: "space"}
	var problems []error
	for _, name := range earlier {
		problems = append(problems, cpuTime.addFile(name))
	}
	var stems []string
	for _, p := range profiles {
		stem := freeStem(p.Node, stems)
		stems = append(stems, stem)
		prefix := stem + "." + strconv.Itoa(number) + "."
		problems = append(problems, cpuTime.addNew(prefix, p.Node, p.CPU), memory.addNew(prefix, p.Node, p.Heap))
	}
	return errors.Join(append(problems, cpuTime.write(), memory.write())...)
}

// earlierCPUFiles also gives the first number that is free.
func earlierCPUFiles(dir string) (names []string, next int, err error) {
	entries, err := os.ReadDir(dir)
	next = 1
	for _, entry := range entries {
		if match := nodeFile.FindStringSubmatch(entry.Name()); match != nil {
			number, _ := strconv.Atoi(match[1])
			if next = max(next, number+1); match[2] == "cpu" {
				names = append(names, entry.Name())
			}
		}
	}
	return names, next, err
}

// freeStem makes a node's name fit for a file on any system, those that ignore case too.
func freeStem(node string, taken []string) string {
	const longest = 100
	base := unfitForFile.ReplaceAllString(strings.ToLower(node), "_")
	base = base[:min(len(base), longest)]
	stem := base
	for number := 2; slices.Contains(taken, stem); number++ {
		stem = fmt.Sprintf("%s-%d", base, number)
	}
	return stem
}

// merger makes one of the merged files.
type merger struct {
	dir, file string
	unit      string // the period type of the profiles that belong in it
	pile      pile
}

func (m *merger) parse(data []byte) (*profile.Profile, error) {
	p, err := profile.ParseData(data)
	if err == nil && (p.PeriodType == nil || p.PeriodType.Type != m.unit) {
		return nil, errors.New("it is of another kind")
	}
	return p, err
}

func (m *merger) addFile(name string) error {
	data, err := os.ReadFile(filepath.Join(m.dir, name))
	if err != nil {
		return err
	}
	p, err := m.parse(data)
	if err != nil {
		return fmt.Errorf("%s is left out of %s: %w", name, m.file, err)
	}
	return m.pile.add(p)
}

func (m *merger) addNew(prefix, node string, data []byte) error {
	p, err := m.parse(data)
	if err != nil {
		return fmt.Errorf("node %s sent no usable %s: %w", node, m.file, err)
	}
	// The runtime labels neither its own work nor the heap.
	for _, sample := range p.Sample {
		if sample.Label == nil {
			sample.Label = map[string][]string{}
		}
		if len(sample.Label[NodeLabel]) == 0 {
			sample.Label[NodeLabel] = []string{node}
		}
	}
	return errors.Join(wholefile.Replace(filepath.Join(m.dir, prefix+m.file), p.Write), m.pile.add(p))
}

func (m *merger) write() error {
	if len(m.pile.profiles) == 0 {
		return nil
	}
	all, err := m.pile.merged()
	if err != nil {
		return fmt.Errorf("%s: %w", m.file, err)
	}
	return wholefile.Replace(filepath.Join(m.dir, m.file), all.Write)
}
