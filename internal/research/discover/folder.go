package discover

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
	"github.com/ndnemu/ndnemu/internal/output/figure"
)

const (
	verdictFile      = "verdict.json"
	observationsFile = "observations.csv"
	fingerprintName  = "fingerprint"
	probesDir        = "probes"
	// mostPanels is how many runs share one plot. Each run also has its own.
	mostPanels = 12
)

// Folder is where verdicts are stored with their plots.
type Folder struct {
	Dir       string // empty for a new folder under results
	Overwrite bool
	// KeepObservations is off where they came from a file.
	KeepObservations bool
}

// Check refuses to replace earlier files, which may hold observations of a real network.
func (f Folder) Check() error {
	if f.Dir == "" {
		return nil
	}
	if info, err := os.Stat(f.Dir); err == nil && !info.IsDir() {
		return badinput.At(f.Dir, 0, "choose another --out", "this is a file, not a folder")
	}
	names := []string{verdictFile, fingerprintName + ".svg", fingerprintName + ".pdf"}
	if f.KeepObservations {
		names = append(names, observationsFile, probesDir)
	}
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(f.Dir, name)); err == nil && !f.Overwrite {
			return badinput.At(f.Dir, 0, "choose another --out, or add --overwrite", "the folder holds %s already", name)
		}
	}
	return nil
}

// Store writes the files. Input is the path of what was probed or read, which names a new folder.
func (f Folder) Store(all Discoveries, input string) (err error) {
	dir := f.Dir
	if dir == "" {
		name := strings.TrimSuffix(filepath.Base(input), filepath.Ext(input))
		if dir, err = makeNewDir(filepath.Join("results", name+"-discovery")); err != nil {
			// The verdict is printed, and nobody asked for files.
			slog.Warn(fmt.Sprintf("the plot is not saved: %v; choose a folder with --out", err))
			return nil
		}
	}
	var panels []figure.Panel
	for _, d := range all {
		own, title := dir, d.Title()
		if len(all) > 1 {
			own = filepath.Join(dir, probesDir, d.ID)
			panels = append(panels, Fingerprint(d.ID, d.Verdict))
		}
		if err := figure.New(Fingerprint("Verdict: "+title, d.Verdict)).Save(own, fingerprintName); err != nil {
			return err
		}
		if !f.KeepObservations {
			continue
		}
		write := func(out io.Writer) error { return WriteObservations(out, d.seen, d.Signal) }
		if err := wholefile.Replace(filepath.Join(own, observationsFile), write); err != nil {
			return err
		}
	}
	if len(panels) > 0 {
		if err := figure.New(panels[:min(len(panels), mostPanels)]...).Save(dir, fingerprintName); err != nil {
			return err
		}
	}
	if err := wholefile.Replace(filepath.Join(dir, verdictFile), all.WriteJSON); err != nil {
		return err
	}
	slog.Info("the fingerprint plot is " + filepath.Join(dir, fingerprintName+".svg"))
	return nil
}

// makeNewDir makes the first of base, base-2, base-3 and so on that does not exist.
func makeNewDir(base string) (string, error) {
	if err := os.MkdirAll(filepath.Dir(base), 0o777); err != nil {
		return "", err
	}
	for dir, number := base, 2; ; dir, number = fmt.Sprintf("%s-%d", base, number), number+1 {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}
