package graphfile

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestInet(t *testing.T) {
	checkReadings(t, "inet", []reading{
		{"routers with no link", "3 1\n0 5 5\n1 6 7\n2 0 1\n0 1 9", "0~1 m9; 2", "routing metrics"},
		{"from 1, with comments and no weights", "# map\n2 1\n1 0.5 5\n2 6 7\n\n2 1", "2~1", ""},
	})
	checkRefusals(t, []refusal{
		{"2 2\n0 5 5\n1 6 7\n0 1 9", 1, "promises 2 routers and 2 links, but 3 rows follow"},
		{"2 1\n0 5 5\n1 6 7\n0 2 9", 4, `"2", which the file does not declare`},
		{"4 1\n0 5 5\n1 6 7\n2 1 1\n0 1 9", 5, "not an Inet router"},
		{"99999999999999999999 1\n0 5 5\n1 6 7", 1, "limit of 4000000 routers"},
	})
}

func TestEdgeList(t *testing.T) {
	checkReadings(t, "edgelist", []reading{
		{"no attributes", "0 1 {}\n1 2 {}", "0~1; 1~2", ""},
		{"one line", "a b {'delay': 2.5, 'weight': 1}", "a~b 2.5ms m1", ""},
		{"both directions", "a1 b1 {'weight': 4}\nb1 a1 {'weight': 4}", "a1~b1 m4", "merged"},
		{"Python's values", "# c\na b {u'delay': np.float64(1e-01), 'bw': inf, 'loss': None, 'via': ['x}', (1,)], \"it's\": {'a': True}} # d", "a~b unlimited 100µs", `"it's"`},
		{"commas", "Old Town,b,{'delay': '2ms', 'queue': 5}\nb, c, {}", "Old Town~b 2ms q5; b~c", ""},
		{"tabs", "New York\tSan Jose\t{}", "New York~San Jose", ""},
		{"a grid", "(0, 0) (0, 1) {}\n(0, 1) (1, 1) 2.5\n(1, 1) (1, 0)", "(0, 0)~(0, 1); (0, 1)~(1, 1) m2.5; (1, 1)~(1, 0)", ""},
		{"attributes only later", "a b\nb c {'weight': 2}", "a~b; b~c m2", ""},
	})
	checkRefusals(t, []refusal{
		{"a b {}\nNew York b {}", 2, "names hold spaces"},
		{"a b {}\nb c {'delay': 2", 2, "file is complete"},
		{"a b {} x", 1, "the end of the line"},
		{"a b {'delay': 'slow'}", 1, `the delay is "slow"`},
	})
	// Nothing in these shows what they are, so the name must.
	for text, want := range map[string]string{"a b": "a~b", "0 1\n2 3\n4 5": "0~1; 2~3; 4~5", "a b 2.5\n": "a~b m2.5", "r1 r2 4\nr2 r1 4": "r1~r2 m4"} {
		if g, err := readText("g.edgelist", text); err != nil || spelled(g) != want {
			t.Errorf("%q: got %v, %v", text, g, err)
		}
	}
}

func TestCAIDA(t *testing.T) {
	checkReadings(t, "caida", []reading{
		{"serial-2", strings.Repeat("# source:topology|BGP|20240101|ripe|rrc00\n", 2000) + "1|2|0|bgp\n2|3|-1|bgp,mlp", "1~2; 2~3", "shortest paths"},
		{"peers alone", "1|2|0\n2|3|0", "1~2; 2~3", ""},
		{"a provider far down", strings.Repeat("1|2|0\n", 500) + "2|3|-1", "1~2; 2~3", ""},
		{"through a spreadsheet", "as1;as2;kind\n\"1\";2;-1\n;;\n2;3;0", "1~2; 2~3", "above the table"},
		{"older", "1\t2\t1\n2\t1\t-1\n2\t3.5\t2", "1~2; 2~3.5", "merged"},
	})
	checkReadings(t, "csv", []reading{{"small weights are not relationships", "1|2|1\n2|3|2", "1~2 m1; 2~3 m2", ""}})
	checkRefusals(t, []refusal{
		{"1|2|-1\n2|3", 2, "not a relationship"},
		{"#REF!|2|-1\n2|3|-1\n3|4|0", 1, "between two ASes"},
		{"from,to,weight\n1,2,-1", 2, "is negative"},
	})
}

