package trace

import (
	"math"
	"strconv"
	"strings"
	"time"
)

// instant is a time as a trace writes it: whole and billionths of the trace's unit, or of a second
// for a date. They stay apart because a float64 cannot hold the nanoseconds of a Unix time.
type instant struct {
	whole, billionths int64
	date              bool
}

const (
	maxYears       = 100
	maxOffset      = float64(maxYears * 365 * 24 * time.Hour)
	timeUnitRemedy = "set time_unit to the unit of the times, such as 1ms, or mend the time"
)

// clock measures instants from the first that it is given.
type clock struct {
	needed  bool
	unit    time.Duration
	first   instant
	started bool
}

func newClock(job Job) clock {
	c := clock{needed: job.NeedTimes, unit: job.Spec.TimeUnit}
	if c.unit <= 0 {
		c.unit = time.Second
	}
	return c
}

func (c *clock) since(t instant) (nanoseconds int64, fits bool) {
	if !c.needed {
		return 0, true
	}
	if !c.started {
		c.first, c.started = t, true
	}
	unit := c.unit
	if t.date {
		unit = time.Second
	}
	fraction := float64(t.billionths-c.first.billionths) * unit.Seconds()
	if t.date != c.first.date || math.Abs((float64(t.whole)-float64(c.first.whole))*float64(unit))+math.Abs(fraction) > maxOffset {
		return 0, false
	}
	return (t.whole-c.first.whole)*int64(unit) + int64(math.Round(fraction)), true
}

var dateLayouts = []string{
	time.RFC3339, "2006-01-02T15:04:05", "2006-01-02 15:04:05Z07:00", time.DateTime,
	"2006-01-02T15:04:05Z0700", "2006-01-02 15:04:05Z0700", "2006-01-02 15:04:05Z07", "2006-01-02 15:04:05 UTC",
	"2006-01-02T15:04", "2006-01-02 15:04", time.DateOnly,
	"2006/01/02 15:04:05", "2 Jan 2006 15:04:05", "02/Jan/2006:15:04:05 -0700", "[02/Jan/2006:15:04:05 -0700]",
}

// parseInstant reads a number or a date whose day cannot be taken for its month. With decimalComma, 1,5 is 1.5.
func parseInstant(text []byte, decimalComma bool) (instant, bool) {
	if t, ok := parseDecimal(text, decimalComma); ok {
		return t, true
	}
	spelled := string(text)
	if t, ok := parseFloat(spelled, decimalComma); ok {
		return t, true
	}
	for _, layout := range dateLayouts {
		if date, err := time.Parse(layout, spelled); err == nil {
			return instant{date.Unix(), int64(date.Nanosecond()), true}, true
		}
	}
	return instant{}, false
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
