package discover

import (
	"slices"
	"strconv"
	"time"

	"github.com/ndnemu/ndnemu/internal/output/figure"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
)

// Fingerprint plots how many names each distance served in each round.
func Fingerprint(title string, v classify.Verdict) figure.Panel {
	panel := figure.Bubbles{
		Title: title,
		X:     figure.Axis{Label: "Round", Whole: true},
		Y:     figure.Axis{Label: "Hop count", Whole: true},
	}
	if v.Signal == classify.Delays {
		panel.Y = figure.Axis{Label: "Delay cluster (ms)", Names: LevelNames(v)}
	} else {
		panel.Y.Include = []float64{1}
	}
	for round, counts := range v.Fingerprint {
		for level, count := range counts {
			y := float64(level)
			if v.Signal == classify.Hops {
				y = v.Levels[level]
			}
			if count > 0 {
				panel.Bubbles = append(panel.Bubbles, figure.Bubble{X: float64(round + 1), Y: y, Size: float64(count)})
			}
		}
	}
	return panel
}

// LevelNames has each level's hop count, or its least delay in milliseconds.
func LevelNames(v classify.Verdict) []string {
	unit, decimals := 1.0, 0
	if v.Signal == classify.Delays {
		unit, decimals = float64(time.Millisecond), 1
	}
	for ; ; decimals++ {
		names := make([]string, len(v.Levels))
		for i, level := range v.Levels {
			names[i] = strconv.FormatFloat(level/unit, 'f', decimals, 64)
		}
		if decimals == 6 || len(slices.Compact(slices.Clone(names))) == len(names) {
			return names
		}
	}
}
