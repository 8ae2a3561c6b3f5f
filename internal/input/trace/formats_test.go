package trace

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

type spec = scenario.Trace

var layouts = []struct {
	name, content string
	spec          spec
	clients       int
	times         bool
	want          string
}{
	{"lines", "a\nb\na", spec{}, 1, false, "a b a"},
	{"in turn", "1\n2\n3\n4\n5\n", spec{}, 2, false, "1 3 5 | 2 4"},
	{"idle clients", "a\n", spec{}, 3, false, "a | |"},
	{"ids stay text", "7\n007\n0\n18446744073709551616\n", spec{}, 1, false, "7 007 0 18446744073709551616"},
	{"untidy lines", "\ufeff a \r\n\r\n# remark\rb\t\n\ufeffa\n\x1a", spec{}, 1, false, "a b a"},
	{"lines with a header", "Name\na\nb\n", spec{}, 1, false, "a b"},
	{"a heading that recurs is a name", "name\na\nname\n", spec{}, 1, false, "name a name"},
	{"header denied", "name\na\n", spec{Header: "false"}, 1, false, "name a"},
	{"header declared", "wanted\na\n", spec{Header: "true"}, 1, false, "a"},
	{"names with spaces", "my film\nthe other film\nmy film\nyours\n", spec{}, 1, false, "my film the other film my film yours"},
	{"names with spaces under a heading", "name\nmy film\nyour film\n", spec{}, 1, false, "my film your film"},
	{"names with spaces, declared", "my film\nyour film\n", spec{Format: "lines"}, 1, false, "my film your film"},
	{"a padded list", "a,,\nb,,\n", spec{}, 1, false, "a b"},
	{"a name with a comma", "a\nb,c\n", spec{}, 1, false, "a b,c"},
	{"lines with commas", "a,1\nb,2\n", spec{Format: "lines"}, 1, false, "a,1 b,2"},
	{"csv by heading", "when,what\n5,a\n6.5,b\n", spec{NameColumn: "What", TimeColumn: "when"}, 1, true, "a b@1.5s"},
	{"csv by number", "when,what\n5,a\n7,b\n", spec{NameColumn: "2", TimeColumn: "1"}, 1, true, "a b@2s"},
	{"csv without header", "5,a\n7,b\n", spec{NameColumn: "2"}, 1, false, "a b"},
	{"csv guessed", "id,Time Stamp,URL\n1,5,a\n2,7,b\n", spec{}, 1, true, "a b@2s"},
	{"quotes", "name,n\n\"a,\"\"x\"\"\",1\n\"b\nc\",2\n5\" disk,3\n", spec{}, 1, false, "a,\"x\" b\nc 5\" disk"},
	{"semicolons", "time;name\n0,5;a\n1,75;b\n;\n", spec{Format: "csv"}, 1, true, "a b@1.25s"},
	{"excel hint", "sep=;\nname;x,y\na;1,2\n", spec{}, 1, false, "a"},
	{"title", "Requests\n\ntime,name\n1,a\n2,b\n", spec{}, 1, true, "a b@1s"},
	{"padded title", "Requests,,\ntime,name,\n1,a,\n2,b,\n", spec{NameColumn: "2"}, 1, false, "a b"},
	{"header in a comment", "# time,obj\n1,a\n2,b\n", spec{NameColumn: "obj"}, 1, false, "a b"},
	{"usual header in a comment", "# time, object, size, next_access_vtime\n0, 11, 737, 2\n1, 12, 248, -1\n", spec{}, 1, true, "11 12@1s"},
	{"title with a comma", "Requests, by hour\ntime,name\n1,a\n2,b\n", spec{}, 1, true, "a b@1s"},
	{"title with a heading in it", "Requests by name\ntime name\n1 a\n2 b\n", spec{NameColumn: "name"}, 1, false, "a b"},
	{"columns by heading", "op key\nget a\nget b\n", spec{}, 1, false, "a b"},
	{"optional fields", "1 GET a 9 0 8\n2 HEAD b 5\n3 DELETE c\n4 GET a 9 0 8 x\n", spec{NameColumn: "3"}, 1, false, "a b c a"},
	{"optional fields in CSV", "1,a,9,0,8\n2,b,5\n4,a,9,0,8\n", spec{NameColumn: "2"}, 1, false, "a b a"},
	{"CSV of many widths", "a,1,2,3\nb,1,2\na,1\n", spec{NameColumn: "1"}, 1, false, "a b a"},
	{"dotted dates", "time,name\n17.04.2024 12:00:00,a\n1.5.2024 12:00,b\n", spec{}, 1, true, "a b@336h0m0s"},
	{"day first", "time,name\n30/04/2024 12:00:00,a\n01/05/2024 12:00,b\n", spec{}, 1, true, "a b@24h0m0s"},
	{"month first", "time,name\n4/30/2024 1:00:00 PM,a\n5/1/2024 13:00,b\n", spec{}, 1, true, "a b@24h0m0s"},
	{"compact dates", "time,name\n20240531235959,a\n20240601000001,b\n", spec{}, 1, true, "a b@2s"},
	{"a spreadsheet's days", "time,name\n45400.5,a\n45400.5000115741,b\n", spec{TimeUnit: day}, 1, true, "a b@1s"},
	{"seconds that look like days", "time,name\n45400.5,a\n45401,b\n", spec{TimeUnit: time.Second}, 1, true, "a b@500ms"},
	{"decades", "time,name\n850000000,a\n1600000800,b\n", spec{}, 1, true, "a b@208333h33m20s"},
	{"long preamble", strings.Repeat("# licence\n", 1000) + "time,name\n1,a\n", spec{}, 1, true, "a"},
	{"joined files", "time,name\n1,a\ntime,name\n2,b\n", spec{}, 1, true, "a b@1s"},
	{"tsv", "name\tuser\tx\na, b\tu\t\nc\tv\t\nd\tu\t\n", spec{ClientColumn: "user"}, 2, false, "a, b d | c"},
	{"more users than clients", "a,x\nb,y\nc,z\nd,x\n", spec{NameColumn: "1", ClientColumn: "2"}, 2, false, "a c d | b"},
	{"webcachesim", "10 5 100\n12  6\t100 extra\n13 5 100\n", spec{}, 1, true, "5 6@2s 5@3s"},
	{"webcachesim with tabs", "10\t5\t100\n12\t6\t100\n", spec{}, 1, false, "5 6"},
	{"time unit", "10 5 1\n12 6 1\n", spec{TimeUnit: time.Millisecond}, 1, true, "5 6@2ms"},
	{"exact unix times", "1700000000.000000001 a 1\n1700000000.000000004 b 1\n", spec{}, 1, true, "a b@3ns"},
	{"windows file times", "128166372003061629 a 1\n128166372003061639 b 1\n", spec{TimeUnit: 100}, 1, true, "a b@1µs"},
	{"signs and exponents", "-1.5 a 1\n1e1 b 1\n", spec{}, 1, true, "a b@11.5s"},
	{"dates", "time,name\n2024-05-31T12:00:00+02:00,a\n2024-05-31 10:00:01.5,b\n", spec{}, 1, true, "a b@1.5s"},
	{"log dates", "time,name\n2024/05/31 10:00:00,a\n31/May/2024:11:00:02 +0100,b\n", spec{}, 1, true, "a b@2s"},
	{"backwards", "5 a 1\n3 b 1\n5 c 1\n4 d 1\n", spec{}, 1, true, "b d@1s a@2s c@2s"},
	{"far out of order", "9 a 1\n8 b 1\n7 c 1\n6 d 1\n5 e 1\n4 f 1\n3 a 1\n", spec{}, 1, true, "a f@1s e@2s d@3s c@4s b@5s a@6s"},
	{"backwards without times", "5 a 1\n3 b 1\n", spec{}, 1, false, "a b"},
	{"oracleGeneral", oracle(0xfeff, 1<<63, 0xff01, 9), spec{}, 1, true, "9223372036854775808 9@2s"},
}

