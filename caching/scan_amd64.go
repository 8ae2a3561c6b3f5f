//go:build !purego

package caching

import "unsafe"

//go:noescape
func scanAssembly(fingerprints *uint16, count int, wanted uint16) int

// scan gives the first position of a fingerprint, or -1. It reads up to scanWidth-1 items past the end,
// which must be there and be 0.
func scan(fingerprints []uint16, wanted uint16) int {
	return scanAssembly(unsafe.SliceData(fingerprints), len(fingerprints), wanted)
}
