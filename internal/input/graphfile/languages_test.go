package graphfile

import (
	"strings"
	"testing"
)

func TestDOT(t *testing.T) {
	checkReadings(t, "dot", []reading{
		{"one line", "graph{a--b--c;d}", "a~b; b~c; d", ""},
		{"as NetworkX writes it", "strict graph {\na;\nb;\na -- b [delay=2.5, weight=3, loss=1e-05, bandwidth=inf];\n}", "a~b unlimited 2.5ms loss1e-05 m3", "read as ms"},
		{"directed", "/* c */ DiGraph \"my net\"\n{ 1->2 2->1 -3->1 }", "1~2; -3~1", "both ways"},
		{"defaults end with their subgraph", "graph { edge [delay=\"1ms\"] subgraph s { edge [bw=5] node [cache=7] a -- b } b -- c [delay=\"2ms\"][queue=3] }",
			"a~b 5Mbps 1ms; b~c 2ms q3; a holds 7; b holds 7", ""},
		{"a later statement wins", "graph { node [cache=1] a -- b; b [cache=2] }", "a~b; a holds 1; b holds 2", ""},
		{"subgraphs as ends", "graph { subgraph s { x } h -- {a b} -- c; h -- subgraph s {}; c -- d, e }", "h~a; h~b; a~c; b~c; h~x; c~d; c~e", ""},
		{"ports, quotes and markup", "graph { rankdir=LR; \"New \" + \"York\":p:n -- \"a\\\"b\" -- <x> # c\n x [label=<<b>y</b>>] }", "New York~a\"b; a\"b~x", ""},
		{"labels name only numbers", "graph { node [label=\"\\N\"] 0 [label=Rome] a [label=Bern] 0 -- a -- 1 }", "Rome~a; a~1", ""},
		{"labels with units", "graph { a -- b [label=\"5 ms\"] b -- c [label=\"1Gbps\"] c -- d [label=7] }", "a~b 5ms; b~c 1Gbps; c~d", "by their units"},
		{"words of other formats", "graph {\ngraph [delay_unit=us]\nrouter\nlink\nrouter -- link [delay=3]\n}\ngraph { z }", "router~link 3µs", "after the first"},
	})
	checkRefusals(t, []refusal{
		{"graph {\na -- b", 2, "ends where } should be"},
		{"graph {\na --\n}", 3, "where a name should be"},
		{"graph {\n\na -- b [delay=slow] }", 3, `the delay is "slow"`},
		{"graph { a }\nb -- c }", 2, "a } too many"},
		{"graph {\n\"a -- b }", 2, "closing quote"},
		{"graph {\n/* a }", 2, "comment never ends"},
		{"graph " + strings.Repeat("{", 100_000), 1, "limit of 64"},
		{"graph { " + strings.Repeat("a,", 5000) + "a -- " + strings.Repeat("b,", 5000) + "b }", 1, "limit of 16000000 links"},
	})
}

func TestNED(t *testing.T) {
	const head = "network x extends base_network {\nparameters: n = 4;\n"
	checkReadings(t, "ned", []reading{
		{"routers with no link", head + "connections: node[2].face++ <--> node[0].face++; }", "2~0; 1; 3", ""},
		{"a loop and a channel type", head + "types: channel C extends ned.DatarateChannel { datarate = 1Gbps; delay = 1ms; per = 0.1; }\n" +
			"connections: for i = 0..n-2 { node[i].face++ <--> C { delay = 2 ms; } <--> node[i+1].face++; } }",
			"0~1 1Gbps 2ms loss0.1; 1~2 1Gbps 2ms loss0.1; 2~3 1Gbps 2ms loss0.1", ""},
		{"arithmetic", "network t { parameters: int d = default(2); n = 2^d - 1; double w @unit(s) = 3ms;\n" +
			"connections: for i=1..n-1 { node[(i-1)/2].f++ <--> {delay=w;} <--> node[i % n].f++; } }", "0~1 3ms; 0~2 3ms", ""},
		{"conditions", head + "connections: for i=0..n-1, for j=0..n-1 { node[i].f++ <--> node[j].f++ if i < j && (i == 0 || j >= 3); }\n" +
			"if n != 4 { node[1].f++ <--> node[2].f++; } for i=1..0 { node[9].f++ <--> node[8].f++; } }", "0~1; 0~2; 0~3; 1~3; 2~3", ""},
		{"modules of its own", "channel L { delay = 1us; }\nsimple R { gates: inout g[]; }\nnetwork m\n{ @display(\"a;}\"); submodules: a: R; b[2]: R { x = 1; } log: Log;\n" +
			"connections allowunconnected: a.out[0] --> L --> b[1].in++; b[0].g++ <--> Eth1G <--> a.g++; }", "a~b[1] 1µs; b[0]~a", `"Eth1G"`},
		{"comments", head + "node_repos = \"0,2\"; connections:\n//node[0].f++ <--> node[3].f++;\nnode[0].f++ <-->{delay=1ms;}<-->node[1].f++; /* x */ }", "0~1 1ms; 2; 3", "repositories"},
	})
	checkRefusals(t, []refusal{
		{head + "connections: node[0].f++ <--> node[4].f++; }", 3, `"4", which the file does not declare`},
		{head + "connections: node[0].f++ <--> node[1].f++;", 3, "ends where } should be"},
		{head + "connections: for i=0..m { node[0].f++ <--> node[i].f++; } }", 3, `"m" has no value`},
		{head + "connections: node[0].f++ <--> node[1].f++ if uniform(0,1) < 1; }", 3, "not worked out"},
		{head + "connections: node[0].f++ <--> {delay = uniform(1ms,2ms);} <--> node[1].f++; }", 3, "the delay is"},
		{head + "connections: node[1/0].f++ <--> node[1].f++; }", 3, "divides by zero"},
		{head + "connections: node[0-1].f++ <--> node[1].f++; }", 3, "no module"},
		{head + "connections: for i=0..999999999 { node[0].f++ <--> node[1].f++; } }", 3, "limit of 64 MiB"},
		{"network x { parameters: n = n + 1; connections: }", 1, "limit of 64"},
		{"network x { parameters: n = 5000000; connections: }", 1, "limit of 4000000 routers"},
		{"network x { }", 0, "no network with connections"},
	})
}