func TestLayouts(t *testing.T) {
	for _, c := range layouts {
		t.Run(c.name, func(t *testing.T) {
			forms := map[string]string{"plain": c.content, "gzip": gzipped(c.content), "zstd": zstded(c.content), "xz": xzed(c.content)}
			if c.name != "oracleGeneral" {
				forms["utf-16le"] = must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(c.content))
				forms["utf-16be unmarked"] = gzipped(must(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(c.content)))
				forms["utf-32"] = must(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String(c.content))
			}
			for form, content := range forms {
				if got, _, err := read(t, newJob(t, content, c.spec, c.clients, c.times)); got != c.want {
					t.Errorf("%s replays %q, want %q: %v", form, got, c.want, err)
				}
			}
		})
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	long := strings.Repeat("1 2 3\n", 5000)
	for _, c := range []struct {
		content string
		spec    spec
		line    int
		want    string
	}{
		{"", spec{}, 0, "no requests"},
		{"# nothing\n", spec{}, 0, "no requests"},
		{"time,name\n", spec{}, 0, "no requests"},
		{long + "\n1 2\n", spec{}, 5002, "2 fields where 3"},
		{long + "1 2 big\n", spec{}, 5001, "size"},
		{"oops\n" + long, spec{}, 1, "1 field where 3"},
		{"time,name\r\n1,a\r\n\r\nsoon,b\r\n", spec{}, 4, `time "soon"`},
		{"time,name\n1,a\nNaN,b\n", spec{}, 3, `time "NaN"`},
		{"time,name\n1,a\n2,\n", spec{}, 3, "name in column \"name\" is empty"},
		{"time,name\n1,a\n2,b,c\n3,d\n", spec{}, 3, "3 fields where 2"},
		{"time,name\n1,a\n2,\"b\n3,c\n", spec{}, 3, "never closed"},
		{"time,name\n1,a\n2,\"b\"c\n", spec{}, 3, "closing quote"},
		{"time,name\n1,a\n1700000000000,b\n", spec{}, 3, "time_unit"},
		{"time,name,user\n1,a,\n", spec{ClientColumn: "user"}, 2, `client in column "user"`},
		{"time,name\n1,a\n", spec{NameColumn: "url"}, 1, `columns are "time", "name"`},
		{"time,name,name\n1,a,b\n", spec{NameColumn: "name"}, 1, "twice"},
		{"1,a\n", spec{NameColumn: "3"}, 1, "2 columns"},
		{"1,a\n", spec{NameColumn: "name", Header: "false"}, 0, "header: false"},
		{"1,a\n2,b\n", spec{}, 1, "name_column"},
		{"1 a\n2 b\n", spec{}, 1, "name_column"},
		{"a\nb\n", spec{}, 1, "time_column"},
		{long + "1 \x00 3\n", spec{}, 5001, "not text"},
		{long + strings.Repeat("x", 1<<17), spec{}, 5001, "longer than"},
		{oracle(1, 1, 2, 2)[:30], spec{}, 0, "record 2 has 6"},
		{oracle(1, 1), spec{NameColumn: "1"}, 0, "no columns"},
		{"\xff\xfe1\x00 \x00a", spec{}, 1, "UTF-16"},
		{"time,name\n1,a\n#REF!,b\n", spec{}, 3, `time "#REF!"`},
		{"time,name\n01/02/2024 10:00:00,a\n", spec{}, 2, "cannot read the time"},
		{"time,name\n45400.5,a\n45400.75,b\n", spec{}, 0, "time_unit: 1d"},
		{"time,name\n1700000000000,a\n1700400000000,b\n", spec{}, 0, "time_unit"},
		{"1,a,9\n2,b,9\n3,c", spec{NameColumn: "2", TimeColumn: "1"}, 3, "skip_malformed"},
		{"1,a\nx,b\ny,c\n", spec{NameColumn: "2", TimeColumn: "1", SkipMalformed: true}, 2, "2 of 3 rows are malformed"},
		{"time,name\n1,a\n", spec{Methods: []string{"GET"}}, 0, "no column is known"},
		{xzed("a\n")[:16] + "\x28" + xzed("a\n")[17:], spec{}, 0, "128 MiB"},
		{"time,name\n30/04/2024,a\n04/30/2024,b\n", spec{}, 3, "day and the month"},
		{"1,a,9\n2,b,c,9\n3,a,9\n", spec{NameColumn: "2", TimeColumn: "1"}, 2, "4 fields where 3"},
		{"time\n1\n2\n", spec{}, 1, `only column is "time"`},
		{"PK\x03\x04rest", spec{}, 0, "zip"},
		{"a\n", spec{Format: "xml"}, 0, "unknown trace format"},
	} {
		job := newJob(t, c.content, c.spec, 1, true)
		var fault *badinput.Error
		_, err := PrepareAll([]Job{job}, 10)
		if !errors.As(err, &fault) || fault.File != job.Path || fault.Line != c.line || fault.Remedy == "" || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want line %d with %q", err, c.line, c.want)
		}
		if left := must(os.ReadDir(filepath.Dir(job.Path))); len(left) != 1 {
			t.Errorf("%q left %v behind", c.want, left)
		}
	}
}

