package cli

import (
	"errors"
	"fmt"
	"log/slog"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

// memoryFlag is --memory, which holds for the whole process from when it is read.
type memoryFlag struct{ text string }

func addMemoryFlag(command *cobra.Command) {
	command.Flags().Var(new(memoryFlag), "memory", "take at most `SIZE` of memory, such as 4GiB (default: the container's limit, or what is free)")
}

func (f *memoryFlag) String() string { return f.text }

func (f *memoryFlag) Type() string { return "size" }

func (f *memoryFlag) Set(text string) error {
	const least = 32 << 20
	size, err := units.ParseSize(text)
	if err != nil {
		return err
	}
	if size < least {
		return errors.New("give at least 32MiB, since the program itself takes about half of that")
	}
	f.text = text
	ram.SetLimit(int64(size))
	return nil
}

// jobsFlag is --jobs.
type jobsFlag int

// addRoomFlags is for the commands that make runs side by side.
func addRoomFlags(command *cobra.Command, jobs *int) {
	command.Flags().Var((*jobsFlag)(jobs), "jobs", "make at most `N` runs at a time (default: as many as the cores and the memory allow)")
	addMemoryFlag(command)
}

func (f *jobsFlag) String() string { return strconv.Itoa(int(*f)) }

func (f *jobsFlag) Type() string { return "int" }

func (f *jobsFlag) Set(text string) error {
	jobs, err := strconv.Atoi(text)
	if err != nil || jobs < 1 {
		return errors.New("write a whole number from 1, or leave it out")
	}
	*f = jobsFlag(jobs)
	return nil
}

// giveUpForMemory ends the process with the message that the kernel would not leave. Result folders are safe from
// a sudden end.
func giveUpForMemory(shortage *ram.Shortage) {
	slog.Error(fmt.Sprintf("out of memory outside any run, as in reading inputs or making a report: this needs more than %v. "+
		"Finished runs are kept; give the same command more memory", shortage.Limit))
	os.Exit(exitFailed)
}
