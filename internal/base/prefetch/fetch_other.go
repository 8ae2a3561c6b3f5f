//go:build !(amd64 || arm64) || purego

package prefetch

// fetch does nothing, since Go itself has no way to prefetch.
func fetch(*uintptr, uint) {}
