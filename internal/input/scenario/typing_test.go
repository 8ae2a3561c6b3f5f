package scenario

import (
	"strings"
	"testing"
	"unicode/utf16"
)

func inUTF16(text string) string {
	raw := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune(text)) {
		raw = append(raw, byte(unit), byte(unit>>8))
	}
	return string(raw)
}

func TestFilesAsPeopleSaveThemReadAsCleanOnes(t *testing.T) {
	clean := edited("/video", "/vidéo")
	replaced := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	want := mustParse(t, clean)
	for name, text := range map[string]string{
		"byte-order mark":  "\ufeff" + clean,
		"UTF-16":           inUTF16(replaced("\n", "\r\n")),
		"Windows-1252":     replaced("é", "\xe9"),
		"no last line end": strings.TrimSpace(clean),
		"document marks":   "%YAML 1.2\n---\n" + clean + "...\n",
		"title":            "# A title\n---\n" + clean + "---\n# nothing more\n",
		"tab for 2 spaces": replaced("  ", "\t"),
		"tab, then spaces": replaced("\n  ", "\n\t"),
		"tab after dash":   replaced("  - ", "-\t", "    ", "\t"),
		"tabs in lines":    replaced(": ", ":\t", "\n", "\t# it's\n\t\n"),
		"capitals":         clean + "    arrivals: Poisson\nrouters: {placement: LCE, eviction: LRU}\n",
		"no-break spaces":  replaced(" ", "\u00a0"),
		"spelled numbers":  replaced("10s", "10 sec", "1000", "1e3", "100/s", `"6000 / min"`, "rows: 3", `rows: "3"`),
		"anchors, merges": "x-size: &size 3\nx-client: &client {rate: 100/s, at: r5}\nx-other: &other {rate: 1/s}\n" +
			replaced("rows: 3", "rows: *size", "rate: 100/s", "<<: [*client, *other]"),
		"JSON with tabs": "{\n\t\"duration\":\"10s\",\n\t\"topology\":{\"grid\":{\"rows\":3,\"columns\":3}},\n\t\"producers\":[\n\t\t" +
			`{"prefix":"\/vid\u00e9o","at":["r0"],"contents":1000}],"clients":[{"at":{"random":2},"rate":"100/s","trace":null}]` + "\n}",
	} {
		t.Run(name, func(t *testing.T) { wantSameRuns(t, mustParse(t, text), want) })
	}
}

func TestTabsAreNamedAsTheCause(t *testing.T) {
	// Two columns make the loss a key of topology; four make it a key of links.
	_, err := parse(edited("producers:", "  links:\n    delay: 1ms\n\tloss: 0.1\nproducers:"))
	wantBadInput(t, err, "test.yaml:6: ", "width of a tab")
	_, err = parse(edited("    at: r0", "\t\t\t\t\tat: r0"))
	wantBadInput(t, err, "test.yaml:", "tabs in the indentation, from line 6")
}

func TestWhatWasAssumedIsNoted(t *testing.T) {
	notes := strings.Join(mustParse(t, edited("  ", "\t"), "clients.0.start=1h").Notes, "\n")
	for _, want := range []string{"tabs in the indentation", "clients.0: these clients ask for nothing"} {
		if !strings.Contains(notes, want) {
			t.Errorf("%q is missing from the notes: %s", want, notes)
		}
	}
}

func TestNamesStayAsTyped(t *testing.T) {
	study := mustParse(t, edited("at: r0", `at: [007, 1.10, 0x1F, no, "null", all, New York, "a`+"\t"+`b", 東京, =1+1]`))
	wantEqual(t, "names", study.Runs[0].Scenario.Producers[0].At.Among.Names,
		[]string{"007", "1.10", "0x1F", "no", "null", "all", "New York", "a\tb", "東京", "=1+1"})
	checkRoundTrips(t, study)
}
