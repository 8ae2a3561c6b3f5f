package units

import (
	"math"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func checkForms[T comparable](t *testing.T, parse func(string) (T, error), good map[string]T, bad map[string]string) {
	t.Helper()
	for text, want := range good {
		if got, err := parse(text); got != want || err != nil {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
	for text, want := range bad {
		if got, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, %v; want an error with %q", text, got, err, want)
		}
	}
}

func TestDurationsAsPeopleTypeThem(t *testing.T) {
	checkForms(t, ParseDuration, map[string]time.Duration{
		"1.5ms": 1500e3, "500us": 500e3, "500µs": 500e3, "500μs": 500e3, "1m30s": 90e9, "1 min 30 s": 90e9,
		"10\u00a0s": 10e9, "10MS": 10e6, "0": 0, "1e-3s": 1e6, ".5s": 500e6, "2d": 48 * time.Hour,
		"100_000s": 1e14, "010s": 10e9, "+1.s": 1e9, "9223372036854775807ns": math.MaxInt64,
	}, map[string]string{
		"10": "add a unit", "1m30": "add a unit", "": "a number", "-1s": "negative", "1s-1ms": "negative", "NaN": "a number",
		"infs": "a number", "0.1ns": "whole number of nanoseconds", "9223372036854775808ns": "overflows",
		"1e999s": "overflows", "1,5ms": "comma", "1M": "months", "3 weeks": "not a unit of time",
	})
}

func TestBandwidthsAsPeopleTypeThem(t *testing.T) {
	checkForms(t, ParseBandwidth, map[string]Bandwidth{
		"10 Mbps": 10e6, "10mbps": 10e6, "10Mb/s": 10e6, "10Mbit/s": 10e6, "10mbit": 10e6, "1MBps": 8e6, "1MB/s": 8e6,
		"1.544Mbps": 1544e3, "1Kib/s": 1024, "1KiB/s": 8192, "56Kbps": 56e3, "1bps": 1, "Unlimited": Unlimited,
	}, map[string]string{
		"10": "add a unit", "10MBPS": "could mean either", "10Mb": "could mean either", "10M": "not a unit", "0bps": "unlimited",
		"0.5bps": "whole number", "-1Mbps": "negative", "1e10Tbps": "overflows", "1,000bps": "comma",
	})
}

func TestSizesAsPeopleTypeThem(t *testing.T) {
	checkForms(t, ParseSize, map[string]Size{
		"1024B": 1024, "1KB": 1000, "1 kB": 1000, "1KiB": 1024, "1.5MiB": 3 << 19, "40 bytes": 40, "0": 0,
	}, map[string]string{
		"1024": "add a unit", "1kb": "could mean bits", "0.5B": "whole number of bytes", "1K": "not a unit", "-1B": "negative",
	})
}

func TestRatesAsPeopleTypeThem(t *testing.T) {
	checkForms(t, ParseRate, map[string]Rate{
		"300/s": 300, "30/min": 0.5, "300 / s": 300, "1/ms": 1000, "0.1/s": 0.1, "100Hz": 100, "5 req/s": 5, "2 per second": 2,
	}, map[string]string{
		"300": "add a unit", "-3/s": "negative", "NaN/s": "a number", "1e999/s": "float", "1e-999/s": "float",
		"300s": "over a unit", "3k/s": "over a unit", "3/fortnight": "not a unit of time",
	})
}

func TestValuesAreWrittenPlainly(t *testing.T) {
	for _, c := range [][2]string{
		{FormatDuration(1500e3), "1.5ms"}, {FormatDuration(60e9), "60s"}, {FormatDuration(48 * time.Hour), "2d"},
		{Bandwidth(10e6).String(), "10Mbps"}, {Size(1024).String(), "1024B"}, {Rate(300).String(), "300/s"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func checkRoundTrip[T comparable](t rapid.TB, value T, format func(T) string, parse func(string) (T, error)) {
	if got, err := parse(format(value)); got != value || err != nil {
		t.Fatalf("%#v is written %q, which reads as %#v, %v", value, format(value), got, err)
	}
}

func TestWrittenValuesReadBackExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		step := rapid.SampledFrom([]int64{1, 1e3, 1e6, 1e9, 1 << 20, 3600e9}).Draw(t, "step")
		value := rapid.Int64Range(0, math.MaxInt64/step).Draw(t, "value") * step
		checkRoundTrip(t, time.Duration(value), FormatDuration, ParseDuration)
		checkRoundTrip(t, Bandwidth(value), Bandwidth.String, ParseBandwidth)
		checkRoundTrip(t, Size(value), Size.String, ParseSize)
		checkRoundTrip(t, Rate(rapid.Float64Range(0, math.MaxFloat64).Draw(t, "rate")), Rate.String, ParseRate)
	})
}

func FuzzQuantities(f *testing.F) {
	for _, seed := range []string{"1m30.5s", "10 Mb/s", "1.5KiB", "1e3/min"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if value, err := ParseDuration(text); err == nil {
			checkRoundTrip(t, value, FormatDuration, ParseDuration)
		}
		if value, err := ParseBandwidth(text); err == nil {
			checkRoundTrip(t, value, Bandwidth.String, ParseBandwidth)
		}
		if value, err := ParseSize(text); err == nil {
			checkRoundTrip(t, value, Size.String, ParseSize)
		}
		if value, err := ParseRate(text); err == nil {
			checkRoundTrip(t, value, Rate.String, ParseRate)
		}
	})
}
