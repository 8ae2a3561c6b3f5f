package figure

import (
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// linearTicks are three to seven multiples of 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64, whole bool) []plot.Tick {
	least := (high - low) / 6.5
	step := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5, 10} {
		if step*factor >= least {
			step *= factor
			break
		}
	}
	if whole {
		step = max(1, step)
	}
	var ticks []plot.Tick
	for i := math.Ceil(low/step - 1e-9); i*step <= high+step*1e-9 && len(ticks) < 10; i++ {
		value := min(max(i*step, low), high)
		ticks = append(ticks, plot.Tick{Value: value, Label: tickLabel(i*step, max(-low, high))})
	}
	return ticks
}

func logTicks(low, high float64, whole bool) []plot.Tick {
	decades := math.Log10(high / low)
	if decades < 0.8 {
		return linearTicks(low, high, whole)
	}
	every := int(math.Ceil(decades / 6))
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); math.Pow10(power) <= high; power++ {
		for digit := 1; digit <= 9; digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 && power%every == 0 || decades < 2.1 && (digit == 2 || digit == 5) {
				tick.Label = tickLabel(tick.Value, tick.Value)
			}
			if tick.Value >= low && tick.Value <= high && (digit == 1 || every == 1) {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// ticksAt puts a tick at each value, or gives nil if their labels would crowd. Apart gives the share of the axis
// between two values.
func ticksAt(values []float64, apart func(a, b float64) float64) []plot.Tick {
	const sharePerLetter = 0.035 // in the narrowest panel
	var ticks []plot.Tick
	for i, value := range slices.Compact(slices.Sorted(slices.Values(values))) {
		ticks = append(ticks, plot.Tick{Value: value, Label: tickLabel(value, math.Abs(value))})
		if i > 0 && !(apart(ticks[i-1].Value, value) >= sharePerLetter*float64(len(ticks[i-1].Label)+len(ticks[i].Label)+1)/2) {
			return nil
		}
	}
	if len(ticks) < 2 || len(ticks) > 8 {
		return nil
	}
	return ticks
}

// namedTicks names at most some twenty positions, and marks the rest.
func namedTicks(names []string) []plot.Tick {
	ticks := make([]plot.Tick, len(names))
	for i, name := range names {
		ticks[i].Value = float64(i)
		if i%(1+len(names)/21) == 0 {
			ticks[i].Label = shorten(name, smallSize, 80)
		}
	}
	return ticks
}

// tickLabel writes a value in the unit that suits the largest one beside it.
func tickLabel(value, beside float64) string {
	if value == 0 {
		return "0"
	}
	unit := ""
	switch {
	case beside >= 1e12:
	case beside >= 1e9:
		value, unit = value/1e9, "G"
	case beside >= 1e6:
		value, unit = value/1e6, "M"
	case beside >= 1e4:
		value, unit = value/1e3, "k"
	}
	return strconv.FormatFloat(value, 'g', 12, 64) + unit
}
