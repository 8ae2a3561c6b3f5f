package trace

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestRequestsAreSpreadOverTheResolutionOfTheirTimes(t *testing.T) {
	var thousands []string
	for i := range 12 {
		thousands = append(thousands, fmt.Sprint(7000*i))
	}
	for _, c := range []struct {
		times []string
		unit  time.Duration
		want  string // the end of the replay
	}{
		{[]string{"7", "7", "7", "7", "17", "17"}, 0, "0 1@250ms 2@500ms 3@750ms 4@10s 5@10.5s"},
		{[]string{"3", "3"}, 0, "0 1@500ms"},
		{[]string{"1.0", "1.0", "2.0"}, 0, "0 1@500ms 2@1s"},
		{[]string{"1", "1", "1.25"}, 0, "0 1@5ms 2@250ms"},
		{[]string{"1.001", "1.001"}, 0, "0 1@500µs"},
		{[]string{"2", "1", "2"}, 0, "1 0@1s 2@1.5s"},
		{[]string{"0", "0", "1000"}, time.Millisecond, "0 1@500µs 2@1s"},
		{append(thousands, "77000"), time.Millisecond, "11@1m17s 12@1m17.5s"},
		{[]string{"2024-05-31 12:00:00", "2024-05-31 12:00:00"}, 0, "0 1@500ms"},
		{[]string{"2024-05-31 12:00", "2024-05-31 12:00"}, 0, "0 1@30s"},
		{[]string{"2024-05-31", "2024-05-31"}, 0, "0 1@12h0m0s"},
	} {
		text := "time,name\n"
		for i, at := range c.times {
			text += fmt.Sprintf("%s,%d\n", at, i)
		}
		if got, _, err := read(t, newJob(t, text, spec{Spread: true, TimeUnit: c.unit}, 1, true)); !strings.HasSuffix(got, c.want) {
			t.Errorf("%v replays %q, want %q: %v", c.times, got, c.want, err)
		}
	}
}

func TestSpreadingNeverReorders(outer *testing.T) {
	rapid.Check(outer, func(t *rapid.T) {
		times := rapid.SliceOfN(rapid.StringMatching(`-?[0-3](\.[05]{1,2})?`), 1, 80).Draw(t, "times")
		var text strings.Builder
		for i, at := range times {
			fmt.Fprintf(&text, "%s %d 1\n", at, i)
		}
		clients, unit := rapid.IntRange(1, 4).Draw(t, "clients"), rapid.SampledFrom([]time.Duration{time.Millisecond, 7 * time.Second, day}).Draw(t, "unit")
		inOrder := func(spread bool) (all []Record) {
			job := newJob(outer, text.String(), spec{Format: "webcachesim", TimeUnit: unit, Spread: spread}, clients, true)
			must(prepareWithin([]Job{job}, 0, rapid.IntRange(1, 1000).Draw(t, "budget")))
			spool := open(outer, job)
			defer spool.Close()
			for client := range clients {
				all = append(all, records(outer, spool, client)...)
			}
			// With no ranks, contents are numbered in the file's order.
			slices.SortFunc(all, func(a, b Record) int { return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Content, b.Content)) })
			return all
		}
		together, spread := inOrder(false), inOrder(true)
		for i, record := range spread {
			first := i == 0 || together[i].At > together[i-1].At
			if record.Content != together[i].Content || first != (record.At == together[i].At) || i > 0 && record.At == spread[i-1].At {
				t.Fatalf("request %d of %v is spread to %v", i, together, spread)
			}
		}
	})
}
