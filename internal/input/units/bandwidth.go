package units

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// Bandwidth is in bits per second.
type Bandwidth int64

// Unlimited is the Bandwidth of a link that sends in no time.
const Unlimited Bandwidth = 0

const bandwidthExamples = "10Mbps, 1.5Gbps or unlimited"

var bandwidthUnit = regexp.MustCompile(`(?i)^((?:[kmgt]i?)?)(bits?|bytes?|b)(ps| ?/ ?s(?:ec)?)?$`)

// ParseBandwidth reads a bandwidth such as "10 Mbps", 10Mb/s, 10mbit or unlimited. As in ns-3, b is a
// bit, B a byte, k is 1000 and Ki 1024.
func ParseBandwidth(text string) (Bandwidth, error) {
	if strings.EqualFold(strings.TrimSpace(text), "unlimited") {
		return Unlimited, nil
	}
	number, unit, err := splitNumber(text, bandwidthExamples)
	switch {
	case err != nil:
		return 0, err
	case number.Sign() == 0:
		return 0, errors.New("write unlimited or a bandwidth above 0: 0 could mean no limit or a dead link")
	case unit == "":
		return 0, missingUnit(bandwidthExamples)
	}
	bits, err := bitsPerSecond(unit)
	if err != nil {
		return 0, err
	}
	value, err := whole(scaled(number, bits), "bits per second")
	return Bandwidth(value), err
}

func bitsPerSecond(unit string) (int64, error) {
	parts := bandwidthUnit.FindStringSubmatch(unit)
	if parts == nil {
		return 0, fmt.Errorf("use bps, kbps, Mbps, Gbps or Tbps: %q is not a unit of bandwidth", unit)
	}
	prefix, base, perSecond := parts[1], parts[2], parts[3]
	multiple := multiples[strings.ToLower(prefix)]
	switch spelled := strings.ToLower(base); {
	case strings.HasPrefix(spelled, "bit"):
		return multiple, nil
	case perSecond == "", base == "B" && perSecond != strings.ToLower(perSecond):
		return 0, fmt.Errorf("write %[1]sbps for bits or %[1]sBps for bytes per second: %[2]s could mean either", prefix, unit)
	case base == "b":
		return multiple, nil
	default:
		return 8 * multiple, nil
	}
}

func (b Bandwidth) String() string {
	if b == Unlimited {
		return "unlimited"
	}
	return formatWhole(int64(b), []step{{"Tbps", 1e12}, {"Gbps", 1e9}, {"Mbps", 1e6}, {"kbps", 1e3}, {"bps", 1}})
}
