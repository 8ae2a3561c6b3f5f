package scenario

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

const minimal = `duration: 10s
topology:
  grid: {rows: 3, columns: 3}
producers:
  - prefix: /video
    at: r0
    contents: 1000
clients:
  - at: {random: 2}
    rate: 100/s
`

// edited is minimal with each old text replaced by the new one after it.
func edited(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(minimal) }

func parse(text string, sets ...string) (*Study, error) {
	return Parse("test.yaml", []byte(text), "here", sets)
}

func mustParse(t rapid.TB, text string, sets ...string) *Study {
	t.Helper()
	study, err := parse(text, sets...)
	if err != nil {
		t.Fatalf("%v\nin:\n%s", err, text)
	}
	return study
}

func first(t *testing.T, text string, sets ...string) *Scenario {
	t.Helper()
	return mustParse(t, text, sets...).Runs[0].Scenario
}

func wantEqual[T any](t rapid.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s is %+v, want %+v", what, got, want)
	}
}

// wantBadInput checks the start of the message, which is the place, and words within it.
func wantBadInput(t *testing.T, err error, place string, words ...string) {
	t.Helper()
	if !badinput.Is(err) || !strings.HasPrefix(err.Error(), place) {
		t.Errorf("got %v, want bad input at %s about %q", err, place, words)
		return
	}
	for _, word := range words {
		if !strings.Contains(err.Error(), word) {
			t.Errorf("%q is missing from: %v", word, err)
		}
	}
}

func withoutSource(s *Scenario) Scenario {
	bare := *s
	bare.source, bare.swept = nil, nil
	return bare
}

func wantSameRuns(t rapid.TB, got, want *Study) {
	t.Helper()
	if len(got.Runs) != len(want.Runs) {
		t.Fatalf("%d runs, want %d", len(got.Runs), len(want.Runs))
	}
	for i, run := range got.Runs {
		other := want.Runs[i]
		wantEqual(t, "scenario", withoutSource(run.Scenario), withoutSource(other.Scenario))
		run.Scenario, other.Scenario = nil, nil
		wantEqual(t, "run", run, other)
	}
}

// checkRoundTrips holds for every study: its resolved form and the encoding of each run read back.
func checkRoundTrips(t rapid.TB, study *Study) {
	t.Helper()
	again, err := Parse("scenario.yaml", study.Resolved(), "elsewhere", nil)
	if err != nil {
		t.Fatalf("%v\nin resolved:\n%s", err, study.Resolved())
	}
	wantSameRuns(t, again, study)
	if !bytes.Equal(again.Resolved(), study.Resolved()) {
		t.Errorf("resolving again gives\n%s\nin place of\n%s", again.Resolved(), study.Resolved())
	}
	for _, run := range study.Runs[:min(len(study.Runs), 8)] {
		decoded, err := Decode(run.Scenario.Encode())
		if err != nil {
			t.Fatalf("%v\nin encoded:\n%s", err, run.Scenario.Encode())
		}
		wantEqual(t, "decoded run", withoutSource(decoded), withoutSource(run.Scenario))
	}
}
