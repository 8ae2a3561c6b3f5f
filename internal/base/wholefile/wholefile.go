// Package wholefile replaces files so that a reader sees either the old one or the whole new one.
package wholefile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// PartialPrefix starts the name of a file or folder that is still being written.
const PartialPrefix = ".partial-"

// Replace returns once the new content is on the disk.
func Replace(path string, write func(io.Writer) error) error { return replace(path, write, true) }

// ReplaceQuickly does not wait for the disk. It is for files that can be made again, such as figures.
func ReplaceQuickly(path string, content []byte) error { return replace(path, Bytes(content), false) }

// Create writes a file in place, through to the disk. It is for a folder that is then renamed as a whole.
func Create(path string, write func(io.Writer) error) error { return create(path, write, true) }

// Bytes writes content that is already in memory.
func Bytes(content []byte) func(io.Writer) error {
	return func(out io.Writer) error {
		_, err := out.Write(content)
		return err
	}
}

func replace(path string, write func(io.Writer) error, sync bool) error {
	// The process's number keeps two programs that write the same file apart.
	temporary := filepath.Join(filepath.Dir(path), fmt.Sprintf("%s%d-%s", PartialPrefix, os.Getpid(), filepath.Base(path)))
	err := create(temporary, write, sync)
	if err == nil {
		err = Rename(temporary, path)
	}
	if err != nil {
		os.Remove(temporary)
		// The cause alone is wanted, without the temporary name.
		return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return nil
}

func create(path string, write func(io.Writer) error, sync bool) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	if err = cmp.Or(write(buffered), buffered.Flush()); err == nil && sync {
		err = file.Sync()
	}
	return cmp.Or(err, file.Close())
}
