package table_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/table"
)

var namesAndSizes = table.Rules{Headers: []table.HeaderTest{func(_ table.Sample, row table.Sampled) bool {
	return table.Column(row.Cells, "name") >= 0 && table.Column(row.Cells, "byte size") >= 0
}}}

func linesOf(text string) *table.Lines {
	return table.NewLines("t.csv", strings.NewReader(text), table.Options{MaxBytes: 200, PercentComments: true})
}

// spelled writes what a reader gives as "2:a|1 title@3 bad@4", with line numbers.
func spelled(text string) (string, error) {
	lines := linesOf(text)
	layout, _, err := lines.Guess(namesAndSizes)
	if err != nil {
		return "", err
	}
	var words []string
	reader := lines.Rows(layout)
	reader.Skipped = func(why table.Skip, line table.Line) {
		words = append(words, fmt.Sprint([]string{"title", "comment", "header"}[why], "@", line.Number))
	}
	for {
		row, err := reader.Next()
		switch bad, malformed := errors.AsType[table.Malformed](err); {
		case errors.Is(err, io.EOF):
			return strings.Join(words, " "), nil
		case malformed:
			words = append(words, fmt.Sprint("bad@", bad.Fault.Line))
		case err != nil:
			return "", err
		default:
			words = append(words, fmt.Sprint(row.Line, ":", strings.Join(row.Strings(), "|")))
		}
	}
}

var tables = []struct{ name, text, want string }{
	{"commas", "name,byte_size\na,1\nb,2", "2:a|1 3:b|2"},
	{"any line end", "\ufeffa,1\r\n\r\nb,2\rc,3\n\x1a", "1:a|1 3:b|2 4:c|3"},
	{"decimal commas", "a;1,5\nb;2,5", "1:a|1,5 2:b|2,5"},
	{"spaces", " a  1\nb\t 2 \nc 3", "1:a|1 2:b|2 3:c|3"},
	{"spaces inside cells", "old town,1\nnew town,2\nx y", "1:old town|1 2:new town|2 3:x y"},
	{"the header settles the separator", "Name,Byte Size\na;b;c,1\nd;e;f,2", "2:a;b;c|1 3:d;e;f|2"},
	{"declared separator", "sep=:\na:1,2\nb:3,4", "2:a|1,2 3:b|3,4"},
	{"title and padding", "Sizes, by name;;\n;;\nname;bytesize;\na;1;\n;;\n", "title@1 4:a|1"},
	{"header as a comment", "# made today\n# name bytesize\na 1\n% end", "comment@1 3:a|1 comment@4"},
	{"comment above the header", "# name,bytesize\nname,bytesize\na,1", "comment@1 3:a|1"},
	{"joined files", "name,bytesize\na,1\nname,bytesize,\nb,2", "2:a|1 header@3 4:b|2"},
	{"not comments", "\"#a\",1\n#REF!,2\n%b,3", "1:#a|1 2:#REF!|2 3:%b|3"},
	{"quotes", "\"a,\"\"x\"\"\", \"\"\"\"\n\"b\nc\",2\n5\" disk,3", "1:a,\"x\"|\" 2:b\nc|2 4:5\" disk|3"},
	{"a cut row spares its neighbours", "a,1\n\"b\nc,2\n\"d\",3\n\"e", "1:a|1 bad@2 3:c|2 4:d|3 bad@5"},
	{"control bytes", "a,1\nb\x00,2\nc,3", "1:a|1 bad@2 3:c|3"},
}

func TestTablesAsPeopleSaveThem(t *testing.T) {
	for _, c := range tables {
		if got, err := spelled(c.text); got != c.want || err != nil {
			t.Errorf("%s: got %q, %v, want %q", c.name, got, err, c.want)
		}
	}
}

func TestHeaderAtTheEndOfALongPreamble(t *testing.T) {
	lines := linesOf(strings.Repeat("# licence\n", 500) + "# name,bytesize\na,1\n")
	if layout, _, err := lines.Guess(namesAndSizes); err != nil || layout.Header.Line != 501 || lines.DroppedComments() != 401 {
		t.Errorf("the header is on line %d, with %d comments dropped: %v", layout.Header.Line, lines.DroppedComments(), err)
	}
}

func TestALongLineIsRefusedByItsNumber(t *testing.T) {
	for _, length := range []int{201, 5000} {
		if _, err := spelled("a,1\n\n" + strings.Repeat("x", length) + "\n"); !badinput.Is(err) || !strings.HasPrefix(err.Error(), "t.csv:3:") {
			t.Errorf("%d bytes gave %v", length, err)
		}
	}
}

func TestWhatEncodingCSVWritesIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		cell := rapid.StringMatching(`[a"é,;|]([a"#,;| \t]{0,4}\n?[a",;])?`)
		rows := rapid.SliceOfN(rapid.SliceOfN(cell, 2, 4), 1, 6).Draw(t, "rows")
		var text strings.Builder
		writer := csv.NewWriter(&text)
		writer.Comma = rapid.SampledFrom([]rune(",;|\t")).Draw(t, "separator")
		if err := writer.WriteAll(rows); err != nil {
			t.Fatal(err)
		}
		reader := linesOf(text.String()).Rows(table.Layout{Sample: table.Sample{Separator: table.Separator(writer.Comma)}})
		for _, want := range rows {
			if got, err := reader.Next(); err != nil || !slices.Equal(got.Strings(), want) {
				t.Fatalf("got %q, %v, want %q", got.Cells, err, want)
			}
		}
	})
}

func TestARowAllocatesNothing(t *testing.T) {
	reader := linesOf(strings.Repeat("12,\"say \"\"a\"\"\",\"b\nc\"\n", 2000)).Rows(table.Layout{Sample: table.Sample{Separator: ','}})
	if allocations := testing.AllocsPerRun(1000, func() {
		if _, err := reader.Next(); err != nil {
			t.Fatal(err)
		}
	}); allocations > 0 {
		t.Errorf("%v allocations a row", allocations)
	}
}

func FuzzTable(f *testing.F) {
	for _, c := range tables {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		lines := linesOf(text)
		layout, _, err := lines.Guess(namesAndSizes)
		if len(layout.Rows) > 0 {
			layout.LooksLikeHeader(layout.UnderTitle(), []string{"name"}, func(cell string) bool { return cell == "1" })
		}
		reader, previous := lines.Rows(layout), layout.Header.Line
		for err == nil {
			var row table.Row
			row, err = reader.Next()
			if bad, malformed := errors.AsType[table.Malformed](err); malformed {
				row.Line, err = bad.Fault.Line, nil
			} else if err == nil && table.Filled(row.Cells) == 0 {
				t.Fatalf("line %d gave an empty row", row.Line)
			}
			if err == nil && row.Line <= previous {
				t.Fatalf("line %d follows line %d", row.Line, previous)
			}
			previous = row.Line
		}
		if !errors.Is(err, io.EOF) && !badinput.Is(err) {
			t.Fatal(err)
		}
	})
}
