package scenario

import (
	"fmt"
	"path/filepath"

	"github.com/ndnemu/ndnemu/internal/input/textfile"
)

// Source is the text of a scenario, with the place that it came from. It never changes.
type Source struct {
	name, baseDir string
	text          textfile.Text
	served        bool
}

// Open reads a scenario file.
func Open(path string) (*Source, error) {
	text, err := textfile.Read(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	return sourceOf(path, text, filepath.Dir(path))
}

// NewSource is Open for bytes in memory. Errors name the file as name; relative paths start at baseDir.
func NewSource(name string, raw []byte, baseDir string) (*Source, error) {
	if len(raw) > maxFileSize {
		return nil, origin{file: name}.errorf(sizeRemedy, "the scenario passes the limit of 1 MiB")
	}
	text, err := textfile.Decode(name, raw)
	if err != nil {
		return nil, err
	}
	return sourceOf(name, text, baseDir)
}

func sourceOf(name string, text textfile.Text, baseDir string) (*Source, error) {
	baseDir, err := filepath.Abs(baseDir)
	if err != nil {
		return nil, fmt.Errorf("find the folder of %s: %w", name, err)
	}
	return &Source{name: name, baseDir: baseDir, text: text}, nil
}

// Load reads a scenario file. Each of sets is KEY=VALUE, as for --set.
func Load(path string, sets []string) (*Study, error) {
	source, err := Open(path)
	if err != nil {
		return nil, err
	}
	return source.Study(sets)
}

// Parse is Load for the arguments of NewSource.
func Parse(name string, raw []byte, baseDir string, sets []string) (*Study, error) {
	source, err := NewSource(name, raw, baseDir)
	if err != nil {
		return nil, err
	}
	return source.Study(sets)
}
