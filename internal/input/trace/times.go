package trace

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// instant is a time as a trace writes it: whole and billionths of the trace's unit, or of a second
// for a date. They stay apart because a float64 cannot hold the nanoseconds of a Unix time.
type instant struct {
	whole, billionths int64
	// dateTick is the last whole unit that a date spells out, such as a second or a day. It is 0 for a number.
	dateTick time.Duration
}

func (t instant) isDate() bool { return t.dateTick != 0 }

const day = 24 * time.Hour

// dateLayouts are those in which the day cannot be taken for the month. With dots, the day comes first.
var dateLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05", "2006-01-02 15:04:05Z07:00", time.DateTime,
	"2006-01-02T15:04:05Z0700", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 UTC",
	"2006-01-02 15:04:05 -0700", "2006-01-02 15:04:05 -07:00", "2006-01-02 15:04:05 -0700 MST",
	"2006-01-02T15:04", "2006-01-02T15:04Z07:00", "2006-01-02 15:04", time.DateOnly, "20060102T150405Z0700", "20060102T150405",
	"2006/1/2 15:04:05", "2006/1/2 15:04", "2006/1/2", "2006.1.2 15:04:05",
	"2.1.2006 15:04:05", "2.1.2006, 15:04:05", "2.1.2006 15:04", "2.1.2006",
	"2 Jan 2006 15:04:05", "2 Jan 2006 15:04", "2 Jan 2006", "2-Jan-2006 15:04:05", "2-Jan-2006", "2 January 2006 15:04:05",
	"Jan 2, 2006 15:04:05", "Jan 2, 2006 3:04:05 PM", "Jan 2, 2006", "January 2, 2006 15:04:05",
	"Mon, 2 Jan 2006 15:04:05 GMT", "Mon, 2 Jan 2006 15:04:05 -0700", time.ANSIC,
	"2/Jan/2006:15:04:05 -0700", "[2/Jan/2006:15:04:05 -0700]", "2/Jan/2006:15:04:05",
}

// timeParser reads a column of numbers or dates.
type timeParser struct {
	decimalComma bool // 1,5 is 1.5
	compactDates bool // 20240531120000 is a date

	// slashed are the layouts of 31/05/2024 or of 5/31/2024, once a date has shown which it is.
	slashed []string
	// Neighbouring rows have the same layout, and often the same date.
	layout   int
	lastText []byte
	last     instant
}

func (p *timeParser) parse(text []byte) (instant, bool) {
	number, isNumber := parseDecimal(text, p.decimalComma)
	if isNumber && (!p.compactDates || number.whole < 1990e10 || number.whole >= 2100e10) {
		return number, true
	}
	if len(text) > 0 && bytes.Equal(text, p.lastText) {
		return p.last, true
	}
	spelled := string(text)
	if isNumber {
		if date, ok := parseDate("20060102150405", spelled); ok {
			return date, true
		}
		return number, true
	}
	if t, ok := parseFloat(spelled, p.decimalComma); ok {
		return t, true
	}
	if !strings.ContainsAny(spelled, "12") { // no year
		return instant{}, false
	}
	for i := range dateLayouts {
		layout := (p.layout + i) % len(dateLayouts)
		if date, ok := parseDate(dateLayouts[layout], spelled); ok {
			p.layout, p.lastText, p.last = layout, append(p.lastText[:0], text...), date
			return date, true
		}
	}
	return p.parseSlashed(spelled)
}

var (
	dayFirst   = []string{"2/1/2006 15:04:05", "2/1/2006 15:04", "2/1/2006 3:04:05 PM", "2/1/2006 3:04 PM", "2/1/2006"}
	monthFirst = []string{"1/2/2006 15:04:05", "1/2/2006 15:04", "1/2/2006 3:04:05 PM", "1/2/2006 3:04 PM", "1/2/2006"}
)

// parseSlashed needs a day above 12 in the first date, and holds the later ones to the same order.
func (p *timeParser) parseSlashed(spelled string) (instant, bool) {
	if p.slashed == nil {
		_, isDayFirst := parseAny(dayFirst, spelled)
		_, isMonthFirst := parseAny(monthFirst, spelled)
		if isDayFirst && !isMonthFirst {
			p.slashed = dayFirst
		} else if isMonthFirst && !isDayFirst {
			p.slashed = monthFirst
		}
	}
	date, ok := parseAny(p.slashed, spelled)
	if ok {
		p.lastText, p.last = append(p.lastText[:0], spelled...), date
	}
	return date, ok
}

func parseAny(layouts []string, spelled string) (instant, bool) {
	for _, layout := range layouts {
		if date, ok := parseDate(layout, spelled); ok {
			return date, true
		}
	}
	return instant{}, false
}

func parseDate(layout, spelled string) (instant, bool) {
	date, err := time.Parse(layout, spelled)
	tick := day
	if strings.Contains(layout, "05") {
		tick = time.Second
	} else if strings.Contains(layout, "04") {
		tick = time.Minute
	}
	return instant{date.Unix(), int64(date.Nanosecond()), tick}, err == nil
}

// isValue reports whether a cell is a number or a date, which a heading is not.
func isValue(cell string) bool {
	_, ok := (&timeParser{decimalComma: true}).parse([]byte(cell))
	return ok
}

var slashedDate = regexp.MustCompile(`^\d\d?[/-]\d\d?[/-]\d\d`)

func timeRemedy(text []byte) string {
	if slashedDate.Match(text) {
		return "in this form the day and the month can be confused, so write the year first, as in 2024-05-31 12:00:00"
	}
	return "write a number such as 12.5, or a date such as 2024-05-31T12:00:00Z"
}

// parseFloat reads a number with a sign or an exponent.
func parseFloat(spelled string, decimalComma bool) (instant, bool) {
	if strings.ContainsAny(spelled, "xX_:") {
		return instant{}, false
	}
	if decimalComma {
		spelled = strings.Replace(spelled, ",", ".", 1)
	}
	number, err := strconv.ParseFloat(spelled, 64)
	if err != nil || !(math.Abs(number) < 1<<63) {
		return instant{}, false
	}
	whole, fraction := math.Modf(number)
	return instant{whole: int64(whole), billionths: int64(math.Round(fraction * 1e9))}, true
}

// parseDecimal reads digits with at most one decimal mark, exactly.
func parseDecimal(text []byte, decimalComma bool) (t instant, ok bool) {
	place := int64(-1) // of the next digit, in billionths; negative before the mark
	for _, c := range text {
		digit := int64(c) - '0'
		switch {
		case place < 0 && (c == '.' || c == ',' && decimalComma):
			place = 1e8
		case digit < 0 || digit > 9 || place < 0 && t.whole > (math.MaxInt64-digit)/10:
			return instant{}, false
		case place < 0:
			t.whole, ok = t.whole*10+digit, true
		default:
			t.billionths, place, ok = t.billionths+digit*place, place/10, true
		}
	}
	return t, ok
}
