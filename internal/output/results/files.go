package results

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// writeFile writes a file through to the disk.
func writeFile(path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	return errors.Join(write(buffered), buffered.Flush(), file.Sync(), file.Close())
}

// ReplaceFile writes a file so that readers see either the old one or the whole new one.
func ReplaceFile(path string, write func(io.Writer) error) error {
	temporary := filepath.Join(filepath.Dir(path), partialPrefix+filepath.Base(path))
	if err := writeFile(temporary, write); err != nil {
		os.Remove(temporary)
		return err
	}
	return os.Rename(temporary, path)
}

// AsJSON writes a value as indented JSON.
func AsJSON[T any](value T) func(io.Writer) error {
	return func(out io.Writer) error {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	}
}

func readJSON[T any](path string) (value T, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return value, err
	}
	if err := json.Unmarshal(text, &value); err != nil {
		return value, fmt.Errorf("%s: %w", path, err)
	}
	return value, nil
}

// writeRun fills the folder of one run.
func (m Measurement) writeRun(dir string, summary Run, log *RequestLog) error {
	tables := map[string]func(*table){
		"timeseries.csv": m.timeseries, "delays.csv": m.delays, "hops.csv": m.hops,
		"routers.csv": m.routers, "links.csv": m.links, "clients.csv": m.clients,
		"contents.csv": m.contents, "levels.csv": m.levels, "content_levels.csv": m.contentLevels,
	}
	if summary.Files != nil {
		tables["downloads.csv"], tables["skips.csv"] = m.downloadTimes, m.skips
	}
	if summary.Classes != nil {
		tables["classes.csv"], tables["epochs.csv"] = m.classTable, m.epochs
	}
	if summary.Memory != nil {
		tables["memory.csv"] = m.memoryTable
	}
	var logErr error
	if m.Run.Scenario.Metrics.RequestLog {
		tables["requests.csv"] = func(t *table) { logErr = m.requests(t, log) }
	}
	for name, fill := range tables {
		err := writeFile(filepath.Join(dir, name), func(out io.Writer) error {
			t := newTable(out)
			fill(t)
			return errors.Join(logErr, t.flush())
		})
		if err != nil {
			return err
		}
	}
	return writeFile(filepath.Join(dir, summaryFile), AsJSON(summary))
}
