package cli

import (
	"errors"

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
