package units

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
)

// Rate is in events per second.
type Rate float64

const rateExamples = "300/s or 30/min"

// ParseRate reads a rate such as 300/s, "30 / min", "5 req/s" or 100Hz.
func ParseRate(text string) (Rate, error) {
	number, unit, err := splitNumber(text, rateExamples)
	if err != nil {
		return 0, err
	}
	if unit == "" {
		return 0, missingUnit(rateExamples)
	}
	period, err := ratePeriod(unit)
	if err != nil {
		return 0, err
	}
	rate, _ := number.Mul(number, big.NewRat(int64(time.Second), period)).Float64()
	if math.IsInf(rate, 0) || rate == 0 && number.Sign() != 0 {
		return 0, fmt.Errorf("write a rate that a 64-bit float holds, such as %s", rateExamples)
	}
	return Rate(rate), nil
}

// ratePeriod is the time, in nanoseconds, over which a unit counts events.
func ratePeriod(unit string) (int64, error) {
	if strings.EqualFold(unit, "hz") {
		return int64(time.Second), nil
	}
	counted, period, found := strings.Cut(unit, "/")
	if !found {
		counted, period, found = strings.Cut(unit, "per ")
	}
	switch strings.ToLower(strings.TrimSpace(counted)) {
	case "", "req", "request", "requests", "interest", "interests":
		if found {
			return timeUnit(strings.TrimSpace(period))
		}
	}
	return 0, errors.New("write a count over a unit of time, such as " + rateExamples)
}

func (r Rate) String() string {
	if r != 0 && (r < 1e-9 || r > 1e15) {
		return strconv.FormatFloat(float64(r), 'e', -1, 64) + "/s"
	}
	return strconv.FormatFloat(float64(r), 'f', -1, 64) + "/s"
}
