package cli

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
	"github.com/ndnemu/ndnemu/internal/research/discover"
)

const (
	verdictFile      = "verdict.json"
	observationsFile = "observations.csv"
	fingerprintName  = "fingerprint"
	probesDir        = "probes"
	// mostPanels is how many runs share one plot. Each run also has its own.
	mostPanels = 12
)

// checkFolder keeps earlier files, of which observations may be a real network's, from being replaced.
func (f *discoverFlags) checkFolder() error {
	if f.out == "" {
		return nil
	}
	if info, err := os.Stat(f.out); err == nil && !info.IsDir() {
		return badinput.At(f.out, 0, "choose another --out", "this is a file, not a folder")
	}
	names := []string{verdictFile, fingerprintName + ".svg", fingerprintName + ".pdf"}
	if !f.observations {
		names = append(names, observationsFile, probesDir)
	}
	for _, name := range names {
		if _, err := os.Lstat(filepath.Join(f.out, name)); err == nil && !f.overwrite {
			return badinput.At(f.out, 0, "choose another --out, or add --overwrite", "the folder holds %s already", name)
		}
	}
	return nil
}

func (f *discoverFlags) store(all discoveries, input string) (err error) {
	dir := f.out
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
		own, title := dir, d.title()
		if len(all) > 1 {
			own = filepath.Join(dir, probesDir, d.ID)
			panels = append(panels, discover.Fingerprint(d.ID, d.Verdict))
		}
		if err := figure.New(discover.Fingerprint("Verdict: "+title, d.Verdict)).Save(own, fingerprintName); err != nil {
			return err
		}
		if f.observations {
			continue
		}
		write := func(out io.Writer) error { return discover.WriteObservations(out, d.seen, d.Signal) }
		if err := wholefile.Replace(filepath.Join(own, observationsFile), write); err != nil {
			return err
		}
	}
	if len(panels) > 0 {
		if err := figure.New(panels[:min(len(panels), mostPanels)]...).Save(dir, fingerprintName); err != nil {
			return err
		}
	}
	if err := wholefile.Replace(filepath.Join(dir, verdictFile), all.writeJSON); err != nil {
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
