package results

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/wholefile"
)

// tableSizesFile, in a run's folder, has the bytes of each table. A table that is cut at the end of a row, as by a copy
// that broke off, would otherwise look whole. Runs of revision 1 do not have the file.
const tableSizesFile = "tables.json"

type tableSizes map[string]int64

// recordTables lists the files that a run's folder holds so far.
func recordTables(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	sizes := tableSizes{}
	for _, entry := range entries {
		// On Windows, the size in a folder's entry may be out of date.
		info, err := os.Stat(filepath.Join(dir, entry.Name()))
		if err != nil {
			return err
		}
		sizes[entry.Name()] = info.Size()
	}
	return wholefile.Create(filepath.Join(dir, tableSizesFile), AsJSON(sizes))
}

// unreadable completes a sentence about a file that gave an error.
func unreadable(err error) string {
	if errors.Is(err, fs.ErrNotExist) {
		return "is missing"
	}
	return "cannot be read, or is cut short"
}

// fault completes a sentence about a table that is not as it was written. For one that is, it is empty.
func (sizes tableSizes) fault(path string) string {
	written := sizes[filepath.Base(path)]
	switch info, err := os.Stat(path); {
	case err != nil:
		return unreadable(err)
	case info.Size() < written:
		return fmt.Sprintf("is cut short, to %d of its %d bytes", info.Size(), written)
	case info.Size() > written:
		return fmt.Sprintf("has been changed, from %d bytes to %d", written, info.Size())
	}
	return ""
}

// readRun gives the summary of a run whose folder is whole, or else says what is wrong with it.
func readRun(dir string) (run Run, damage string) {
	run, err := readJSON[Run](filepath.Join(dir, summaryFile))
	if err != nil {
		return run, summaryFile + " " + unreadable(err)
	}
	if run.ID != filepath.Base(dir) || len(run.Labels) != len(run.Params) {
		return run, summaryFile + " is not that of this run"
	}
	sizes, err := readJSON[tableSizes](filepath.Join(dir, tableSizesFile))
	if err != nil {
		return run, tableSizesFile + " " + unreadable(err)
	}
	for _, name := range slices.Sorted(maps.Keys(sizes)) {
		if fault := sizes.fault(filepath.Join(dir, name)); fault != "" {
			return run, name + " " + fault
		}
	}
	return run, ""
}

// HasTable reports whether a run was written with a table that not every run has, even if it has been lost since.
func (s *Stored) HasTable(id, name string) bool {
	if _, err := os.Stat(s.RunFile(id, name)); err == nil {
		return true
	}
	sizes, _ := readJSON[tableSizes](s.RunFile(id, tableSizesFile))
	_, written := sizes[name]
	return written
}

// Scan is ScanTable for a table of a run. It also fails if the table is not whole.
func (s *Stored) Scan(ctx context.Context, id, name, columns string, visit func(*Row)) error {
	path := s.RunFile(id, name)
	if err := ScanTable(ctx, path, columns, visit); err != nil {
		return err
	}
	var fault string
	switch sizes, err := readJSON[tableSizes](s.RunFile(id, tableSizesFile)); {
	case err == nil:
		fault = sizes.fault(path)
	case s.Revision > 1:
		path, fault = s.RunFile(id, tableSizesFile), unreadable(err)
	case !endsWithLineEnd(path):
		fault = "is cut short in its last row"
	}
	if fault != "" {
		return badinput.At(path, 0, DamagedRemedy, "%s", fault)
	}
	return nil
}

func endsWithLineEnd(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	var last [1]byte
	if _, err = file.Seek(-1, io.SeekEnd); err == nil {
		_, err = file.Read(last[:])
	}
	return err == nil && last[0] == '\n'
}