func TestACutArchiveIsNeverAShortTrace(t *testing.T) {
	for _, packed := range []string{gzipped("a\nb\nc\n"), zstded("a\nb\nc\n"), gzipped(oracle(1, 1, 2, 2)), xzed("a\nb\nc\n")} {
		for length := 5; length < len(packed); length++ {
			if _, err := PrepareAll([]Job{newJob(t, packed[:length], spec{}, 1, false)}, 1); !badinput.Is(err) {
				t.Errorf("%d of %d bytes gave %v", length, len(packed), err)
			}
		}
	}
}

func TestUnreadablePathsAreBadInput(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{dir, filepath.Join(dir, "absent")} {
		if err := Prepare(spec{}, path, 1, false, 1, filepath.Join(dir, "spool")); !badinput.Is(err) || !strings.Contains(err.Error(), "cannot read") {
			t.Errorf("%s gave %v", path, err)
		}
	}
}

func TestNotesStateWhatWasAssumed(t *testing.T) {
	distinct := func(count int) (text string) {
		for i := range count {
			text += fmt.Sprintln("name", i)
		}
		return strings.ReplaceAll(text, " ", "")
	}
	for _, c := range []struct {
		content string
		spec    spec
		times   bool
		want    []string
	}{
		{"time,url,user\n5,a,x\n# hm\n3,caf\xe9,x\n3,a,x\n", spec{ClientColumn: "user", Spread: true}, true, []string{
			"read as csv: 3 requests for 2 distinct names", "header on line 1", `names in column "url"`, `times in column "time"`,
			"line 4 has a name that is not UTF-8", "starting with #: line 3", "backwards at 1 of 3", "2 of 3 clients ask for nothing", "tick of 1s",
		}},
		{"name,url\nann,a\nann,b\nbob,a\n", spec{}, false, []string{`warning: the names are taken from column "name", but might be in column "url"`}},
		{"a\nb\nc\n", spec{}, false, []string{"warning: no name repeats"}},
		{distinct(200) + "name1\n", spec{}, false, []string{"warning: hardly any name repeats (1 of 201"}},
		{get(3, "/a") + get(1, "/b") + get(4, "/a"), spec{Spread: true}, false, []string{"warning: time goes backwards at 1 of 3 requests, so the times are not used", "in the file's order"}},
		{"a\na\na\n", spec{}, false, []string{"warning: there is only one name"}},
		{"4\n7\n8\n7\n9\n", spec{}, false, []string{`warning: the first line, "4", counts the lines below it`}},
		{"2 4\n7\n8\n7\n8\n", spec{}, false, []string{`warning: the first line, "2 4", counts`}},
		{"time,name\n45400,a\n45401,b\n45401,a\n", spec{}, true, []string{"warning: times from 45400 may be a spreadsheet's days"}},
		{"time,name\n1700000000000,a\n1700000000250,b\n1700000000300,a\n", spec{}, true, []string{"warning: times from 1700000000000 are too large"}},
		{"time,name\n1,a\n2\n3,\"b\n4,b\n5,a\n", spec{SkipMalformed: true}, true, []string{"3 requests", "skipped 2 malformed lines, the first being line 3"}},
		{"a\nb\na\n", spec{Spread: true, TimeUnit: time.Millisecond}, false, []string{"time_unit has no effect"}},
	} {
		job := newJob(t, c.content, c.spec, 3, c.times)
		job.ArrivalsOpen = true
		_, reading, err := read(t, job)
		const warning = "warning: "
		notes := strings.Join(append([]string{strings.Join(reading.Notes, "\n")}, reading.Warnings...), "\n"+warning)
		for _, want := range c.want {
			if !strings.Contains(notes, want) {
				t.Errorf("no %q in:\n%s%v", want, notes, err)
			}
		}
		if strings.Contains(notes, warning) != strings.HasPrefix(c.want[0], warning) {
			t.Errorf("a needless warning in:\n%s", notes)
		}
	}
}

