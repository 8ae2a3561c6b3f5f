//go:build !linux && !darwin && !windows

package ram

func readSystem() Bound { return Bound{Bytes: Unlimited} }
