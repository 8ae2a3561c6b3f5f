//go:build !amd64 || purego

package caching

func scan(fingerprints []uint16, wanted uint16) int { return scanPlainly(fingerprints, wanted) }
