package units

import (
	"fmt"
	"regexp"
	"strings"
)

// Size is in bytes.
type Size int64

const sizeExamples = "1024B, 8KB or 1MiB"

var sizeUnit = regexp.MustCompile(`(?i)^((?:[kmgt]i?)?)(bytes?|b)$`)

// ParseSize reads a size such as 1024B, "1 KB" (1000 bytes) or 1KiB (1024). Only 0 needs no unit.
func ParseSize(text string) (Size, error) {
	number, unit, err := splitNumber(text, sizeExamples)
	parts := sizeUnit.FindStringSubmatch(unit)
	switch {
	case err != nil:
		return 0, err
	case unit == "" && number.Sign() == 0:
		return 0, nil
	case unit == "":
		return 0, missingUnit(sizeExamples)
	case parts == nil:
		return 0, fmt.Errorf("use B, KB, MB, GB, KiB, MiB or GiB: %q is not a unit of size", unit)
	case parts[2] == "b":
		return 0, fmt.Errorf("write %sB for bytes: a small b could mean bits", parts[1])
	}
	bytes, err := whole(scaled(number, multiples[strings.ToLower(parts[1])]), "bytes")
	return Size(bytes), err
}

// String keeps to bytes below a megabyte, as packet sizes are usually given.
func (s Size) String() string {
	return formatWhole(int64(s), []step{{"GiB", 1 << 30}, {"GB", 1e9}, {"MiB", 1 << 20}, {"MB", 1e6}, {"B", 1}})
}
