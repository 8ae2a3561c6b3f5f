package discover

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ndnemu/ndnemu/internal/badinput"
	"github.com/ndnemu/ndnemu/internal/discover/classify"
	"github.com/ndnemu/ndnemu/internal/textfile"
	"github.com/ndnemu/ndnemu/internal/units"
)

const (
	maxFileSize = 64 << 20
	maxHops     = 10_000
	maxDelay    = 48 * time.Hour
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
	h, body, err := findHeader(path, text.Content)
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
	for _, signal := range signals {
		t := &table{header: h, path: path, Recording: Recording{Signal: signal, Notes: text.Notes}, numbers: map[string]int{}, lines: map[ask]int{}}
		if err := t.read(body); err != nil || len(t.Seen.Rounds) > 0 {
			return t.Recording, err
		}
	}
	return Recording{}, badinput.At(path, h.line, "add a row for each answered request", "the table has no answers")
}

// table reads the rows under a header.
type table struct {
	header
	Recording
	path       string
	at         int            // the line in hand
	names      []string       // of the rounds, in order of appearance
	numbers    map[string]int // into names
	lines      map[ask]int
	unanswered int
}

func (t *table) errorf(remedy, format string, args ...any) error {
	return badinput.At(t.path, t.at, remedy, format, args...)
}

// comment does not match a spreadsheet's errors, such as #REF!.
var comment = regexp.MustCompile(`(?m)^#([^A-Z\n].*|[A-Z][a-z].*)?$`)

func (t *table) read(body string) error {
	reader := newReader(comment.ReplaceAllString(body, ""), t.separator)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if bad, is := errors.AsType[*csv.ParseError](err); is {
			return badinput.At(t.path, t.line+bad.StartLine, "close the quotes, and double any inside a cell", "%v", bad.Err)
		}
		line, _ := reader.FieldPos(0)
		t.at = t.line + line
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if err := t.readRow(cells); err != nil {
			return err
		}
	}
	if t.unanswered > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("%d rows have no %s and count as unanswered", t.unanswered, t.Signal))
	}
	t.renumber()
	return nil
}

func (t *table) readRow(cells []string) (err error) {
	if again, _ := readHeader(cells[:min(len(cells), t.round+1)]); again.round == t.round || strings.Join(cells, "") == "" {
		return nil
	}
	if len(cells) > t.cells && strings.Join(cells[t.cells:], "") != "" {
		return t.errorf("write decimals with a point, and quote a cell that holds the separator", "the row has %d cells, and the header %d", len(cells), t.cells)
	}
	cells = append(cells, make([]string, max(0, t.cells-len(cells)))...)
	var sample classify.Sample
	recall := strings.EqualFold(cells[t.round], recallRound)
	if !recall {
		if sample.Round, err = t.whole("round", cells[t.round], MaxRounds); err != nil {
			return err
		}
		if sample.Name, err = t.number(cells[t.name], sample.Round); err != nil {
			return err
		}
	}
	answered, err := t.readAnswer(cells, &sample)
	switch {
	case !answered:
		t.unanswered++
	case recall:
		t.Seen.Recall = append(t.Seen.Recall, sample)
	default:
		t.Seen.Rounds = append(t.Seen.Rounds, sample)
	}
	return err
}

var noAnswer = []string{"", "-", "na", "n/a", "nan", "null", "none", "timeout", "lost"}

func (t *table) readAnswer(cells []string, sample *classify.Sample) (answered bool, err error) {
	column := t.hops
	if t.Signal == classify.Delays {
		column = t.delay
	}
	if slices.Contains(noAnswer, strings.ToLower(cells[column])) {
		return false, nil
	}
	if t.Signal == classify.Hops {
		sample.Hops, err = t.whole("hop count", cells[column], maxHops)
	} else {
		sample.Delay, err = t.duration(cells[column])
	}
	return true, err
}

func (t *table) whole(what, cell string, most int) (int, error) {
	number, err := strconv.ParseFloat(t.withPoint(cell), 64)
	if err == nil && number >= 0 && number <= float64(most) && number == math.Floor(number) {
		return int(number), nil
	}
	return 0, t.errorf(fmt.Sprintf("write a whole number from 0 to %d", most), "%.40q is not a %s", cell, what)
}

// withPoint reads a decimal comma, but not where commas part the cells: there it may group thousands.
func (t *table) withPoint(cell string) string {
	if t.separator == ',' {
		return cell
	}
	return strings.Replace(cell, ",", ".", 1)
}

func (t *table) duration(cell string) (time.Duration, error) {
	plain := t.withPoint(cell)
	number, err := strconv.ParseFloat(plain, 64)
	if err == nil && t.delayUnit == 0 {
		return 0, t.errorf("name the column delay_ms, delay_us or delay_s", "the delay %.40q has no unit", cell)
	}
	nanoseconds := number * float64(t.delayUnit)
	if err != nil {
		var delay time.Duration
		delay, err = units.ParseDuration(plain)
		nanoseconds = float64(delay)
	}
	if inRange := nanoseconds >= 0 && nanoseconds <= float64(maxDelay); err != nil || !inRange {
		return 0, t.errorf("write a number such as 12.5, from 0 to two days, or nothing if no answer came", "%.40q is not a delay", cell)
	}
	return time.Duration(math.Round(nanoseconds)), nil
}

// number gives a name's place in order of appearance, and refuses it twice in a round.
func (t *table) number(name string, round int) (int, error) {
	if name == "" {
		return 0, t.errorf("give the name or its number", "the name is missing")
	}
	number, known := t.numbers[name]
	if !known {
		if number = len(t.names); number == MaxNames {
			return 0, t.errorf("keep the rows of fewer names", "the file passes the limit of %d names", MaxNames)
		}
		t.numbers[name], t.names = number, append(t.names, name)
	}
	if earlier, twice := t.lines[ask{number, round}]; twice {
		return 0, t.errorf("keep one probe in a file, with each name once in a round", "round %d has %.40q on line %d already", round, name, earlier)
	}
	t.lines[ask{number, round}] = t.at
	return number, nil
}

var lastNumber = regexp.MustCompile(`\d+$`)

// renumber counts rounds from 1, and gives names the numbers that end them if each has its own.
func (t *table) renumber() {
	own := make([]int, len(t.names))
	for i, name := range t.names {
		own[i], _ = strconv.Atoi(cmp.Or(lastNumber.FindString(name), "-1"))
	}
	numbered := !slices.Contains(own, -1) && len(slices.Compact(slices.Sorted(slices.Values(own)))) == len(own)
	shift := 0
	for asked := range t.lines {
		if asked.round == 0 {
			shift = 1
		}
	}
	for i := range t.Seen.Rounds {
		sample := &t.Seen.Rounds[i]
		if sample.Round += shift; numbered {
			sample.Name = own[sample.Name]
		}
	}
}
