package cli

import (
	"fmt"
	"log/slog"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/ndnemu/ndnemu/internal/study"
)

const (
	barEvery  = 100 * time.Millisecond
	lineEvery = 5 * time.Second
	barSteps  = 1000
)

// showProgress draws a bar on a terminal, and elsewhere logs a line now and then, until stop is called.
func (c *console) showProgress(tracker *study.Tracker) (stop func()) {
	show, every := logProgress, lineEvery
	if c.logFormat == "plain" && term.IsTerminal(int(os.Stderr.Fd())) {
		show, every = c.newBar(), barEvery
	}
	done, ticker := make(chan struct{}), time.NewTicker(every)
	var group sync.WaitGroup
	group.Go(func() {
		for began := time.Now(); ; {
			select {
			case <-done:
				return
			case <-ticker.C:
				if progress := tracker.Progress(); progress.Runs > 0 {
					show(progress, timeLeft(time.Since(began), progress.Fraction))
				}
			}
		}
	})
	return func() {
		ticker.Stop()
		close(done)
		group.Wait()
		c.mutex.Lock()
		defer c.mutex.Unlock()
		if c.clearLine != nil {
			c.clearLine()
		}
		c.clearLine = nil
	}
}

func timeLeft(elapsed time.Duration, fraction float64) string {
	const longest = 1000 * time.Hour
	left := float64(elapsed) * (1 - fraction) / fraction
	if left > float64(longest) {
		return "unknown"
	}
	return time.Duration(left).Round(time.Second).String()
}

func logProgress(progress study.Progress, left string) {
	slog.Info("running", "percent", int(100*progress.Fraction), "finished", progress.Finished, "runs", progress.Runs, "left", left)
}

func (c *console) newBar() func(study.Progress, string) {
	bar := progressbar.NewOptions(barSteps, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionSetWidth(30),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	return func(progress study.Progress, left string) {
		c.mutex.Lock()
		defer c.mutex.Unlock()
		// A bar that cannot be drawn is no reason to stop a run.
		c.clearLine = func() { _ = bar.Clear() }
		bar.Describe(fmt.Sprintf("%d of %d runs done, %s left", progress.Finished, progress.Runs, left))
		_ = bar.Set(min(barSteps-1, int(barSteps*progress.Fraction)))
	}
}
