//go:build !linux

package exchange

func yieldIfEmpty(uintptr) bool { return false }
