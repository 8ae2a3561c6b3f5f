package graphfile

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

// Ranges of a file's numbers. With maxDelay, a path through MaxRouters fits in 64 bits of nanoseconds.
const (
	maxDelay      = 30 * time.Minute
	maxBandwidth  = 1e15
	maxMetric     = 1e12
	maxCoordinate = 1e12
	maxPackets    = 1e9
)

// numberStyle is how one file writes its quantities.
type numberStyle struct {
	decimalComma bool               // some number can only be read with a decimal comma
	spreadsheet  bool               // a point may then mark thousands
	semicolons   bool               // as spreadsheets write where the comma is the decimal mark
	timeUnits    map[string]float64 // nanoseconds
	rateUnits    map[string]float64 // bits per second
}

// splitQuantity cuts "1.5 ms" into its number and its unit.
func splitQuantity(text string) (number, unit string) {
	for at, c := range text {
		exponent := (c == 'e' || c == 'E') && at > 0 && at+1 < len(text) && strings.IndexByte("+-0123456789", text[at+1]) >= 0
		if !exponent && (unicode.IsLetter(c) || c == '%') {
			return strings.TrimSpace(text[:at]), strings.TrimSpace(text[at:])
		}
	}
	return strings.TrimSpace(text), ""
}

func startsWithNumber(text string) bool {
	text = strings.TrimLeft(text, "+-.,")
	return text != "" && text[0] >= '0' && text[0] <= '9'
}

// plainNumber reads a finite number, with a decimal point or comma.
func plainNumber(text string) (float64, bool) {
	value, err := strconv.ParseFloat(strings.Replace(strings.Replace(text, ",", ".", 1), "−", "-", 1), 64)
	return value, err == nil && !math.IsInf(value, 0) && !math.IsNaN(value)
}

func isNumber(text string) bool {
	_, valid := plainNumber(text)
	return valid
}

// isInfinite knows how Python, Java, R and XML write infinity.
func isInfinite(text string) bool {
	text = strings.TrimPrefix(text, "+")
	return strings.EqualFold(text, "inf") || strings.EqualFold(text, "infinity") || text == "∞"
}

// groupedNumber is a number that may have marks between its thousands.
var groupedNumber = regexp.MustCompile(`^[1-9]\d{0,2}(?:([,.'’ ])\d{3})+([.,]\d+)?$`)

// onlyDecimalComma is a number whose comma cannot be a mark between thousands.
var onlyDecimalComma = regexp.MustCompile(`^(0,\d+|\d{4,},\d+|\d+,(\d\d?|\d{4,}))($|[^\d,])`)

// observe learns from one quantity how to read the others.
func (s *numberStyle) observe(text string) {
	s.decimalComma = s.decimalComma || strings.Contains(text, ",") && onlyDecimalComma.MatchString(text)
}

// quantity reads a number that is not negative, and gives the unit that follows it.
func (r *fileReader) quantity(what, text string) (value float64, unit string) {
	number, unit := splitQuantity(norm.NFKC.String(text))
	if r.numbers.spreadsheet || strings.ContainsAny(number, ",'’ ") || strings.Count(number, ".") > 1 {
		number = r.ungroup(what, number)
	}
	value, valid := plainNumber(number)
	switch {
	case !valid:
		r.fail("write a number", "the %s is %.60q", what, text)
	case value < 0:
		r.fail("write 0 or more", "the %s %.60q is negative", what, text)
	}
	return math.Abs(value), unit
}

func (r *fileReader) ungroup(what, number string) string {
	parts := groupedNumber.FindStringSubmatch(number)
	if parts == nil || strings.HasPrefix(parts[2], parts[1]) {
		return number
	}
	mark := parts[1]
	switch style := &r.numbers; {
	case parts[2] != "" || strings.Count(number, mark) > 1 || mark != "," && mark != ".":
		return strings.ReplaceAll(number, mark, "")
	case mark == "," && !style.decimalComma, mark == "." && style.decimalComma && style.spreadsheet:
		r.fail("write it with no mark between thousands, or with more or fewer than three decimals",
			"the %s %.60q is ambiguous: %q could mark decimals or thousands", what, number, mark)
	case mark == "." && style.semicolons:
		r.note("a point before three digits was read as a decimal point, not as a mark between thousands", number)
	}
	return number
}

// impliedUnit is the unit of a number that has none, and the note to make if that is an assumption.
type impliedUnit struct{ symbol, note string }

func (r *fileReader) measured(what, text string, implied impliedUnit) (float64, string) {
	value, unit := r.quantity(what, text)
	if unit != "" {
		return value, unit
	}
	if implied.note != "" && value != 0 {
		r.note(implied.note, "")
	}
	return value, implied.symbol
}

