package report

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/ndnemu/ndnemu/internal/input/units"
	"github.com/ndnemu/ndnemu/internal/output/figure"
)

var totalInLabel = regexp.MustCompile(`(?:^|,)total=([^,]*)`)

// budgetAxis is the axis of a swept budget, if the values differ only in their total and are of one kind: shares,
// packets or bytes. Bytes take the unit of the least value that is not 0. A swept capacity in bytes has such an axis too.
func budgetAxis(key string, labels []string) (axis figure.Axis, places map[string]float64, numeric bool) {
	isCapacity := strings.HasSuffix(key, ".capacity")
	if key != "routers.budget" && key != "routers.budget.total" && !isCapacity {
		return axis, nil, false
	}
	places = map[string]float64{}
	rests, kinds, unit, least, perUnit := map[string]bool{}, map[string]bool{}, "packets", 0.0, 1.0
	for _, label := range labels {
		total, rest := label, ""
		if match := totalInLabel.FindStringSubmatch(label); match != nil {
			total, rest = match[1], strings.Trim(strings.Replace(label, match[0], "", 1), ",")
		}
		parts := quantity.FindStringSubmatch(strings.ReplaceAll(total, "_", ""))
		if parts == nil {
			return axis, nil, false
		}
		number, err := strconv.ParseFloat(parts[1], 64)
		if err != nil {
			return axis, nil, false
		}
		places[label], rests[rest] = number, true
		if number == 0 { // it is nothing in any unit
			continue
		}
		kind := parts[2]
		if size, err := units.ParseSize(total); err == nil {
			if kind, places[label] = "bytes", float64(size); least == 0 || float64(size) < least {
				least, unit, perUnit = float64(size), parts[2], float64(size)/number
			}
		} else if kind == "%" {
			unit = "% of catalogue"
		}
		kinds[kind] = true
	}
	var numbers []float64
	for _, label := range labels {
		places[label] /= perUnit
		numbers = append(numbers, places[label])
	}
	axis = figure.Axis{Label: "Cache budget (" + unit + ")", Whole: unit == "packets"}
	if isCapacity {
		axis.Label = "Cache capacity (" + unit + ")"
	}
	if len(kinds) != 1 || len(rests) != 1 || isCapacity && !kinds["bytes"] {
		return axis, nil, false
	}
	slices.Sort(numbers)
	axis.Log = growsByFactors(numbers)
	return axis, places, true
}
