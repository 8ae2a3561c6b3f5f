package discover_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/research/discover"
	"github.com/ndnemu/ndnemu/internal/research/discover/classify"
	"github.com/ndnemu/ndnemu/internal/testkit"
)

func TestObservationsAsPeopleSaveThem(t *testing.T) {
	want := []classify.Sample{{Name: 7, Round: 1, Delay: 12500 * time.Microsecond}, {Name: 7, Round: 2, Delay: 2 * time.Millisecond}}
	for _, text := range []string{
		"round,name,delay_ms\n1,7,12.5\n2,7,2\n",
		"\ufeffMy probe\r\n\r\nRound;Name;RTT (ms)\r\n1;/a/7;12,5\r\n;;\r\n2;/a/7;2\r\n",
		"# from 0\nname\tround\tdelay_s\tnote\n/a/seg=7\t0\t0.0125\t\n/a/seg=7\t1\t2e-3\tok\n/a/seg=7\t2\ttimeout\n",
		"round, name, hops, delay\n1.0, 7, , 12.5ms\nround, name, hops, delay\n2E+00, 7, , 2000 us",
		"round  chunk  delay_us\n1  7  12500\n2  7  2000\n",
	} {
		got, err := discover.ReadObservations(testkit.File(t, "o.csv", text), "")
		if err != nil || got.Signal != classify.Delays || !slices.Equal(got.Seen.Rounds, want) {
			t.Errorf("%q gives %+v, %v", text, got, err)
		}
	}
}

func TestFaultsInObservationsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"1,7,3\n":                                  ":1: no header",
		"round,name,hops\n":                        ":1: the table has no answers",
		"round,name,hops,hop count\n":              ":1: \"hop count\" repeats",
		"t\nround,name,hops\n1,7,3\n1,7,2\n":       ":4: round 1 has \"7\" on line 3",
		"round,name,hops\n1,7,2.5\n":               ":2: \"2.5\" is not a hop count",
		"round,name,hops\n999,7,2\n":               ":2: \"999\" is not a round",
		"round,name,hops\n# a \"note\n#REF!,7,2\n": ":3: \"#REF!\" is not a round",
		"round,name,hops\n1,,2\n":                  ":2: the name is missing",
		"round,name,hops\n\n1,\"7,2\n":             ":3: the quotes do not pair up",
		"round,name,delay\n1,7,12\n":               ":2: the delay \"12\" has no unit",
		"round,name,delay_ms\n1,7,12,5\n":          ":2: the row has 4 cells",
		"round,name,delay_ms\n1,7,-1\n":            ":2: \"-1\" is not a delay",
		"round,name,delay_ms\n1,7,inf\n":           ":2: \"inf\" is not a delay",
	} {
		if _, err := discover.ReadObservations(testkit.File(t, "o.csv", text), ""); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func FuzzReadObservations(f *testing.F) {
	f.Add("round,name,hops,delay_ms\n1,a1,3,2.5\n2,a1,1,0\nrecall,a9,2,1\n")
	f.Fuzz(func(t *testing.T, text string) {
		got, err := discover.ReadObservations(testkit.File(t, "o.csv", text), "")
		if err == nil && classify.Classify(got.Seen, got.Signal).Reason == "" || err != nil && !badinput.Is(err) {
			t.Errorf("%+v, %v", got, err)
		}
	})
}
