package units

import (
	"errors"
	"fmt"
	"math/big"
	"strings"
	"time"
	"unicode"
)

const durationExamples = "500us, 1.5ms, 10s or 1m30s"

var timeUnits = spellings(map[time.Duration]string{
	time.Nanosecond:  "ns nsec nanosecond nanoseconds",
	time.Microsecond: "us \u00b5s \u03bcs usec microsecond microseconds",
	time.Millisecond: "ms msec millisecond milliseconds",
	time.Second:      "s sec secs second seconds",
	time.Minute:      "m min mins minute minutes",
	time.Hour:        "h hr hrs hour hours",
	24 * time.Hour:   "d day days",
})

func spellings(units map[time.Duration]string) map[string]int64 {
	sizes := map[string]int64{}
	for size, names := range units {
		for name := range strings.FieldsSeq(names) {
			sizes[name] = int64(size)
		}
	}
	return sizes
}

func timeUnit(name string) (int64, error) {
	if name == "M" {
		return 0, errors.New("write min for minutes: M could also mean months or millions")
	}
	size, known := timeUnits[strings.ToLower(name)]
	if !known {
		return 0, fmt.Errorf("use ns, us, ms, s, min, h or d: %q is not a unit of time", name)
	}
	return size, nil
}

// ParseDuration reads a time such as 1.5ms, "10 s" or 1m30s. Only 0 needs no unit.
func ParseDuration(text string) (time.Duration, error) {
	total := new(big.Rat)
	for first := true; first || text != ""; first = false {
		number, rest, err := splitNumber(text, durationExamples)
		if err != nil {
			return 0, err
		}
		if first && rest == "" && number.Sign() == 0 {
			return 0, nil
		}
		text = strings.TrimLeftFunc(rest, unicode.IsLetter)
		if text == rest {
			return 0, missingUnit(durationExamples)
		}
		size, err := timeUnit(strings.TrimSuffix(rest, text))
		if err != nil {
			return 0, err
		}
		total.Add(total, scaled(number, size))
	}
	nanoseconds, err := whole(total, "nanoseconds")
	return time.Duration(nanoseconds), err
}

// FormatDuration writes a time as ParseDuration reads it: in hours or days if it is a whole number of
// them, else as a decimal of the largest unit up to seconds.
func FormatDuration(d time.Duration) string {
	switch {
	case d == 0:
		return "0s"
	case d%time.Hour == 0:
		return formatWhole(int64(d/time.Hour), []step{{"d", 24}, {"h", 1}})
	}
	for _, unit := range []step{{"s", 1e9}, {"ms", 1e6}, {"us", 1e3}} {
		if int64(d) >= unit.size {
			decimal := big.NewRat(int64(d), unit.size).FloatString(9)
			return strings.TrimSuffix(strings.TrimRight(decimal, "0"), ".") + unit.symbol
		}
	}
	return fmt.Sprint(int64(d), "ns")
}