func TestNodeLink(t *testing.T) {
	const ab = `{"nodes": [{"id": "a"}, {"id": "b"}],` + "\n"
	checkReadings(t, "node-link", []reading{
		{"links", ab + `"links": [{"source": "a", "target": "b", "key": 0, "delay": "2 ms", "weight": 3, "loss": null}]}`, "a~b 2ms m3", ""},
		{"edges first, units last", `{"edges":[{"source":0,"target":1,"capacity":2}],"nodes":[{"id":0,"cache":5},{"id":1}],"directed":true,"graph":{"capacity_unit":"Gbps"}}`,
			"0~1 2Gbps; 0 holds 5", "both ways"},
		{"Python's numbers", ab + `"links": [{"source": "a", "target": "b", "bandwidth": Infinity, "delay": NaN}]}`, "a~b unlimited", ""},
		{"tuples and escapes", `{"nodes": [{"id": [0, 1]}, {"id": "Z\u00fcrich\/\ud83d\ude00"}], "links": [{"source": [0, 1], "target": "Zürich/😀"}]}`, "(0, 1)~Zürich/😀", ""},
		{"a comment", "// mine\n" + ab + `"links": []}`, "a; b", "no links"},
		{"places in the list", `{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}`, "b~a", "counted from 0"},
		{"degrees", `{"nodes": [{"id": 1, "lon": 10, "lat": 0}, {"id": 2, "lon": 11, "lat": 0}], "edges": [{"u": 1, "v": 2}]}`, "1~2 556µs", "great circle"},
	})
	checkRefusals(t, []refusal{
		{ab + `"links": [{"source": "a", "target": "c"}]}`, 2, `"c", which the file does not declare`},
		{`{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 0, "target": 1}]}`, 1, `"0", which the file does not declare`},
		{ab + `"links": [{"source": "a"}]}`, 2, "lacks one of its ends"},
		{ab + `"links": [{"source": "a" "target": "b"}]}`, 2, "a comma or }"},
		{ab + `"links": [`, 2, "file is complete"},
		{ab + `"links": []} {}`, 2, "more text follows"},
		{`{"elements": {"nodes": [], "edges": []}}`, 0, "at its top level"},
		{ab + `"links": [], "x": ` + strings.Repeat("[", 100_000), 2, "limit of 64"},
	})
}

func TestSNDlib(t *testing.T) {
	const nodes = "?SNDlib native format; type: network; version: 1.0\nNODES (\n a ( 283.0 248.0 )\n b (451 201)\n)\n"
	checkReadings(t, "sndlib", []reading{
		{"pixels, and no unit", nodes + "LINKS (\n L (a b) 11000.00 0 67.8 0 ( 1 2 )\n)\nDEMANDS ()", "a~b 11Gbps", "not degrees"},
		{"bits", nodes + "META (\n unit = BITSPERSEC\n)\nLINKS (\n L ( a b ) 5000 0 0 0 ( )\n M ( b a ) 0 0 0 0 ( )\n)", "a~b 5kbps", "merged"},
	})
	checkReadings(t, "sndlib-xml", []reading{
		{"pixels", strings.Replace(sampleText(t, "testdata/sndlib.xml"), "geographical", "pixel", 1), "West~East 622Mbps; East~Far", "demands"},
	})
	checkRefusals(t, []refusal{
		{nodes + "LINKS (\n L ( a c ) 0 0 0 0 ( )\n)", 7, `"c", which the file does not declare`},
		{nodes + "LINKS (\n L ( a\n)", 7, "not an SNDlib link"},
		{nodes + "LINKS (\n L ( a b ) 0 0 0 0 ( )", 0, "no closing )"},
		{nodes + "LINKS (\n)", 0, "matrix of demands"},
		{"?SNDlib native format; type: model; version: 1.0\n", 1, "model or solution"},
	})
}
