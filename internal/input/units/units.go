// Package units reads and writes quantities that carry a unit.
//
// Parsing is exact: nothing is rounded, and a value that its type cannot hold is refused. The text of
// every error is a remedy, to follow a statement of which value was wrong.
package units

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// longest bounds the text, and with the exponent's three digits the cost of exact arithmetic.
const longest = 100

var leadingNumber = regexp.MustCompile(`^\+?(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d{1,3})?`)

// splitNumber takes the number off the front of a quantity. Examples are shown in errors.
func splitNumber(text, examples string) (number *big.Rat, rest string, err error) {
	text = strings.TrimSpace(text)
	digits := leadingNumber.FindString(text)
	switch {
	case strings.HasPrefix(text, "-"), strings.HasPrefix(text, "−"):
		return nil, "", fmt.Errorf("write a value that is not negative, such as %s", examples)
	case digits == "" || len(text) > longest:
		return nil, "", fmt.Errorf("write a number and a unit, such as %s", examples)
	case strings.HasPrefix(text[len(digits):], ","):
		return nil, "", errors.New("write the number with a decimal point and no commas: a comma could mark decimals or thousands")
	}
	number, valid := new(big.Rat).SetString(strings.ReplaceAll(digits, "_", ""))
	if !valid {
		return nil, "", fmt.Errorf("write a number and a unit, such as %s", examples)
	}
	return number, strings.TrimSpace(text[len(digits):]), nil
}

func missingUnit(examples string) error { return fmt.Errorf("add a unit, as in %s", examples) }

func scaled(number *big.Rat, factor int64) *big.Rat {
	return number.Mul(number, new(big.Rat).SetInt64(factor))
}

// whole converts a count of the smallest unit, which errors name.
func whole(number *big.Rat, smallest string) (int64, error) {
	if !number.IsInt() {
		return 0, fmt.Errorf("write a whole number of %s", smallest)
	}
	if !number.Num().IsInt64() {
		return 0, fmt.Errorf("write a smaller value: this one overflows a 64-bit count of %s", smallest)
	}
	return number.Num().Int64(), nil
}

// multiples are the prefixes of bits and bytes, in lower case: nobody means millibits.
var multiples = map[string]int64{
	"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12,
	"ki": 1 << 10, "mi": 1 << 20, "gi": 1 << 30, "ti": 1 << 40,
}

// step is a unit for writing.
type step struct {
	symbol string
	size   int64
}

// formatWhole writes a value in the first unit that divides it. The last unit has size 1.
func formatWhole(value int64, steps []step) string {
	last := len(steps) - 1
	for _, unit := range steps[:last] {
		if value != 0 && value%unit.size == 0 {
			return strconv.FormatInt(value/unit.size, 10) + unit.symbol
		}
	}
	return strconv.FormatInt(value, 10) + steps[last].symbol
}