func TestMatrix(t *testing.T) {
	const path, numbered = "a~b; b~c", "0~1; 1~2"
	checkReadings(t, "matrix", []reading{
		{"three rows are not links", "0 1 0\n1 0 1\n0 1 0", numbered, ""},
		{"NumPy", "# made\n0.0e+00,1.0e+00,0.0e+00\n1.0e+00,0.0e+00,1.0e+00\n0.0e+00,1.0e+00,0.0e+00", numbered, ""},
		{"pandas", ",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0", path, ""},
		{"pandas with numbers", ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0", numbered, ""},
		{"printed", "   5  6  7\n5  0  1  0\n6  1  0  1\n7  0  1  0", "5~6; 6~7", ""},
		{"R", "\"a\" \"b\" \"c\"\n\"a\" 0 1 0\n\"b\" 1 0 1\n\"c\" 0 1 0", path, ""},
		{"a corner, and rows in another order", "from/to;a;b;c\nc;0;1;0\na;0;1;0\nb;1;0;1", "c~b; a~b", ""},
		{"labels above", "a,b,c\n0,1,0\n1,0,1\n0,1,0", path, ""},
		{"labels to the left", "a 0 1 0\nb 1 0 1\nc 0 1 0", path, ""},
		{"two routers", ",a,b\na,0,1\nb,1,0", "a~b", ""},
		{"a count and a title", "My net\n3\n0 1 0\n1 0 1\n0 1 0", numbered, "above the table"},
		{"a triangle", "0\t1\t0\t\n0\t0\t1\t\n0\t0\t0\t", numbered, "not symmetric"},
		{"a diagonal of ones", "1 1 0\n1 1 1\n0 1 1", numbered, "itself"},
		{"weights", "0 2.5 inf\n2.5 0 1\ninf 1 0", "0~1 m2.5; 1~2 m1", "routing metrics"},
		{"units and empty cells", ";a;b;c\na;;1,5ms;\nb;1,5ms;;2ms\nc;;2ms;", "a~b 1.5ms; b~c 2ms", ""},
		{"full", "0 2 3 4\n2 0 5 6\n3 5 0 7\n4 6 7 0", "0~1 m2; 0~2 m3; 0~3 m4; 1~2 m5; 1~3 m6; 2~3 m7", "distances"},
	})
	checkReadings(t, "csv", []reading{
		{"three links are not a matrix", "0 1 5\n1 2 3\n2 0 4", "0~1 m5; 1~2 m3; 2~0 m4", ""},
		{"nor is a star with zeros and ones", "node1,node2,weight,loss\n2,1,1,0\n3,1,1,0\n4,1,1,0", "2~1 loss0 m1; 3~1 loss0 m1; 4~1 loss0 m1", ""},
		{"nor under a header", "u,v,w\n0,1,1\n1,2,1\n2,0,1", "0~1 m1; 1~2 m1; 2~0 m1", ""},
	})
	row := strings.Repeat("0 ", 149) + "1\n"
	checkRefusals(t, []refusal{
		{",a,b,c\na,0,1,0\nb,1,0,yes\nc,0,1,0", 3, `"yes" in column 4`},
		{strings.Repeat(row, 149), 0, "150 columns but 149 rows"},
		{strings.Repeat(row, 151), 151, "does not fit"},
		{strings.Repeat(row, 149) + "0 1\n", 150, "does not fit"},
		{"0 1 1 0\n1 0 1 0\n1 1 0 1", 1, "topology.format"},
	})
}

func TestMiniCCNx(t *testing.T) {
	checkReadings(t, "miniccnx", []reading{
		{"routes and limits", "[preferences]\ndbName: x\n[hosts]\nh: _ ccnx:/,s cpu=0.1\n[routers]\ns: ccnx:/v,h cache=9\n[links]\nh:s bw=100 loss=1 delay=10ms",
			"h~s 100Mbps 10ms loss0.01; s holds 9", `"cpu"`},
	})
}

func TestTablesOfOtherThingsAreRefused(t *testing.T) {
	for text, reason := range map[string]string{
		"4 3\n1 2 7\n2 3 7\n3 4 7":                                                "counts the rest",
		"12 11\n0 1\n0 2\n0 3\n0 4\n0 5\n0 6\n0 7\n0 8\n0 9\n0 10\n0 11":          "counts the rest",
		strings.Repeat("R a\nW b\nR b\n", 5):                                      "many rows repeat",
		"0 0\n1 1\n2 2\n0 1":                                                      "to itself",
		"f(a,b)\nf(a,c)\ng(a,d)":                                                  "would be named",
		"3 3 2\n1 2 1\n2 3 1":                                                     "counts the rest",
		"0 510 220\n1 730 905\n2 115 640":                                         "no name comes twice",
		"0 3 220\n1 730 905\n2 115 640\n3 9 9":                                    "numbers the rows",
		"1.5,2.5\n2.5,7.25\n9.5,3":                                                "coordinates",
		"id,x,y\n1,2,3\n2,3,4\n3,1,5":                                             `headed "x"`,
		"name,lat,lon\nRome,41,12\nBern,41,7":                                     `headed "lat"`,
		"time,id,size\n1,2,100\n2,3,100\n3,2,100":                                 `headed "time"`,
		"id,label\n1,Rome\n2,Bern":                                                "no name comes twice",
		"name,city,capacity\na,Rome,1\nb,Bern,2\nc,Oslo,3":                        "no name comes twice",
		"1000 a 5\n1001 b 5\n1002 a 5\n1003 c 5\n1004 d 5":                        "no name is in both columns",
		"name /a 1\nname /b 2\nlogdir .":                                          "no name is in both columns",
		"1 1 10\n2 1 10\n2 3 64\n4 1 10\n5 3 64\n6 3 64\n7 1 10\n8 1 10\n20 30 7": "fixes the third",
		"a b\nb c\nthe end of it":                                                 "topology.format",
		"%%MatrixMarket matrix coordinate\n3 3 2\n1 2\n2 3":                       "Matrix Market",
		"*Vertices 3\n*Edges\n1 2\n2 3\n3 1":                                      "Pajek",
		"p edge 3 2\ne 1 2\ne 2 3":                                                "DIMACS",
		"1 a\n2 b\n#\n1 2":                                                        "Trivial Graph Format",
		"#x.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n0 1\n1 2":                     "adjacency list",
		"[hosts]\nweb1\nweb2":                                                     "nothing in the file shows",
	} {
		if g, err := readText("f", text); err == nil || !strings.Contains(err.Error(), reason) || !strings.Contains(err.Error(), "topology.format") {
			t.Errorf("%q: got %v, %v; want %q", text, g, err, reason)
		}
	}
}

func TestPlausibleListsOfLinksAreOnlyWarnedOf(t *testing.T) {
	for _, c := range []struct{ text, want, reason string }{
		{"3 4\n1 2\n2 3\n4 1", "3~4; 1~2; 2~3; 4~1", "counts the rest"},
		{"4 3\n0 1\n1 2\n2 3", "4~3; 0~1; 1~2; 2~3", "counts the rest"},
		{"a,b\nc,d\ne,f", "a~b; c~d; e~f", "no name comes twice"},
		{"node1,node2,delay\na,b,1\nc,d,2\ne,f,3", "a~b 1ms; c~d 2ms; e~f 3ms", "no name comes twice"},
		{"1,2,1ms\n3,4,1ms\n5,6,1ms", "1~2 1ms; 3~4 1ms; 5~6 1ms", "no name comes twice"},
		{"2,1,2\n3,2,1\n4,1,5\n5,6,2", "2~1 m2; 3~2 m1; 4~1 m5; 5~6 m2", "numbers the rows"},
		{"10.1 10.2\n10.1 10.3", "10.1~10.2; 10.1~10.3", "coordinates"},
		{"a,b\na,b\na,c\na,c\na,d\na,d", "a~b; a~c; a~d", "many rows repeat"},
		{"Paris (FR,Lyon\nLyon,Nice", "Paris (FR~Lyon; Lyon~Nice", "would be named"},
		{"0 0\n1 1\n0 1\n1 1", "0~1", "to itself"},
		{"1 2 4\n2 1 3\n3 2 4\n4 3 1", "1~2 m4; 3~2 m4; 4~3 m1", "neighbours"},
		{"0 1 2\n1 2\n2 3", "0~1 m2; 1~2; 2~3", "neighbours"},
	} {
		g, err := readText("f", c.text)
		if err != nil || spelled(g) != c.want || len(g.Warnings) != 1 || !strings.Contains(g.Warnings[0], c.reason) || g.Notes[0] != g.Warnings[0] {
			t.Errorf("%q: got %v, %v; want %s and %q", c.text, g, err, c.want, c.reason)
		}
	}
}

func TestLatenciesAreKnownWhateverTheRoutersAreCalled(t *testing.T) {
	checkReadings(t, intraFormat, []reading{{"both ways", "1 2 5\n2 3 7\n2 1 5\n3 2 7", "1~2 5ms; 2~3 7ms", "latencies in ms"}})
	checkReadings(t, "csv", []reading{{"one reversed row", "1 2 5\n2 3 7\n2 1 5", "1~2 m5; 2~3 m7", "routing metrics"}})
	if g, err := readText("latency.edges", "a b 5\nb c 7"); err != nil || spelled(g) != "a~b 5ms; b~c 7ms" {
		t.Errorf("got %v, %v", g, err)
	}
}

// The doubts that refuse other tables must spare real lists of links, in any order and with any numbering.
func TestConnectedListsOfLinksAreRead(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		routers, base, separator, weighted := 6+random.IntN(40), random.IntN(2), []string{" ", ",", "\t", ";"}[random.IntN(4)], random.IntN(2) == 0
		var text strings.Builder
		for router := 1; router < routers; router++ {
			ends := []int{base + router, base + random.IntN(router)}
			if weighted {
				ends = append(ends, 1+random.IntN(9))
			}
			text.WriteString(strings.ReplaceAll(strings.Trim(fmt.Sprint(ends), "[]"), " ", separator) + "\n")
		}
		if g, err := readText("f", text.String()); err != nil || g.Format != "csv" || len(g.Routers) != routers || len(g.Links) != routers-1 {
			t.Fatalf("%s: got %v, %v", &text, g, err)
		}
	}
}

func TestImplausibleNumbersAreWarnedOf(t *testing.T) {
	checkReadings(t, "ndnsim", []reading{
		{"delay", "router\na\nb\nlink\na b 1Mbps 1 10", "a~b 1Mbps 10s m1", "delays of a second or more"},
		{"bandwidth", "router\na\nb\nlink\na b 100", "a~b 100bps", "1 kbps or less"},
	})
}
