package graphfile

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

const (
	intraFormat   = "rocketfuel-intra"
	oneFileOrPair = "give one file, or the latencies and the weights of one Rocketfuel map"
)

var numberedPlace = regexp.MustCompile(`^\D+\d+$`)

var cchLine = regexp.MustCompile(`(?m)^[ \t]*(\d+[ \t]+@.*->|-\d+[ \t]+=\S)`)

func looksLikeCCH(file sourceFile) bool { return cchLine.MatchString(file.head()) }

// readCCH reads lines of: id @place [+] [bb] (degree) [&externals] -> <id>... {-id}... =name rN.
// A link may name a router of a later line, hence two passes.
func readCCH(r *fileReader) {
	for line := range r.lines() {
		switch columns := words(line, len(line)); {
		case len(columns) == 0:
		case columns[0][0] == '-' && allDigits(columns[0][1:]):
			r.note("routers outside the ISP (negative ids) were left out", "")
		case !allDigits(columns[0]) || !strings.Contains(line, "->"):
			r.fail("write it as in: 1 @Paris (2) -> <2> <3> =name r0", "%.60q is not a Rocketfuel router", line)
		default:
			r.declare(columns[0])
		}
	}
	for line := range r.lines() {
		before, after, _ := strings.Cut(line, "->")
		if head := words(before, len(before)); len(head) > 0 && allDigits(head[0]) {
			readCCHNeighbours(r, head[0], after)
		}
	}
}

func readCCHNeighbours(r *fileReader, from, text string) {
	text, _, _ = strings.Cut(text, "=")
	for _, word := range words(text, len(text)) {
		id := strings.Trim(word, "<>{}")
		switch {
		case strings.HasPrefix(id, "-"), word == "{"+id+"}":
			r.note("links that leave the ISP were left out", "")
		case word == "<"+id+">":
			r.join(from, id, blankLink())
		case word[0] != 'r' || !allDigits(word[1:]):
			r.fail("write each neighbour as <id>", "%.60q is not a neighbour", word)
		}
	}
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// looksLikeIntra tells "from to number" lines of Rocketfuel from those of any weighted edge list:
// by names such as Paris,+France12, by the file's name, or by a first link that comes again reversed.
func looksLikeIntra(file sourceFile) bool {
	if namedEdgeList(file) && !file.nameHas("latenc") {
		return false
	}
	named := !file.nameHas(".csv") && slices.ContainsFunc([]string{".intra", "latenc", "weight"}, file.nameHas)
	var first []string
	for line := range strings.Lines(file.Content) {
		if len(line) > maxLineBytes {
			return false
		}
		columns := words(line, 2)
		switch {
		case len(columns) == 0:
		case first != nil:
			if len(columns) == 3 && columns[0] == first[1] && columns[1] == first[0] {
				return true
			}
		case len(columns) != 3 || !startsWithNumber(columns[2]) || strings.ContainsAny(columns[0][len(columns[0])-1:], ",;|"):
			return false
		case strings.Contains(line, ",+") || named:
			return true
		case !numberedPlace.MatchString(columns[0]):
			return listsBothWays(file)
		default:
			first = columns
		}
	}
	return false
}

// listsBothWays reports whether each of the first rows has its reverse somewhere, as in a Rocketfuel map whose
// routers have been renamed. One reversed row alone could be chance, as in a trace of requests.
func listsBothWays(file sourceFile) bool {
	missing := map[[2]string]bool{}
	for _, line := range file.firstLines(sampleLines) {
		columns := words(line, 2)
		if len(columns) != 3 || columns[0] == columns[1] {
			return false
		}
		missing[[2]string{columns[1], columns[0]}] = true
	}
	for line := range file.dataLines() {
		if columns := words(line, 2); len(columns) == 3 {
			if delete(missing, [2]string{columns[0], columns[1]}); len(missing) == 0 {
				return true
			}
		}
	}
	return false
}

// holdsWeights tells weights from latencies, whose lines look alike. Only weights have fractions.
func holdsWeights(file sourceFile) (weights, sure bool) {
	if weight, latency := file.nameHas("weight"), file.nameHas("latenc") || file.nameHas("delay"); weight != latency {
		return weight, true
	}
	for line := range strings.Lines(file.Content) {
		if columns := words(line[:min(len(line), maxLineBytes)], 2); len(columns) == 3 {
			if value, valid := plainNumber(columns[2]); valid && value != float64(int64(value)) {
				return true, false
			}
		}
	}
	return false, false
}

func readIntra(r *fileReader) {
	weights, sure := holdsWeights(r.file)
	switch {
	case sure && weights:
		r.note("the third column was read as routing weights, by the file's name", "")
	case sure:
		r.note("the third column was read as latencies in ms, by the file's name", "")
	case weights:
		r.note("the third column has fractions and was read as routing weights; put 'latencies' in the file's name if it holds those", "")
	default:
		r.note("the third column was read as latencies in ms; put 'weights' in the file's name if it holds those", "")
	}
	r.graph.Layout = "columns 1 and 2 are the ends of a link"
	readIntraLinks(r, weights, true)
}

func readIntraLinks(r *fileReader, weights, mayAdd bool) {
	for line := range r.lines() {
		columns := words(line, 2)
		if len(columns) == 0 {
			continue
		}
		if len(columns) != 3 {
			r.fail("write two routers and a number, with + for a space in a name", "the line has %d columns, not 3", len(columns))
			return
		}
		link := blankLink()
		if weights {
			link.Metric = r.metric(columns[2])
		} else {
			link.Delay = r.delay(columns[2], impliedUnit{symbol: "ms"})
		}
		routers := len(r.ids)
		r.router(columns[0])
		r.router(columns[1])
		if _, added := r.join(columns[0], columns[1], link); !mayAdd && (added || len(r.ids) > routers) {
			r.fail("give the two files of one map", "the link from %.60q to %.60q has a weight but is not among the latencies", columns[0], columns[1])
		}
	}
}

func readIntraPair(latencies, weights sourceFile) (*Graph, error) {
	for _, file := range []sourceFile{latencies, weights} {
		if format, _ := detectFormat(file); format.name != intraFormat && file.stated == "" {
			return nil, badinput.At(file.path, 0, oneFileOrPair, "this is not a Rocketfuel .intra file, so it cannot be read with another")
		}
	}
	firstWeights, firstSure := holdsWeights(latencies)
	secondWeights, secondSure := holdsWeights(weights)
	switch {
	case firstSure && secondSure && firstWeights == secondWeights, latencies.path == weights.path:
		return nil, badinput.At(weights.path, 0, oneFileOrPair, "this file holds the same kind of numbers as %s", latencies.path)
	case firstSure && firstWeights, secondSure && !secondWeights, !firstSure && !secondSure && firstWeights && !secondWeights:
		latencies, weights = weights, latencies
	}
	r := newFileReader(latencies)
	r.graph.Format = intraFormat
	r.note("latencies in ms were read from", filepath.Base(latencies.path))
	r.note("routing weights were read from", filepath.Base(weights.path))
	readIntraLinks(r, false, true)
	r.file = weights
	r.file.Notes = slices.Concat(latencies.Notes, weights.Notes)
	readIntraLinks(r, true, false)
	for _, link := range r.graph.Links {
		if link.Metric == Unset {
			r.note("links with no weight count as 1", r.ids[link.A]+" - "+r.ids[link.B])
		}
	}
	return r.finish()
}
