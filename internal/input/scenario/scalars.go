package scenario

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/ndnemu/ndnemu/internal/input/units"
)

var decimal = regexp.MustCompile(`^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

func decodeScalar(c cursor, target reflect.Value, f *field) error {
	switch {
	case c.value.is(list):
		return c.refuse("write one value; to try several, list them under sweep")
	case !c.value.is(scalar):
		return c.refuse("write one value, without braces or keys")
	case len(f.oneOf) > 0:
		for _, word := range f.oneOf {
			if strings.EqualFold(word, c.value.text) {
				target.SetString(word)
				return nil
			}
		}
		return c.refuse(c.valueRemedy(c.value.text, f.oneOf))
	}
	text := c.value.text
	if !f.path {
		text = norm.NFC.String(text) // as names from files are; --set may bring other forms
	}
	err := parseScalar(text, target)
	if errors.Is(err, errRange) || err == nil && (compareTo(target, f.min) < 0 || compareTo(target, f.max) > 0) {
		return c.refuse(rangeRemedy(f))
	}
	if err != nil {
		return c.refuse(err.Error())
	}
	return nil
}

var errRange = errors.New("out of range")

func rangeRemedy(f *field) string {
	switch {
	case f.min != "" && f.max != "":
		return fmt.Sprintf("write a value from %s to %s", f.min, f.max)
	case f.max != "":
		return "write at most " + f.max
	default:
		return fmt.Sprintf("write a value of at least %s that fits 64 bits", cmp.Or(f.min, "0"))
	}
}

// compareTo compares a number with a bound from a tag. No bound compares equal.
func compareTo(value reflect.Value, bound string) int {
	if bound == "" {
		return 0
	}
	limit := reflect.New(value.Type()).Elem()
	if err := parseScalar(bound, limit); err != nil {
		panic(fmt.Sprintf("scenario: the tag %q is no %s", bound, value.Type()))
	}
	switch {
	case value.CanInt():
		return cmp.Compare(value.Int(), limit.Int())
	case value.CanUint():
		return cmp.Compare(value.Uint(), limit.Uint())
	default:
		return cmp.Compare(value.Float(), limit.Float())
	}
}

// parseScalar reads text as the type of target. Errors are remedies.
func parseScalar(text string, target reflect.Value) (err error) {
	switch value := target.Addr().Interface().(type) {
	case *time.Duration:
		*value, err = units.ParseDuration(text)
	case *units.Bandwidth:
		*value, err = units.ParseBandwidth(text)
	case *units.Size:
		*value, err = units.ParseSize(text)
	case *units.Rate:
		*value, err = units.ParseRate(text)
	case *bool:
		*value, err = parseBool(text)
	default:
		if target.Kind() != reflect.String {
			return parseNumber(strings.TrimSpace(text), target)
		}
		if text == "" {
			return errors.New("fill it in or remove it")
		}
		target.SetString(text)
	}
	return err
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on":
		return true, nil
	case "false", "no", "off":
		return false, nil
	default:
		return false, errors.New("write true or false")
	}
}

func parseNumber(text string, target reflect.Value) error {
	switch {
	case strings.Contains(text, ","):
		return errors.New("write the number with a decimal point and no commas: a comma could mark decimals or thousands")
	case strings.HasSuffix(text, "%") && target.CanFloat():
		return errors.New("write a fraction, such as 0.2 for 20%")
	case len(text) > 400 || !decimal.MatchString(text):
		return errors.New("write a plain number, with no unit")
	}
	text = strings.ReplaceAll(text, "_", "")
	if target.CanFloat() {
		number, err := strconv.ParseFloat(text, 64)
		if err != nil {
			return errRange
		}
		target.SetFloat(number + 0) // no negative zero
		return nil
	}
	number, _ := new(big.Rat).SetString(text)
	switch whole := number.Num(); {
	case !number.IsInt():
		return errors.New("write a whole number")
	case strings.Contains(text, ".000") && !strings.ContainsAny(text, "eE"):
		return errors.New("write the number with no point: it could mark decimals or thousands")
	case target.CanInt() && whole.IsInt64() && !target.OverflowInt(whole.Int64()):
		target.SetInt(whole.Int64())
	case target.CanUint() && whole.IsUint64():
		target.SetUint(whole.Uint64())
	default:
		return errRange
	}
	return nil
}

func formatScalar(value reflect.Value) *node {
	if value.Kind() == reflect.String {
		return textNode(value.String())
	}
	text := fmt.Sprint(value.Interface())
	if duration, ok := value.Interface().(time.Duration); ok {
		text = units.FormatDuration(duration)
	}
	return &node{kind: scalar, text: text}
}
