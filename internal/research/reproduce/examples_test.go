package reproduce

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/output/results"
)

// The claims find their runs by the order of the examples' sweeps, which an edit could change.
func TestExamplesSweepWhatTheClaimsExpect(t *testing.T) {
	const mapc = `^lce\nprob.*\nmapc\(mode=threshold.*\nmapc\(mode=random.*\n$`
	for example, pattern := range map[string]string{
		"mapc-grid":           mapc,
		"mapc-grid-congested": mapc,
		"dowd-cost":           `^([\d.]+ (3|5|7|10) (lce|cost.*)\n){32}$`,
		"rodrigues-cascade":   `^lru\nmru\nrandom\n$`,
		"rodrigues-tree":      `^lru\nmru\nrandom\n$`,
		"rezazad-ccndn":       `^(\d+ lce\n\d+ lcd\n\d+ mcd\n\d+ ccndn\(.*\n)+$`,
		"rezazad-ccndns":      `^ccndn\(segments=5,spread=7\)\nccndns\(segments=5,spread=7\)\n`,
		"rezazad-sla":         `^([2-5]00 default\n[2-5]00 files=.*\n){4}$`,
		"rezazad-partitions":  `^shared\nstatic.*\nmin-miss\n`,
		"rezazad-memory":      `(?s)^serial lce \d+/s\n.*\nparallel ccndns\S* 1000/s\n`,
	} {
		study, err := loadExample(example, "repeats=1")
		if err != nil {
			t.Fatal(err)
		}
		var sweep strings.Builder
		for _, run := range study.Runs {
			var labels []string
			for _, param := range run.Params {
				labels = append(labels, param.Label)
			}
			fmt.Fprintln(&sweep, strings.Join(labels, " "))
		}
		if !regexp.MustCompile(pattern).MatchString(sweep.String()) {
			t.Errorf("%s sweeps\n%s", example, &sweep)
		}
	}
}

func TestCombinationsAreFoundByWholeOrShortLabels(t *testing.T) {
	found := &trial{}
	for point, labels := range [][]string{{"parallel(fib_cache=false)", "ccndns(segments=5)"}, {"parallel", "ccndn"}, {"parallel", "ccndns(segments=5)"}} {
		found.Runs = append(found.Runs, results.Run{Point: point, Labels: labels})
	}
	if got := found.repeats("parallel", "ccndns")[0].Point; got != 2 || found.err != nil {
		t.Errorf("got combination %d, %v", got, found.err)
	}
	if found.repeats("serial", "ccndn"); found.err == nil {
		t.Error("a combination that is not there was found")
	}
}
