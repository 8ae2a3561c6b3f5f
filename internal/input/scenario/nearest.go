package scenario

import (
	"fmt"
	"iter"
	"slices"
	"strings"
	"unicode"
)

// longestGuessed is the length in bytes past which a word is not taken for a slip.
const longestGuessed = 64

// slip measures a typing mistake: how far a typed word is from a known one. The smaller is the better guess.
type slip int

const (
	respelled slip = iota // only case or punctuation differs: Best_Route
	mistimed              // a letter is swapped, doubled or left out: rtae, zipff, capcity
	mistyped              // one other letter is wrong: capasity
	twoSlips              // in a long word: capasaty
	unrelated
)

// DidYouMean proposes the candidate of which a word is a misspelling. It gives "" if there is none, or
// if several are equally near: a wrong guess would lead to a valid but different experiment.
func DidYouMean(word string, candidates iter.Seq[string]) string {
	if len(word) > longestGuessed {
		return ""
	}
	typed, best, least, tied := partsOf(word), "", unrelated, false
	for candidate := range candidates {
		if len(candidate) > 2*longestGuessed || candidate == best {
			continue
		}
		switch distance := slipBetween(typed, partsOf(candidate)); {
		case distance < least:
			best, least, tied = candidate, distance, false
		case distance == least:
			tied = true
		}
	}
	if least == unrelated || tied {
		return ""
	}
	return didYouMean(best)
}

func didYouMean(word string) string { return fmt.Sprintf("did you mean %s?", quote(word)) }

// partsOf cuts a word at punctuation, capitals and digits: coreGw-01 is core, gw and 1.
func partsOf(word string) (parts []string) {
	start, before := 0, ' '
	for i, letter := range word + " " {
		if isSeparator(letter) || isSeparator(before) || unicode.IsDigit(letter) != unicode.IsDigit(before) || unicode.IsUpper(letter) && unicode.IsLower(before) {
			if !isSeparator(before) {
				part := strings.ToLower(word[start:i])
				for len(part) > 1 && part[0] == '0' {
					part = part[1:]
				}
				parts = append(parts, part)
			}
			start = i
		}
		before = letter
	}
	return parts
}

func isSeparator(letter rune) bool { return strings.ContainsRune(" -_./:", letter) }

// folded is the same for NO_CACHE, no-cache and NoCache.
func folded(word string) string { return strings.Join(partsOf(word), "") }

func isNumber(part string) bool { return part[0] >= '0' && part[0] <= '9' }

func numbersOf(parts []string) []string {
	return slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return !isNumber(part) })
}

// slipBetween allows a slip in one part only, and none in a number: r100 is no misspelling of r10.
func slipBetween(typed, known []string) slip {
	if !slices.Equal(numbersOf(typed), numbersOf(known)) {
		return unrelated
	}
	a, b := strings.Join(typed, ""), strings.Join(known, "")
	switch {
	case a == b:
		return respelled
	case len(typed) == 1 && len(known) > 1 && !strings.HasPrefix(b, a):
		return slipWithin(a, b)
	case len(typed) != len(known):
		return unrelated
	}
	found := respelled
	for i := range typed {
		if typed[i] != known[i] {
			if found != respelled {
				return unrelated
			}
			found = slipWithin(typed[i], known[i])
		}
	}
	return found
}

// slipWithin asks more of shorter words, where another letter makes another word: lru, lfu, tlru.
func slipWithin(typed, known string) slip {
	a, b := []rune(typed), []rune(known)
	shorter, longer := min(len(a), len(b)), max(len(a), len(b))
	if longer-shorter > 2 || longer < 2 {
		return unrelated
	}
	switch edits := editDistance(a, b); {
	case edits == 1 && slices.Equal(slices.Compact(slices.Clone(a)), slices.Compact(slices.Clone(b))):
		return mistimed
	case shorter < 3 || edits > 2:
		return unrelated
	case edits == 1 && (len(a) < len(b) || typed == known+"s" || slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))):
		return mistimed
	case edits == 1 && (shorter > 4 || len(a) == 4 && len(b) == 4 && a[0] == b[0]):
		return mistyped
	case edits == 2 && shorter >= 7 && a[0] == b[0]:
		return twoSlips
	}
	return unrelated
}

// editDistance counts the letters to insert, delete, change or swap with a neighbour.
func editDistance(a, b []rune) int {
	width := len(b) + 1
	cells := make([]int, 3*width)
	row, above, twoAbove := cells[:width], cells[width:2*width], cells[2*width:]
	for i := range len(a) + 1 {
		row, above, twoAbove = twoAbove, row, above
		for j := range width {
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
	return row[len(b)]
}
