package cli

import (
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"strconv"
	"sync"

	"github.com/spf13/cobra"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/base/heap"
	"github.com/ndnemu/ndnemu/internal/base/ram"
	"github.com/ndnemu/ndnemu/internal/base/scratch"
	"github.com/ndnemu/ndnemu/internal/output/logging"
	"github.com/ndnemu/ndnemu/internal/study"
)

// The exit statuses.
const (
	exitDone     = 0
	exitFailed   = 1
	exitBadInput = 2
)

// noRetryVariable names the exit status for failures that the same command would only repeat: bad input, and runs
// that were given up. It is for a scheduler that retries. The usual statuses cannot tell it, since Go exits with 2 on a
// panic or a fatal error too, and 1 also stands for an interruption.
const noRetryVariable = "NDNEMU_NO_RETRY_STATUS"

func noRetryStatus(usual int) int {
	const highest = 125 // shells and container runtimes use those above
	text := os.Getenv(noRetryVariable)
	if status, err := strconv.Atoi(text); err == nil && status > exitBadInput && status <= highest {
		return status
	}
	if text != "" {
		slog.Warn(fmt.Sprintf("%s is ignored, since it is no number from %d to %d", noRetryVariable, exitBadInput+1, highest))
	}
	return usual
}

// console is where a command writes: results to out, and all else to standard error through slog.
type console struct {
	out       io.Writer
	logFormat string

	mutex sync.Mutex
	// clearLine takes a progress bar out of the way of a message.
	clearLine func()
}

func newConsole() *console { return &console{out: os.Stdout} }

// Write is standard error.
func (c *console) Write(text []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.clearLine != nil {
		c.clearLine()
	}
	return os.Stderr.Write(text)
}

// printf writes results, in which text from users' files cannot steer the terminal.
func (c *console) printf(format string, args ...any) {
	fmt.Fprint(c.out, logging.Printable(fmt.Sprintf(format, args...)))
}

// execute runs a program's root command until it ends or a signal cancels its context.
func (c *console) execute(root *cobra.Command, args []string, logFormat string) int {
	heap.Own()
	var logLevel string
	root.PersistentFlags().StringVar(&c.logFormat, "log-format", logFormat, "format of messages: plain, text or json")
	root.PersistentFlags().StringVar(&logLevel, "log-level", "info", "least level of messages: debug, info, warn or error")
	// Whatever fails before this hook is a mistake on the command line.
	understood := false
	root.PersistentPreRunE = func(command *cobra.Command, _ []string) error {
		if err := errors.Join(command.ValidateRequiredFlags(), command.ValidateFlagGroups()); err != nil {
			return err
		}
		logger, err := logging.New(c, c.logFormat, logLevel)
		if err == nil {
			slog.SetDefault(logger)
			understood = true
		}
		return err
	}
	root.SilenceErrors, root.SilenceUsage = true, true
	root.SetArgs(args)
	root.SetOut(c.out)

	ctx, stop := untilSignal()
	defer stop()
	scratch.ClearAbandoned()
	defer ram.Manage(giveUpForMemory)()
	command := root
	err := ram.Catch(func() (err error) {
		command, err = root.ExecuteContextC(ctx)
		return err
	})
	switch {
	case err == nil:
		return exitDone
	case !understood:
		fmt.Fprintf(c, "error: %s\nSee `%s --help`.\n", logging.Printable(err.Error()), command.CommandPath())
		return noRetryStatus(exitBadInput)
	}
	slog.Error(err.Error())
	if badinput.Is(err) {
		return noRetryStatus(exitBadInput)
	}
	if _, is := errors.AsType[*study.IncompleteError](err); is && ctx.Err() == nil {
		return noRetryStatus(exitFailed)
	}
	return exitFailed
}
