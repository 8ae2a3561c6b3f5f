package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// fixed writes a number with commas between thousands.
func fixed(value float64, decimals int) string {
	text := strconv.FormatFloat(value, 'f', decimals, 64)
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// decimalsFor keeps small values from reading as 0.
func decimalsFor(value float64, usual int) int {
	if size := math.Abs(value); usual > 0 && size > 0 && size < 0.1 {
		return min(9, max(usual, 1-int(math.Floor(math.Log10(size)))))
	}
	return usual
}

func percent(share float64) string { return fixed(100*share, decimalsFor(100*share, 1)) + "%" }

func plural(count int64, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fixed(float64(count), 0) + " " + noun
}

// list joins the first few names in a sentence.
func list(names []string, most int) string {
	switch {
	case len(names) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	case len(names) > 1:
		return strings.Join(names[:len(names)-1], ", ") + " and " + names[len(names)-1]
	}
	return strings.Join(names, "")
}

// ratio is NaN, which plots leave out, where there is no whole.
func ratio(part, whole float64) float64 {
	if whole == 0 {
		return math.NaN()
	}
	return part / whole
}
