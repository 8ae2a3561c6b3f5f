package graphfile

import (
	"fmt"
	"hash/maphash"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/unicode/norm"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/textfile"
	"github.com/ndnemu/ndnemu/internal/input/units"
)

func readText(name, content string) (*Graph, error) {
	text, err := textfile.Decode(name, []byte(content))
	if err != nil {
		return nil, err
	}
	return readFile(sourceFile{path: name, Text: text})
}

// spelled writes all of a graph but its positions: the links, then routers that are alone or have a cache size.
func spelled(g *Graph) string {
	var parts []string
	for _, link := range g.Links {
		part := g.Routers[link.A].Name + "~" + g.Routers[link.B].Name
		for _, number := range []struct {
			set  bool
			text string
		}{
			{link.Bandwidth != Unset, units.Bandwidth(link.Bandwidth).String()}, {link.Delay != Unset, link.Delay.String()},
			{link.Queue != Unset, fmt.Sprint("q", link.Queue)}, {link.Loss != Unset, fmt.Sprint("loss", link.Loss)},
			{link.Metric != Unset, fmt.Sprint("m", link.Metric)},
		} {
			if number.set {
				part += " " + number.text
			}
		}
		parts = append(parts, part)
	}
	linked := map[int32]bool{}
	for _, link := range g.Links {
		linked[link.A], linked[link.B] = true, true
	}
	for i, router := range g.Routers {
		if router.Capacity != Unset {
			parts = append(parts, fmt.Sprint(router.Name, " holds ", router.Capacity))
		} else if !linked[int32(i)] {
			parts = append(parts, router.Name)
		}
	}
	return strings.Join(parts, "; ")
}

// reading is a file, the graph that it must give, and a part of a note that must come with it.
type reading struct{ name, text, want, note string }

func checkReadings(t *testing.T, format string, readings []reading) {
	for _, c := range readings {
		t.Run(c.name, func(t *testing.T) {
			g, err := readText("f", c.text)
			if err != nil {
				t.Fatal(err)
			}
			if got := spelled(g); got != c.want || g.Format != format {
				t.Errorf("got  %s: %s\nwant %s: %s", g.Format, got, format, c.want)
			}
			if notes := strings.Join(g.Notes, "\n"); !strings.Contains(notes, c.note) {
				t.Errorf("no note has %q:\n%s", c.note, notes)
			}
		})
	}
}

// refusal is a file, and the line and a part of the message with which it must be refused.
type refusal struct {
	text    string
	line    int
	message string
}

func checkRefusals(t *testing.T, refusals []refusal) {
	for _, c := range refusals {
		t.Run(c.message, func(t *testing.T) {
			place := fmt.Sprintf("f:%d: ", c.line)
			if c.line == 0 {
				place = "f: "
			}
			_, err := readText("f", c.text)
			if !badinput.Is(err) || !strings.HasPrefix(err.Error(), place) || !strings.Contains(err.Error(), c.message) {
				t.Errorf("got %v, want %s...%s", err, place, c.message)
			}
		})
	}
}

const samples = "../../../topologies/samples"

