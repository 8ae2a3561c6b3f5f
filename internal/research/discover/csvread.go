package discover

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/table"
	"github.com/ndnemu/ndnemu/internal/input/textfile"
	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

const (
	maxFileSize  = 64 << 20
	maxLineBytes = 1 << 20
	maxHops      = 10_000
	maxDelay     = 48 * time.Hour
)

// Recording is a file of observations.
type Recording struct {
	Seen   classify.Observations
	Signal classify.Signal
	Notes  []string
}

// ReadObservations reads a CSV file. With no signal it takes hop counts if there are any, else delays.
func ReadObservations(path string, signal classify.Signal) (Recording, error) {
	text, err := textfile.Read(path, maxFileSize)
	if err != nil {
		return Recording{}, err
	}
	h, rows, err := findHeader(path, text.Content)
	if err != nil {
		return Recording{}, err
	}
	if signal == classify.Hops && h.hops < 0 || signal == classify.Delays && h.delay < 0 {
		return Recording{}, badinput.At(path, h.line, "add one, or leave out --signal", "there is no column of %s", signal)
	}
	signals := []classify.Signal{signal}
	if signal == "" {
		signals = nil
		if h.hops >= 0 {
			signals = append(signals, classify.Hops)
		}
		if h.delay >= 0 {
			signals = append(signals, classify.Delays)
		}
	}
	for i, signal := range signals {
		if i > 0 {
			_, rows, _ = findHeader(path, text.Content) // from the top again
		}
		r := &recordingReader{header: h, path: path, Recording: Recording{Signal: signal, Notes: text.Notes}, numbers: map[string]int{}, lines: map[ask]int{}}
		if err := r.read(rows); err != nil || len(r.Seen.Rounds) > 0 {
			return r.Recording, err
		}
	}
	return Recording{}, badinput.At(path, h.line, "add a row for each answered request", "the table has no answers")
}

// recordingReader reads the rows under a header.
type recordingReader struct {
	header
	Recording
	path       string
	at         int            // the line in hand
	names      []string       // of the rounds, in order of appearance
	numbers    map[string]int // into names
	lines      map[ask]int
	unanswered int
}

func (r *recordingReader) errorf(remedy, format string, args ...any) error {
	return badinput.At(r.path, r.at, remedy, format, args...)
}

func (r *recordingReader) read(rows *table.Reader) error {
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		r.at = row.Line
		if err := r.readRow(row.Strings()); err != nil {
			return err
		}
	}
	if r.unanswered > 0 {
		r.Notes = append(r.Notes, fmt.Sprintf("%d rows have no %s and count as unanswered", r.unanswered, r.Signal))
	}
	r.renumber()
	return nil
}

func (r *recordingReader) readRow(cells []string) (err error) {
	if len(cells) > r.cells {
		return r.errorf("write decimals with a point, and quote a cell that holds the separator", "the row has %d cells, and the header %d", len(cells), r.cells)
	}
	cells = append(cells, make([]string, r.cells-len(cells))...)
	var sample classify.Sample
	recall := strings.EqualFold(cells[r.round], recallRound)
	if !recall {
		if sample.Round, err = r.whole("round", cells[r.round], MaxRounds); err != nil {
			return err
		}
		if sample.Name, err = r.number(cells[r.name], sample.Round); err != nil {
			return err
		}
	}
	answered, err := r.readAnswer(cells, &sample)
	switch {
	case !answered:
		r.unanswered++
	case recall:
		r.Seen.Recall = append(r.Seen.Recall, sample)
	default:
		r.Seen.Rounds = append(r.Seen.Rounds, sample)
	}
	return err
}

var noAnswer = []string{"", "-", "na", "n/a", "nan", "null", "none", "timeout", "lost"}

func (r *recordingReader) readAnswer(cells []string, sample *classify.Sample) (answered bool, err error) {
	column := r.hops
	if r.Signal == classify.Delays {
		column = r.delay
	}
	if slices.Contains(noAnswer, strings.ToLower(cells[column])) {
		return false, nil
	}
	if r.Signal == classify.Hops {
		sample.Hops, err = r.whole("hop count", cells[column], maxHops)
	} else {
		sample.Delay, err = r.duration(cells[column])
	}
	return true, err
}

func (r *recordingReader) whole(what, cell string, most int) (int, error) {
	number, err := strconv.ParseFloat(r.separator.WithPoint(cell), 64)
	if err == nil && number >= 0 && number <= float64(most) && number == math.Floor(number) {
		return int(number), nil
	}
	return 0, r.errorf(fmt.Sprintf("write a whole number from 0 to %d", most), "%.40q is not a %s", cell, what)
}

func (r *recordingReader) duration(cell string) (time.Duration, error) {
	plain := r.separator.WithPoint(cell)
	number, err := strconv.ParseFloat(plain, 64)
	if err == nil && r.delayUnit == 0 {
		return 0, r.errorf("name the column delay_ms, delay_us or delay_s", "the delay %.40q has no unit", cell)
	}
	nanoseconds := number * float64(r.delayUnit)
	if err != nil {
		var delay time.Duration
		delay, err = units.ParseDuration(plain)
		nanoseconds = float64(delay)
	}
	if inRange := nanoseconds >= 0 && nanoseconds <= float64(maxDelay); err != nil || !inRange {
		return 0, r.errorf("write a number such as 12.5, from 0 to two days, or nothing if no answer came", "%.40q is not a delay", cell)
	}
	return time.Duration(math.Round(nanoseconds)), nil
}

// number gives a name's place in order of appearance, and refuses it twice in a round.
func (r *recordingReader) number(name string, round int) (int, error) {
	if name == "" {
		return 0, r.errorf("give the name or its number", "the name is missing")
	}
	number, known := r.numbers[name]
	if !known {
		if number = len(r.names); number == MaxNames {
			return 0, r.errorf("keep the rows of fewer names", "the file passes the limit of %d names", MaxNames)
		}
		r.numbers[name], r.names = number, append(r.names, name)
	}
	if earlier, twice := r.lines[ask{number, round}]; twice {
		return 0, r.errorf("keep one probe in a file, with each name once in a round", "round %d has %.40q on line %d already", round, name, earlier)
	}
	r.lines[ask{number, round}] = r.at
	return number, nil
}

var lastNumber = regexp.MustCompile(`\d+$`)

// renumber counts rounds from 1, and gives names the numbers that end them if each has its own.
func (r *recordingReader) renumber() {
	own := make([]int, len(r.names))
	for i, name := range r.names {
		own[i], _ = strconv.Atoi(cmp.Or(lastNumber.FindString(name), "-1"))
	}
	numbered := !slices.Contains(own, -1) && len(slices.Compact(slices.Sorted(slices.Values(own)))) == len(own)
	shift := 0
	for asked := range r.lines {
		if asked.round == 0 {
			shift = 1
		}
	}
	for i := range r.Seen.Rounds {
		sample := &r.Seen.Rounds[i]
		if sample.Round += shift; numbered {
			sample.Name = own[sample.Name]
		}
	}
}
