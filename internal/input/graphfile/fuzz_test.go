package graphfile

import (
	"fmt"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
	"github.com/ndnemu/ndnemu/internal/input/textfile"
)

func checkSound(t *testing.T, g *Graph, err error) {
	if err != nil {
		if !badinput.Is(err) || strings.ContainsFunc(err.Error(), unicode.IsControl) {
			t.Fatalf("not a clean refusal: %q", err)
		}
		return
	}
	names := map[string]bool{}
	for _, router := range g.Routers {
		if router.Name == "" || names[router.Name] || !utf8.ValidString(router.Name) || strings.ContainsFunc(router.Name, unicode.IsControl) ||
			router.Capacity < Unset || router.X-router.X+router.Y-router.Y != 0 {
			t.Fatalf("unsound router %#v", router)
		}
		names[router.Name] = true
	}
	if strings.ContainsFunc(strings.Join(g.Notes, ""), unicode.IsControl) {
		t.Fatalf("control characters in %q", g.Notes)
	}
	checkSoundLinks(t, g)
}

func checkSoundLinks(t *testing.T, g *Graph) {
	joined := map[[2]int32]bool{}
	within := func(value, most float64) bool { return value == Unset || value >= 0 && value <= most }
	for _, link := range g.Links {
		ends := [2]int32{min(link.A, link.B), max(link.A, link.B)}
		if joined[ends] || link.A == link.B || int(ends[1]) >= len(g.Routers) || !within(link.Loss, 1) || !within(link.Metric, maxMetric) ||
			!within(float64(link.Delay), float64(maxDelay)) || !within(float64(link.Bandwidth), maxBandwidth) || !within(float64(link.Queue), maxPackets) {
			t.Fatalf("unsound link %+v", link)
		}
		joined[ends] = true
	}
}

// fuzzReader bypasses detection, so that every input reaches the reader.
func fuzzReader(f *testing.F, read func(*fileReader), seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if text, err := textfile.Decode("f", []byte(content)); err == nil {
			r := newFileReader(sourceFile{path: "f", Text: text})
			read(r)
			g, err := r.finish()
			checkSound(t, g, err)
		}
	})
}

func FuzzNdnSIM(f *testing.F) {
	fuzzReader(f, readNdnSIM, "router\na x 1 2\nb\nlink\na b 1 Mbps 1 1ms ns3::DropTailQueue,MaxSize=3p ns3::RateErrorModel,ErrorUnit=EU_PKT,ErrorRate=.1 #c")
}
func FuzzMiniNDN(f *testing.F) { fuzzReader(f, readMiniNDN, sampleText(f, samples+"/campus.conf")) }
func FuzzCCH(f *testing.F)     { fuzzReader(f, readCCH, sampleText(f, "testdata/isp.cch")) }
func FuzzIntra(f *testing.F)   { fuzzReader(f, readIntra, sampleText(f, "testdata/weights.intra")) }
func FuzzBRITE(f *testing.F)   { fuzzReader(f, readBRITE, sampleText(f, "testdata/waxman.brite")) }

func FuzzGML(f *testing.F) {
	fuzzReader(f, readGML, `graph [ node [ id 0 label "&amp;" lat 1 lon 2 graphics [ x 1 ] ] node [ id 1 ] edge [ source 0 target 1 dist 4 LinkSpeed "1" ] ]`)
}

func FuzzGraphML(f *testing.F) {
	fuzzReader(f, readGraphML, sampleText(f, samples+"/diamond.graphml"), yEdGraphML)
}

func FuzzCSV(f *testing.F) {
	fuzzReader(f, readCSV, "t\nfrom;to;delay (ms);loss\n\"a\";b;1,5;2%\n", "a,b,1ms,2Mbps\n", "# u v weight\n1 2 3\n")
}

func FuzzInet(f *testing.F) { fuzzReader(f, readInet, sampleText(f, "testdata/inet.txt")) }
func FuzzCAIDA(f *testing.F) {
	fuzzReader(f, readCAIDA, sampleText(f, "testdata/as-rel.txt"), "1|2|0|bgp")
}
func FuzzSNDlib(f *testing.F)    { fuzzReader(f, readSNDlib, sampleText(f, "testdata/sndlib.txt")) }
func FuzzSNDlibXML(f *testing.F) { fuzzReader(f, readSNDlibXML, sampleText(f, "testdata/sndlib.xml")) }

func FuzzEdgeList(f *testing.F) {
	fuzzReader(f, readEdgeList, sampleText(f, "testdata/g.edgelist"), "(0, 1) (1, 1) 2\na, b, {u'x\\'': [f(1), {}]}")
}

func FuzzNodeLink(f *testing.F) {
	fuzzReader(f, readNodeLink, sampleText(f, "testdata/cities.json"), `{"nodes":[{"name":"\u00fc"},{"id":[1]}],"links":[{"source":0,"target":1}]}`)
}

func FuzzDOT(f *testing.F) {
	fuzzReader(f, readDOT, sampleText(f, "testdata/ring.dot"), `digraph{x=1;node[pos="1,2!"]subgraph s{a:p,"b"+"c"}->{-1 <d>}[label="1ms",loss=1e-1]/**/}`)
}

func FuzzNED(f *testing.F) {
	fuzzReader(f, readNED, sampleText(f, "testdata/net.ned"),
		"channel C{per=0;}network x{n=2^2;connections:for i=0..n-2,if !(i>3){node[i].f[0]-->C-->a[(i+1)%n].f++ if i*2!=1;}}")
}

