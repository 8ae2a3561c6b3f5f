package study

import "fmt"

// tally gathers the notes or warnings of a study's runs, each text once, and counts the runs that have it.
type tally struct {
	texts []string
	runs  map[string]int
}

// mostRemarks keeps a large sweep, whose remarks may each have other numbers, from flooding the terminal.
const mostRemarks = 30

func (t *tally) add(texts []string) {
	if t.runs == nil {
		t.runs = map[string]int{}
	}
	for _, text := range texts {
		if t.runs[text]++; t.runs[text] == 1 {
			t.texts = append(t.texts, text)
		}
	}
}

// list marks the remarks that hold for only some of the runs.
func (t *tally) list(runs int) []string {
	var texts []string
	for _, text := range t.texts[:min(len(t.texts), mostRemarks)] {
		if t.runs[text] < runs {
			text += fmt.Sprintf(" (in %d of %d runs)", t.runs[text], runs)
		}
		texts = append(texts, text)
	}
	if more := len(t.texts) - mostRemarks; more > 0 {
		texts = append(texts, fmt.Sprintf("and %d more of this kind", more))
	}
	return texts
}
