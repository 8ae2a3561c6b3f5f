package trace

import (
	"fmt"
	"strings"
	"testing"

	"github.com/ndnemu/ndnemu/internal/input/scenario"
)

// sizesOf gives the size of each request of a trace, then all that is said about it. Its memory is so small
// that the sizes are sorted in several runs.
func sizesOf(t *testing.T, content string, settings scenario.Trace) string {
	t.Helper()
	job := newJob(t, content, settings, 1, false)
	job.LargestSize = 1 << 20
	readings, err := prepareWithin([]Job{job}, 1, 256)
	if err != nil {
		return err.Error()
	}
	spool := open(t, job)
	var sizes []uint32
	for _, record := range records(t, spool, 0) {
		size, _ := must(spool.Sizes()).Of(record.Content)
		sizes = append(sizes, size)
	}
	return fmt.Sprint(sizes, readings[0].Notes, readings[0].Warnings)
}

func TestANameKeepsTheFirstSizeThatItIsGiven(t *testing.T) {
	get := func(path, size string) string {
		return `h - - [01/Jul/1995:00:00:01 -0400] "GET ` + path + ` HTTP/1.0" 200 ` + size + "\n"
	}
	for _, c := range []struct {
		content string
		column  string
		want    []string
	}{
		{"name,size\na,5\nb,7\nc,1\nd,2\na,9\nb,7\na,3\n", "", []string{"[5 7 1 2 5 7 5]", "changes for 1 name of 4", `sizes in column "size"`}},
		{"name,size,len\na,5,1\na,5,2.0\n", "len", []string{"[1 1]"}},
		{"name;len\na;\nb;0\na;4.0\n", "2", []string{"[4 0 4]", "for 1 name of 2, whose Data"}},
		{get("/a", "-") + get("/b", "20") + get("/a", "300"), "", []string{"[300 20 300]"}},
		{"1 7 100\n2 8 250\n3 7 100\n", "", []string{"[100 250 100]", "webcachesim"}},
		{`{"url": "a", "n": 12}` + "\n" + `{"url": "a", "n": 13}` + "\n", "n", []string{"[12 12]"}},
		{"800 2 0 0\n700 1 0 1\n", "", []string{"[512 512 512]"}},
		{"a\nb\na\n", "", []string{"no column is known to hold them"}},
		{"name,size\na,5\nb,1.500\n", "", []string{":3:", `cannot read the size "1.500"`}},
		{"name,size\na,5\nb,-1\n", "", []string{":3:", "cannot read the size"}},
		{"name,size\na,5\nb,4294967297\n", "", []string{":3:", "passes the limit"}},
		{"name,size\na,0\n", "", []string{"no request has a size"}},
		{"name,size\na,5\n", "bytes", []string{`size_column is "bytes"`}},
	} {
		got := sizesOf(t, c.content, scenario.Trace{SizeColumn: c.column})
		for _, want := range c.want {
			if !strings.Contains(got, want) {
				t.Errorf("%q with size_column %q: want %s in %s", c.content, c.column, want, got)
			}
		}
	}
}