func FuzzMatrix(f *testing.F) {
	fuzzReader(f, readMatrix, sampleText(f, "testdata/matrix.txt"), "t\n;a;b\nb;1ms;\na;;2", "a 0 1 0\nb 1 0 1\nc 0 1 0")
}

func FuzzDetection(f *testing.F) {
	for _, seed := range []string{"router\na", "[nodes]\na:", "graph[node[id 1]]", "<graphml/>", "1 @a -> <1>", "a b 1\nb a 1", "Nodes: (0)", "a,b", `{"`,
		"2 1\n0 1 1\n1 2 2\n0 1 3", "0 1 0\n1 0 1\n0 1 0", "1|2|-1", "a b {}", "graph{a--b}", "network a{}", "x,y\n1,2\n2,3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, content string) {
		g, err := readText("f", content)
		checkSound(t, g, err)
	})
}

// ladderLayouts write a graph whose every router has two links to later ones. Arguments: router, neighbour, neighbour.
var ladderLayouts = []struct{ format, head, router, middle, links, tail string }{
	{"ndnsim", "router\n", "n%[1]d NA 1 2\n", "link\n", "n%[1]d n%[2]d 10Mbps 1 1.5ms 20\nn%[1]d n%[3]d 10Mbps 1 1.5ms 20\n", ""},
	{"minindn", "[nodes]\n", "n%[1]d: _ radius=1\n", "[links]\n", "n%[1]d:n%[2]d delay=10ms bw=8\nn%[1]d:n%[3]d delay=10ms bw=8\n", ""},
	{"gml", "graph [\n", "node [ id %[1]d label \"same\" Latitude 1.5 Longitude 2.5 ]\n", "",
		"edge [ source %[1]d target %[2]d LinkSpeedRaw 1e9 ]\nedge [ source %[1]d target %[3]d LinkSpeedRaw 1e9 ]\n", "]"},
	{"graphml", "<graphml><graph>", `<node id="%[1]d"><data key="label">n%[1]d</data></node>`, "",
		`<edge source="%[1]d" target="%[2]d"><data key="delay">2</data></edge><edge source="%[1]d" target="%[3]d"><data key="delay">2</data></edge>`, "</graph></graphml>"},
	{"rocketfuel-cch", "", "", "", "%[1]d @Paris + bb (2) -> <%[2]d> <%[3]d> =a.example r0\n", ""},
	{intraFormat, "", "", "", "A,+B%[1]d A,+B%[2]d 3\nA,+B%[1]d A,+B%[3]d 3\n", ""},
	{"brite", "Nodes: ( 0 )\n", "%[1]d 1 2 2 2 -1 RT_NODE\n", "Edges: ( 0 )\n", "0 %[1]d %[2]d 9.5 0.03 10.0 -1 -1 E_RT U\n0 %[1]d %[3]d 9.5 0.03 10.0 -1 -1 E_RT U\n", ""},
	{"inet", "ROUTERS LINKS\n", "%[1]d 10 20\n", "", "%[1]d %[2]d 7\n%[1]d %[3]d 7\n", ""},
	{"caida", "", "", "", "%[1]d|%[2]d|-1|bgp\n%[1]d|%[3]d|0|bgp\n", ""},
	{"edgelist", "", "", "", "%[1]d %[2]d {'delay': 2.5}\n%[1]d %[3]d {'delay': 2.5}\n", ""},
	{"dot", "graph {\n", "n%[1]d [cache=5];\n", "", "n%[1]d -- n%[2]d [delay=2];\nn%[1]d -- n%[3]d [delay=2];\n", "}"},
	{"node-link", `{"nodes": [`, `{"id": %[1]d},`, `], "links": [`, `{"source": %[1]d, "target": %[2]d, "dist": 9}, {"source": %[1]d, "target": %[3]d, "dist": 9},`, "]}"},
	{"ned", "network x { connections:\n", "", "", "node[%[1]d].f++ <--> { delay = 1ms; } <--> node[%[2]d].f++;\nnode[%[1]d].f++ <--> node[%[3]d].f++;\n", "}"},
	{"sndlib", "NODES (\n", "n%[1]d ( 1 2 )\n", ")\nLINKS (\n", "L ( n%[1]d n%[2]d ) 5 0 0 0 ( )\nL ( n%[1]d n%[3]d ) 5 0 0 0 ( )\n", ")"},
	{"csv", "from;to;delay_ms\n", "", "", "n%[1]d;n%[2]d;1,5\nn%[1]d;n%[3]d;1,5\n", ""},
}

func BenchmarkRead(b *testing.B) {
	for _, layout := range ladderLayouts {
		for _, routers := range []int{10_000, 100_000} {
			b.Run(fmt.Sprint(layout.format, "/", routers), func(b *testing.B) {
				var text strings.Builder
				for _, part := range [][2]string{{layout.head, layout.router}, {layout.middle, layout.links}} {
					text.WriteString(strings.NewReplacer("ROUTERS", fmt.Sprint(routers), "LINKS\n", fmt.Sprintln(2*routers)).Replace(part[0]))
					for i := 0; i < routers && part[1] != ""; i++ {
						fmt.Fprintf(&text, part[1], i, (i+1)%routers, (i+7)%routers)
					}
				}
				text.WriteString(layout.tail)
				b.SetBytes(int64(text.Len()))
				for b.Loop() {
					if g, err := readText("f", text.String()); err != nil || g.Format != layout.format || len(g.Links) != 2*routers {
						b.Fatal("misread: ", err)
					}
				}
			})
		}
	}
}
