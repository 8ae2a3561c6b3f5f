package trace

import (
	"cmp"
	"math"
	"time"
)

const (
	year = 365 * day
	// maxSpan is how long a trace may last. MovieLens lasts nearly 30 years.
	maxSpan = 50 * year
	// longSpan is where a span more likely comes from a wrong time_unit, unless the times are dates.
	longSpan       = 10 * year
	timeUnitRemedy = "set time_unit to the unit of the times, such as 1ms, or mend the time"
)

// clock measures instants from the first that it is given, and watches what they have in common.
type clock struct {
	unit    time.Duration // of numbers
	first   instant
	started bool

	earliest, latest, previous int64
	backwards, changes         int64
	// divisor is the greatest common divisor of all times, and written the finest unit that they spell out.
	divisor, written time.Duration
	// fractions counts the numbers that are not whole, and dayFractions those among them that would be a
	// whole second if the number were of days.
	fractions, dayFractions int64
}

func newClock(unit time.Duration) clock { return clock{unit: cmp.Or(unit, time.Second)} }

// since fails for a time that is too far from the first, or is a date among numbers or the reverse.
func (c *clock) since(t instant) (nanoseconds int64, fits bool) {
	unit := c.unit
	if t.isDate() {
		unit = time.Second
	}
	if !c.started {
		c.first, c.started, c.written = t, true, cmp.Or(t.dateTick, unit)
		c.divisor = scaled(t.billionths, unit).Abs()
	}
	wholes := float64(t.whole) - float64(c.first.whole)
	if t.isDate() != c.first.isDate() || math.Abs(wholes*float64(unit)) > float64(maxSpan) {
		return 0, false
	}
	at := (t.whole-c.first.whole)*int64(unit) + int64(scaled(t.billionths-c.first.billionths, unit))
	c.watch(t, at)
	return at, true
}

func scaled(billionths int64, unit time.Duration) time.Duration {
	exact := time.Duration(math.Round(float64(billionths) * unit.Seconds()))
	if unit == day { // a spreadsheet's days are rounded decimals of a time in milliseconds
		return exact.Round(time.Millisecond)
	}
	return exact
}

func (c *clock) watch(t instant, at int64) {
	if t.isDate() {
		c.written = min(c.written, t.dateTick)
	} else if t.billionths != 0 {
		c.fractions++
		if (time.Duration(t.billionths)*86400+time.Millisecond)%time.Second < 2*time.Millisecond {
			c.dayFractions++
		}
	}
	if at == c.previous {
		return
	}
	if c.changes++; at < c.previous {
		c.backwards++
	}
	for rest := time.Duration(at - c.previous).Abs(); rest != 0; {
		c.divisor, rest = rest, c.divisor%rest
	}
	c.previous, c.earliest, c.latest = at, min(c.earliest, at), max(c.latest, at)
}

func (c *clock) span() time.Duration { return time.Duration(c.latest - c.earliest) }

// tick is the resolution of the times: the coarsest round step of which all are multiples. It is coarser
// than they are written (whole seconds in a column of milliseconds, say) only if too many agree for chance.
func (c *clock) tick() time.Duration {
	const beyondChance = 10
	steps := []time.Duration{c.written, day, time.Hour, time.Minute}
	for step := time.Second; step > 0; step /= 10 {
		steps = append(steps, step)
	}
	tick := time.Nanosecond
	for _, step := range steps {
		if c.divisor%step == 0 && (step <= c.written || c.changes >= beyondChance) {
			tick = max(tick, step)
		}
	}
	return tick
}

// checkUnit looks for signs that numbers are not in the unit that they were read in.
func (s *source) checkUnit(c *clock) error {
	// Bounds of the first time: the years 1995 to 2050 in a spreadsheet's days, and Unix seconds up to 2106.
	const firstDay, lastDay, lastUnixSecond = 34700, 54800, 1 << 32
	first, numbers := c.first.whole, !c.first.isDate()
	unixSeconds := c.unit == time.Second && first >= 1e8 && first < lastUnixSecond
	switch {
	case c.span() > maxSpan:
		return s.fault(0, timeUnitRemedy, "the trace spans more than %d years", maxSpan/year)
	case !numbers:
		if c.unit != time.Second {
			s.note("time_unit has no effect, since the format gives the unit of these times")
		}
		return nil
	case s.spec.TimeUnit != 0:
		return nil
	case c.span() > longSpan && !unixSeconds:
		return s.fault(0, timeUnitRemedy, "read as seconds, the times span more than %d years", longSpan/year)
	case s.reading.Spec.TimeColumn != "" && first >= firstDay && first < lastDay && c.span() < 1000*time.Second:
		const doubt, remedy = "times from %d may be a spreadsheet's days", "set time_unit: 1d if they are, or time_unit: 1s if they are seconds"
		if c.fractions > 0 && c.dayFractions == c.fractions {
			return s.fault(0, remedy, doubt, first)
		}
		s.warn(doubt+", but were read as seconds; "+remedy, first)
	case first >= 100*lastUnixSecond:
		s.warn("times from %d are too large for Unix seconds, but were read as seconds; set time_unit, for example to 1ms", first)
	}
	s.reading.Spec.TimeUnit = time.Second
	return nil
}