var sampleGraphs = map[string]string{
	samples + "/dumbbell.txt": "west1~left 10Mbps 10ms q20 m1; west2~left 10Mbps 10ms q20 m1; left~right 1Mbps 10ms q20 m1; " +
		"right~east1 10Mbps 10ms q20 m1; right~east2 10Mbps 10ms q20 m1",
	samples + "/campus.conf": "gateway~core 1Gbps 5ms; core~library 100Mbps 1ms; core~physics 100Mbps 1ms q50; library~physics 100Mbps 500µs; " +
		"library~dorms 10Mbps 2ms loss0.005; gateway holds 0; core holds 5000; library holds 500; physics holds 500",
	samples + "/alpine.gml": "Zürich~München 10Gbps 1.214ms; München~Ljubljana 2500Mbps 1.602ms; Ljubljana~Milano 2500Mbps 2.09ms; " +
		"Milano~Genève 10Gbps 1.251ms; Genève~Zürich 10Gbps 1.121ms",
	samples + "/diamond.graphml": "top~left 2ms; left~bottom 3.5ms; top~right 2ms m5; right~bottom 2ms; left holds 200",
	samples + "/metro.csv": "Harbour~Old Town 10Gbps 400µs q200; Old Town~Airport 10Gbps 1.25ms q200; Airport~Harbour 2500Mbps 1.5ms q200; " +
		"Old Town~Hill, North 1Gbps 750µs q100; Airport~Université 1Gbps 2ms q100",
	"testdata/inet.txt":        "0~1 m719; 0~2 m577; 1~3 m624",
	"testdata/g.edgelist":      "a~b 2.5ms m1; b~c 4ms m2; c~d 1.5ms m3",
	"testdata/one.edgelist":    "a~b m1; b~c m2; c~d m3",
	"testdata/as-rel.txt":      "64500~64501; 64500~64502; 64501~64502; 64502~64503",
	"testdata/net.ned":         "0~1 5ms; 1~2 2ms; 0~2 3ms",
	"testdata/matrix.txt":      "0~1; 0~2; 1~2; 2~3",
	"testdata/miniccnx.conf":   "c1~m1 10Mbps; c2~m1 10Mbps",
	"testdata/ring.dot":        "a~b 2ms; b~c 2ms; c~a 1Gbps 4ms; a holds 50",
	"testdata/cities.json":     "Genève~Bern 650µs; Bern~Basel 340µs",
	"testdata/sndlib.txt":      "West~East 622Mbps 556µs; East~Far",
	"testdata/sndlib.xml":      "West~East 622Mbps 556µs; East~Far",
	"testdata/isp.cch":         "10~11; 10~12; 13",
	"testdata/latencies.intra": "Lyon,+France1~Paris,+France2 3ms; Paris,+France2~Le+Havre,+France3 2ms",
	"testdata/weights.intra":   "Lyon,+France1~Paris,+France2 m2.5; Paris,+France2~Le+Havre,+France3 m7",
	"testdata/waxman.brite":    "1~0 10Mbps 1.66782ms; 2~1 250kbps 1.000692ms",
}

func sampleText(t testing.TB, path string) string {
	raw, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(raw), "\r\n", "\n")
}

func TestSamples(t *testing.T) {
	shipped, _ := filepath.Glob(samples + "/*")
	for _, path := range shipped {
		if sampleGraphs[filepath.ToSlash(path)] == "" {
			t.Errorf("%s is not checked", path)
		}
	}
	for path, want := range sampleGraphs {
		if g, err := Read(Auto, path); err != nil {
			t.Error(err)
		} else if got := spelled(g); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", path, got, want)
		}
	}
}

func TestEveryFormatAsPeopleSaveIt(t *testing.T) {
	encoded := func(codec encoding.Encoding) func(string) string {
		return func(text string) string {
			out, err := codec.NewEncoder().String(text)
			if err != nil {
				t.Fatal(err)
			}
			return out
		}
	}
	for form, save := range map[string]func(string) string{
		"mark":         encoded(unicode.UTF8BOM),
		"UTF-16 LE":    encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"bare UTF-16":  encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"Windows-1252": encoded(charmap.Windows1252),
		"decomposed":   norm.NFD.String,
		"CRLF":         strings.NewReplacer("\n", "\r\n").Replace,
		"CR":           strings.NewReplacer("\n", "\r").Replace,
		"padded":       strings.NewReplacer("\n", " \t\n\n  ").Replace,
		"no last end":  strings.TrimSpace,
	} {
		for path, want := range sampleGraphs {
			// The name is withheld: the format must show in the content.
			if g, err := readText("f", save(sampleText(t, path))); err != nil {
				t.Errorf("%s, %s: %v", path, form, err)
			} else if got := spelled(g); got != want {
				t.Errorf("%s, %s:\ngot  %s\nwant %s", path, form, got, want)
			}
		}
	}
}

