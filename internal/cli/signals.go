package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// untilSignal gives a context that ends with SIGINT, SIGTERM or SIGHUP. After that, SIGINT or SIGTERM ends the
// program at once.
func untilSignal() (context.Context, context.CancelFunc) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	// Under nohup SIGHUP is ignored, and stays so.
	if !signal.Ignored(syscall.SIGHUP) {
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	keepListening := context.AfterFunc(ctx, func() {
		// A closing terminal may send SIGHUP twice, and it ends the reader of a pipe such as `| tee log`.
		// Neither may kill a program that is still saving its results.
		signal.Ignore(syscall.SIGHUP, syscall.SIGPIPE)
		stop()
	})
	return ctx, func() {
		keepListening()
		stop()
	}
}
