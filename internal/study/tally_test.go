package study

import (
	"slices"
	"testing"
)

func TestRemarksNameTheirTopologies(t *testing.T) {
	var remarks tally
	remarks.add("net=a", []string{"all", "on a", "once"})
	remarks.add("net=a", []string{"all", "on a"})
	remarks.add("net=b", []string{"all"})
	if got, want := remarks.counted(), []string{"all", "on a (with net=a)", "once (with net=a) (in 1 of 3 runs)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