func TestOtherFilesAreRefused(t *testing.T) {
	checkRefusals(t, []refusal{
		{" \n\n", 0, "empty"},
		{"hello world\n", 0, "not one that can be read"},
		{"These are notes, and no more than that, about a network.\nIt has links from here to there.\n", 0, "not one that can be read"},
		{"version: 1\nseed: 1\n", 0, "not one that can be read"},
		{"# nothing here\n", 0, "not one that can be read"},
		{`{"nodes": [1, 2]}`, 0, "JSON"},
		{"producers: [{at: r0}]\nsweep:\n  routers.eviction: [lru, lfu]\n", 0, "a scenario"},
		{"<!DOCTYPE html>\n<html>", 0, "web page"},
		{"version https://git-lfs.github.com/spec/v1\n", 0, "git lfs pull"},
		{"graph [ ]", 0, "no routers"},
		{"source,target\n", 0, "no routers"},
	})
}

func TestLimits(t *testing.T) {
	checkRefusals(t, []refusal{
		{"graph [" + strings.Repeat(" a [", 100_000), 1, "nested deeper than the limit of 64"},
		{"<graphml>" + strings.Repeat("<a>", 100_000), 1, "nested deeper than the limit of 64"},
		{"<graphml><graph" + strings.Repeat(" ", maxTokenBytes+8192) + "/></graphml>", 1, "longer than the limit of 16777216"},
		{"router\n" + strings.Repeat("x ", maxLineBytes), 2, "longer than the limit of 1048576"},
		{"from,to\na,b\n" + strings.Repeat(",", 2*maxLineBytes), 3, "longer than the limit of 1048576"},
		{"router\n" + strings.Repeat("x", maxNameBytes+1), 2, "longer than the limit of 1024"},
		{`graph [ node [ id 1 label "` + strings.Repeat("x", maxNameBytes+1) + `" ] ]`, 1, "longer than the limit of 1024"},
		{"from,to,delay\na,b,1e300ms", 2, "over the limit of 30 minutes"},
		{"from,to,length_km\na,b,1e18", 2, "over the limit of 30 minutes"},
		{"from,to,bw\na,b,1e30Gbps", 2, "outside the limits"},
		{"from,to,bw\na,b,0.1bps", 2, "outside the limits"},
		{"from,to,queue\na,b,1e30", 2, "whole number of packets"},
		{"from,to,metric\na,b,Inf", 2, "write a number"},
	})
}

func TestRouterLimitIsMetBeforeAnyRouterIsKept(t *testing.T) {
	text := []byte("router\n")
	for i := range MaxRouters + 100 {
		text = append(strconv.AppendInt(text, int64(i), 10), '\n')
	}
	err := takeCensus(sourceFile{path: "f", Text: textfile.Text{Content: string(text)}}, readNdnSIM)
	if !badinput.Is(err) || !strings.Contains(err.Error(), "limit of 4000000 routers") {
		t.Errorf("got %v", err)
	}
}

func TestDryRunCountsWhatReadingKeeps(t *testing.T) {
	for path := range sampleGraphs {
		file := sourceFile{path: path, Text: textfile.Text{Content: sampleText(t, path)}}
		dry := newFileReader(file)
		dry.census = &census{seed: maphash.MakeSeed(), fingerprints: make([]uint32, 2*MaxRouters)}
		format, _ := detectFormat(file)
		format.read(dry)
		if g, err := readFile(file); err != nil || dry.err != nil || dry.census.routers != len(g.Routers) || len(dry.ids) > 0 {
			t.Errorf("%s: counted %d routers; %v, %v", path, dry.census.routers, dry.err, err)
		}
	}
}

func TestNotesStayFewHoweverManyOddities(t *testing.T) {
	var text strings.Builder
	text.WriteString("[nodes]\n")
	for i := range 1000 {
		fmt.Fprintf(&text, "n%d: key%d=1\n", i, i)
	}
	g, err := readText("f", text.String()+"[links]\nn1:n2\n")
	if err != nil || len(g.Notes) != 1 || !strings.HasSuffix(g.Notes[0], `"key5", ... (1000 times, first at line 2)`) {
		t.Errorf("got %v, %v", g.Notes, err)
	}
}