// unitSize asks once for each unit, since exact parsing is too slow for every link and refuses the
// fractions of a nanosecond that generators write.
func unitSize[N ~int64](sizes *map[string]float64, unit string, parse func(string) (N, error)) (float64, error) {
	if size, known := (*sizes)[unit]; known {
		return size, nil
	}
	size, err := parse("1 " + unit)
	if err != nil {
		return 0, err
	}
	if *sizes == nil {
		*sizes = map[string]float64{}
	}
	(*sizes)[unit] = float64(size)
	return float64(size), nil
}

func isTimeUnit(unit string) bool {
	_, err := units.ParseDuration("1 " + unit)
	return err == nil && unit != "m" && !strings.ContainsAny(unit, "0123456789")
}

func isRateUnit(unit string) bool {
	_, err := units.ParseBandwidth("1 " + unit)
	return err == nil
}

func (r *fileReader) delay(text string, implied impliedUnit) time.Duration {
	value, unit := r.measured("delay", text, implied)
	size, err := unitSize(&r.numbers.timeUnits, unit, units.ParseDuration)
	switch {
	case err != nil:
		r.fail(err.Error(), "the delay is %.60q", text)
	case unit == "m" || strings.ContainsAny(unit, "0123456789"):
		r.fail("write one number with ns, us, ms, s or min", "the delay is %.60q", text)
	}
	return r.nanoseconds(value*size, text)
}

func (r *fileReader) nanoseconds(value float64, text string) time.Duration {
	if value > float64(maxDelay) {
		r.fail("check its unit", "%.60q gives a delay over the limit of %v minutes", text, maxDelay.Minutes())
		return Unset
	}
	return time.Duration(math.Round(value))
}

func (r *fileReader) bandwidth(text string, implied impliedUnit) int64 {
	if strings.EqualFold(text, "unlimited") || isInfinite(text) {
		return 0
	}
	value, unit := r.measured("bandwidth", text, implied)
	size, err := unitSize(&r.numbers.rateUnits, unit, units.ParseBandwidth)
	switch bits := math.Round(value * size); {
	case err != nil:
		r.fail(err.Error(), "the bandwidth is %.60q", text)
	case value == 0:
		r.note("a bandwidth of 0 was taken as unknown", "")
	case bits < 1 || bits > maxBandwidth:
		r.fail("check its unit", "the bandwidth %.60q is outside the limits of 1 bps and 1000 Tbps", text)
	default:
		return int64(bits)
	}
	return Unset
}

// loss reads a probability, or a percentage where the text or the implied unit is %.
func (r *fileReader) loss(text string, implied impliedUnit) float64 {
	value, unit := r.measured("loss", text, implied)
	if unit == "%" {
		value, unit = value/100, ""
	}
	if unit != "" || value > 1 {
		r.fail("write a probability up to 1, or a percentage up to 100%", "the loss is %.60q", text)
	}
	return value
}

func (r *fileReader) metric(text string) float64 {
	value, unit := r.quantity("metric", text)
	if unit != "" || value > maxMetric {
		r.fail("write a plain number up to 1e12", "the metric is %.60q", text)
	}
	return value
}

func isPacketUnit(unit string) bool {
	switch strings.ToLower(unit) {
	case "p", "pkt", "pkts", "packet", "packets":
		return true
	}
	return false
}

func (r *fileReader) packets(what, text string) int {
	value, unit := r.quantity(what, text)
	if unit != "" && !isPacketUnit(unit) || value != math.Trunc(value) || value > maxPackets {
		r.fail("write a whole number of packets, up to 1000000000", "the %s is %.60q", what, text)
		return Unset
	}
	return int(value)
}

// words splits a line at white space, up to a comment. From word number firstQuantity on, a unit
// stays with the number before it, and a comment need not start a word.
func words(line string, firstQuantity int) []string {
	all := strings.Fields(line)
	kept := all[:0]
	for _, word := range all {
		if word[0] == '#' || strings.HasPrefix(word, "//") {
			break
		}
		if len(kept) < firstQuantity {
			kept = append(kept, word)
			continue
		}
		word, _, comment := strings.Cut(word, "#")
		if last := len(kept) - 1; last >= firstQuantity && endsWithDigit(kept[last]) && isUnitWord(word) {
			kept[last] += word
		} else {
			kept = append(kept, word)
		}
		if comment {
			break
		}
	}
	return kept
}

func endsWithDigit(word string) bool { return startsWithNumber(word[len(word)-1:]) }

func isUnitWord(word string) bool {
	return !startsWithNumber(word) && !strings.ContainsAny(word, "=:") &&
		(word == "%" || isPacketUnit(word) || isTimeUnit(word) || isRateUnit(word))
}
