//go:build !linux

package engine

import "time"

func nap(length time.Duration) { time.Sleep(length) }
