//go:build (amd64 || arm64) && !purego

package prefetch

//go:noescape
func fetch(addresses *uintptr, count uint)
