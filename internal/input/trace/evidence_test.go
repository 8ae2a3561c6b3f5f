package trace

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// popular writes a line for each of 600 requests, whose ids follow a Zipf law, and counts the distinct ids.
func popular(line func(request, id int) string) (content string, distinct int) {
	ids, seen := rand.NewZipf(rand.New(rand.NewPCG(1, 2)), 1.1, 2, 500), map[uint64]bool{}
	var text strings.Builder
	for request := range 600 {
		id := ids.Uint64()
		seen[id] = true
		text.WriteString(line(request, int(id)) + "\n")
	}
	return text.String(), len(seen)
}

func word(number int) string { return fmt.Sprintf("%c%c", 'A'+number%26, 'a'+number/26%26) }

func TestPlainTracesNeedNoKey(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, c := range []struct {
		name    string
		line    func(request, id int) string
		warning string
	}{
		{"a word and a number", func(_, id int) string { return fmt.Sprint("video ", id) }, ""},
		{"paths with spaces", func(_, id int) string { return fmt.Sprintf("/my videos/clip %d.mp4", id) }, ""},
		{"two words", func(_, id int) string { return word(id) + " " + word(7*id) }, ""},
		{"commas in queries", func(_, id int) string { return fmt.Sprintf("/%d?x=1%s", id, strings.Repeat(",2", id%5)) }, ""},
		{"colons", func(_, id int) string { return fmt.Sprint(id, ":0") }, ""},
		{"no sizes", func(at, id int) string { return fmt.Sprint(at, id, 0) }, ""},
		{"fractional sizes", func(at, id int) string { return fmt.Sprint(at, id, float64(id)+0.5) }, ""},
		{"unit sizes and a fixed field", func(at, id int) string { return fmt.Sprint(at, id, 1, 0) }, ""},
		{"URLs and bytes sent", func(at, id int) string { return fmt.Sprintf("%d /%d %d", at, id, 1+at%7) }, ""},
		{"drawn sizes", func(at, id int) string { return fmt.Sprint(at, id, 1+random.IntN(1000)) }, "their sizes change"},
	} {
		content, distinct := popular(c.line)
		_, reading, err := read(t, newJob(t, content, spec{}, 1, false))
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		warnings := strings.Join(reading.Warnings, "\n")
		if want := fmt.Sprintf("600 requests for %d distinct", distinct); !strings.Contains(reading.Notes[0], want) ||
			!strings.Contains(warnings, c.warning) || (warnings == "") != (c.warning == "") {
			t.Errorf("%s gives %q and %q, want %q and %q", c.name, reading.Notes, warnings, want, c.warning)
		}
	}
}

func TestLookalikesOfPlainTracesAreRefused(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for name, line := range map[string]func(request, id int) string{
		"time:id":             func(at, id int) string { return fmt.Sprint(at/20, ":", id) },
		"a slow time and id":  func(at, id int) string { return fmt.Sprint(at/200, id) },
		"operation and word":  func(at, id int) string { return []string{"get ", "set "}[at%2] + word(id) },
		"user and path":       func(at, id int) string { return word(at%40) + " /" + word(id) },
		"time, client, hash":  func(at, id int) string { return fmt.Sprint(at, at%5, int64(id+1)<<53+1<<60) },
		"time, client, id":    func(at, id int) string { return fmt.Sprint(at, random.IntN(50), id+1) },
		"a busy client, id":   func(at, id int) string { return fmt.Sprint(at, at%2*random.IntN(50), id+1) },
		"time, client, 1, id": func(at, id int) string { return fmt.Sprint(at, at%5, 1, id) },
	} {
		content, _ := popular(line)
		if _, reading, err := read(t, newJob(t, content, spec{}, 1, false)); !badinput.Is(err) {
			t.Errorf("%s gives %q, %v", name, reading.Notes, err)
		}
	}
}

func TestTitlesMayFirstRepeatBeyondTheHead(t *testing.T) {
	content, _ := popular(func(at, _ int) string { return word(at%300) + strings.Repeat(" of it", at%3) })
	if _, reading, err := read(t, newJob(t, content, spec{}, 1, false)); err != nil || !strings.Contains(reading.Notes[0], "300 distinct") {
		t.Errorf("got %q, %v", reading.Notes, err)
	}
}

func TestADoubtfulChoiceOfNamesIsWarnedOf(t *testing.T) {
	lateWrites, _ := popular(func(at, id int) string { return fmt.Sprint([]string{"get ", "set "}[at/300], id) })
	for content, want := range map[string]string{
		lateWrites:                        "line 301",
		"id,page\n1,/a\n2,/a\n1,/b\n":     `might be in column "page"`,
		`{"id": 1, "req": {"url": "/a"}}`: `might be in column "req.url"`,
	} {
		if _, reading, err := read(t, newJob(t, content, spec{}, 1, false)); !strings.Contains(strings.Join(reading.Warnings, "\n"), want) {
			t.Errorf("no %q in %q, %v", want, reading.Warnings, err)
		}
	}
}
