package caching

import "math/bits"

// scanWidth is how many fingerprints scan may compare at once.
const scanWidth = 16

// fingerprint is a hash of a name that is never 0.
func fingerprint(name Name) uint16 { return max(1, uint16(uint64(name)*0x9e3779b97f4a7c15>>48)) }

// scanPlainly is scan without assembly. It compares four fingerprints at a time.
func scanPlainly(fingerprints []uint16, wanted uint16) int {
	const lowBits, highBits = 0x0001000100010001, 0x8000800080008000
	for at := 0; at < len(fingerprints); at += 4 {
		four := fingerprints[at : at+4]
		differences := (uint64(four[0]) | uint64(four[1])<<16 | uint64(four[2])<<32 | uint64(four[3])<<48) ^ uint64(wanted)*lowBits
		if equal := (differences - lowBits) &^ differences & highBits; equal != 0 {
			return at + bits.TrailingZeros64(equal)/16
		}
	}
	return -1
}
