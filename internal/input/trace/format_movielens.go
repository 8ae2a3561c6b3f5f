package trace

import (
	"bytes"
	"errors"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// MovieLens ratings, of which each is a request for its film: user, film, rating and Unix time, between
// tabs (u.data), between :: (ratings.dat), or as CSV under a header (ratings.csv).
var movieLensFormat = format{name: "movielens", timed: true, fits: fitsMovieLens, open: func(s *source) (rowReader, error) {
	if s.guessed.Header.Line > 0 {
		return s.openTable(s.guessed)
	}
	return s.openCut(cutRating, "user", "item", "rating", "time")
}}

var errRating = errors.New("the line is not a user, a film, a rating and a Unix time")

func fitsMovieLens(s *source) bool {
	if s.guessed.Header.Line > 0 {
		return s.headerHas("userId") && s.headerHas("movieId") && s.headerHas("rating") && s.headerHas("timestamp")
	}
	// Any table of ratings looks like this, and one with name_column set needs no guess.
	return s.most(cutter(cutRating).cuts) && (!isWhole(s.spec.NameColumn) || !s.tabular)
}

func cutRating(cells [][]byte, line table.Line) ([][]byte, error) {
	const firstUnixTime, lastUnixTime = 7e8, 1 << 32 // 1992 and 2106
	separators := `":,`
	if bytes.ContainsAny(line.Text, "\t;") {
		separators = `";` // so that 3,5 stays one rating
	}
	if cells = appendFields(cells, line.Text, separators); len(cells) != 4 {
		return cells, errRating
	}
	rating, isNumber := parseDecimal(cells[2], true)
	at, _ := wholeNumber(cells[3])
	if !isWhole(cells[0]) || !isWhole(cells[1]) || !isNumber || rating.whole > 10 || at < firstUnixTime || at >= lastUnixTime {
		return cells, errRating
	}
	return cells, nil
}