func FuzzPrepare(f *testing.F) {
	for _, c := range layouts {
		f.Add(c.content, c.spec.Format, c.spec.Header, c.spec.NameColumn, c.spec.TimeColumn, c.spec.ClientColumn, c.times, false)
	}
	for _, c := range knownFormats {
		f.Add(c.content, "", "", "", "", "", false, true)
		f.Add(c.content, c.format, "", "", "", "", false, false)
	}
	for _, packed := range []string{gzipped("a\n"), zstded("a\n"), xzed("a\n")} {
		f.Add(packed, "", "", "", "", "", false, false)
	}
	f.Fuzz(func(t *testing.T, content, format, header, name, at, client string, times, skip bool) {
		job := newJob(t, content, spec{Format: format, Header: header, NameColumn: name, TimeColumn: at, ClientColumn: client, Spread: true, SkipMalformed: skip}, 2, times)
		job.ArrivalsOpen = true
		if _, _, err := read(t, job); err != nil {
			if !badinput.Is(err) {
				t.Fatal(err)
			}
			return
		}
		spool := open(t, job)
		if got := len(records(t, spool, 0)) + len(records(t, spool, 1)); int64(got) != spool.Requests() {
			t.Fatalf("%d records of %d requests", got, spool.Requests())
		}
	})
}
