package scenario

import (
	"iter"
	"math"
	"strings"
)

// compared is how many letters of a word count.
const compared = 64

// distanceRows are the last three rows of the table of edit distances, one column for each byte.
type distanceRows [3][4*compared + 4]int

// Nearest is the first of the candidates that a mistyped word is closest to.
func Nearest(word string, candidates iter.Seq[string]) string {
	typed := strings.ToLower(shorten(word, compared))
	best, least := "", math.MaxInt
	var rows distanceRows
	for candidate := range candidates {
		lower := strings.ToLower(shorten(candidate, compared))
		cost := 2 * editDistance(typed, lower, &rows)
		// An abbreviation or a longer form, such as cols or cache_capacity, is as good as a slip.
		if cost > 3 && min(len(typed), len(lower)) >= 3 && (abbreviates(typed, lower) || strings.Contains(typed, lower)) {
			cost = 3
		}
		if cost < least {
			best, least = candidate, cost
		}
	}
	return best
}

func abbreviates(short, long string) bool {
	if short[0] != long[0] {
		return strings.Contains(long, short)
	}
	for _, letter := range short {
		_, after, found := strings.Cut(long, string(letter))
		if !found {
			return false
		}
		long = after
	}
	return true
}

// editDistance counts the bytes to insert, delete, change or swap with a neighbour.
func editDistance(a, b string, rows *distanceRows) int {
	for i := range len(a) + 1 {
		row, above, twoAbove := &rows[i%3], &rows[(i+2)%3], &rows[(i+1)%3]
		for j := range len(b) + 1 {
			switch {
			case i == 0 || j == 0:
				row[j] = i + j
			case a[i-1] == b[j-1]:
				row[j] = above[j-1]
			default:
				row[j] = 1 + min(above[j], row[j-1], above[j-1])
				if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
					row[j] = min(row[j], 1+twoAbove[j-2])
				}
			}
		}
	}
	return rows[len(a)%3][len(b)]
}
