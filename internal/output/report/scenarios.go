package report

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

func init() { register(section{200, "Scenario", scenarios}) }

// scenario is the start of the folder's scenario.yaml, which may hold a whole graph, or empty without one.
func (f *folder) scenario() (string, error) {
	const most = 1 << 15
	path := filepath.Join(f.Dir, "scenario.yaml")
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	} else if err != nil {
		return "", results.Damaged(path, err)
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(file, most))
	if err != nil {
		return "", results.Damaged(path, err)
	}
	if len(text) == most {
		text = append(text, "\n… scenario.yaml has the rest."...)
	}
	return strings.ToValidUTF8(string(text), "?"), nil
}

func scenarios(s *study, out *part) error {
	for _, f := range s.folders {
		text, err := f.scenario()
		if err != nil {
			return err
		}
		if text != "" {
			out.listing(f.name+"/scenario.yaml, which repeats these results", text)
		}
	}
	return nil
}

// conditions gives a resolved scenario's text by top-level key, without what a comparison may vary freely.
func conditions(scenario string) map[string]string {
	blocks := map[string]string{}
	var key string
	for line := range strings.Lines(scenario) {
		if !strings.HasPrefix(line, " ") {
			key, _, _ = strings.Cut(line, ":")
		}
		free := slices.Contains([]string{"seed", "repeats", "sweep", "sample_every", "metrics"}, key)
		if !free && !strings.HasPrefix(line, "  placement:") && !strings.HasPrefix(line, "  eviction:") {
			blocks[key] += line
		}
	}
	return blocks
}

// warnOfDifferences keeps a reader from crediting a policy with what another workload or network did.
func (s *study) warnOfDifferences(out *part) error {
	var first map[string]string
	var differing []string
	for _, f := range s.folders {
		text, err := f.scenario()
		if err != nil {
			return err
		}
		blocks := conditions(text)
		if len(first) == 0 {
			first = blocks
		}
		for _, keys := range []map[string]string{first, blocks} {
			for key := range keys {
				if text != "" && first[key] != blocks[key] {
					differing = append(differing, key)
				}
			}
		}
	}
	if slices.Sort(differing); len(differing) > 0 {
		out.warn("The folders ran different scenarios", "Apart from policies and seeds, they differ under %s. That may explain a difference between their rows.",
			list(slices.Compact(differing), 10))
	}
	return nil
}
