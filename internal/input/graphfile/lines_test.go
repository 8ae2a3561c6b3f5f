package graphfile

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestNdnSIM(t *testing.T) {
	const abc = "router\na\nb\nc\nlink\n"
	checkReadings(t, "ndnsim", []reading{
		{"repeats", abc + "a b 1Mbps 2 5ms 7\nb c 2Mbps", "a~b 1Mbps 5ms q7 m2; b~c 2Mbps 5ms q7", "no delay repeat"},
		{"a reverse record is not the previous link", abc + "a b 1Mbps 1 5ms\nb a 1Mbps 1 9ms\nb c", "a~b 1Mbps 5ms m1; b~c 5ms", "first numbers hold"},
		{"spaced units", abc + "a b 10 Mbps 1 1.5 ms 20\nb c 10mbps 1 500us 9p", "a~b 10Mbps 1.5ms q20 m1; b~c 10Mbps 500µs q9 m1", ""},
		{"bytes", abc + "a b 1MBps\nb c 2kb/s", "a~b 8Mbps; b~c 2kbps", ""},
		{"no units", abc + "a b 5000 1 0.002", "a~b 5kbps 2ms m1; c", "read as seconds"},
		{"comments and headings", "title\nRouter # all\na NA 1 2 # one\nb#2\n  LINK\t\t\na b#2 1Mbps#slow\n// end", "a~b#2 1Mbps", "text before"},
		{"queue objects", abc + "a b 1Mbps 1 1ms ns3::DropTailQueue<Packet>,MaxSize=30p\nb c 1Mbps 1 1ms ns3::DropTailQueue,MaxSize=3000B",
			"a~b 1Mbps 1ms q30 m1; b~c 1Mbps 1ms m1", "no length in packets"},
		{"loss is not repeated", abc + "a b 1Mbps 1 1ms 5 ns3::RateErrorModel,ErrorUnit=ERROR_UNIT_PACKET,ErrorRate=0.25\nb c",
			"a~b 1Mbps 1ms q5 loss0.25 m1; b~c 1ms q5", ""},
		{"loss per byte", abc + "a b 1Mbps 1 1ms 5 ns3::RateErrorModel,ErrorRate=0.25", "a~b 1Mbps 1ms q5 m1; c", "loss models were ignored"},
		{"plain loss", abc + "a b 1Mbps 1 1ms 5 0.1 x", "a~b 1Mbps 1ms q5 loss0.1 m1; c", "after the seventh"},
		{"a router twice", "router\na\na\nlink\na a", "a", "declared again"},
	})
	checkRefusals(t, []refusal{
		{abc + "a b\nb d", 7, `"d", which the file does not declare`},
		{abc + "a", 6, "only one end"},
		{abc + "a b 10Mpbs", 6, "not a unit of bandwidth"},
		{abc + "a b 1Mbps 10ms 20", 6, `the metric is "10ms"`},
		{abc + "a b 1Mbps 1 10m", 6, "ns, us, ms, s or min"},
		{abc + "a b 1Mbps 1 -1ms", 6, "negative"},
		{"router\na\nb\na b 1Mbps 1 1ms", 4, "stands in the router section"},
		{"a\nb\nlink\na b", 3, "no router section"},
	})
}

func TestMiniNDN(t *testing.T) {
	const ab = "[nodes]\na: _\nb:\n[links]\n"
	checkReadings(t, "minindn", []reading{
		{"every number", ab + "a:b delay=1,5ms bw=0.5 loss=2 max_queue_size=9 jitter=1", "a~b 500kbps 1.5ms q9 loss0.02", `"jitter"`},
		{"commas shown to be decimal", ab + "a:b delay=1,125ms bw='2,5'", "a~b 2500kbps 1.125ms", ""},
		{"spaces", ab + "a : b  delay = 10 ms\tbw=10 Mbps ; fast", "a~b 10Mbps 10ms", ""},
		{"no unit", ab + "a:b delay=20", "a~b 20µs", "microseconds"},
		{"zero", ab + "a:b delay=0 bw=0", "a~b 0s", "bandwidth of 0"},
		{"both ways", ab + "a:b delay=1ms\nb:a delay=1ms bw=3", "a~b 3Mbps 1ms", "merged"},
		{"any order and case", "[links]\nA:s1\n[switches]\ns1: _\n[Nodes] # hosts\na: cache=7", "a~s1; s1 holds 0; a holds 7", "without regard to case"},
		{"other sections", ab + "a:b\n[faces]\na:c cost=1", "a~b", `"faces"`},
		{"programs", "[nodes]\na: run=/bin/false angle=1,2", "a", "no program"},
	})
	checkRefusals(t, []refusal{
		{ab + "a:c", 5, `"c", which the file does not declare`},
		{ab + "a b delay=1ms", 5, "is not a link"},
		{ab + "a:b loss=101", 5, "up to 100%"},
		{ab + "a:b delay=1,500ms", 5, "decimals or thousands"},
		{ab + "a:b delay=", 5, "write a number"},
		{"[nodes]\na: cache=1.5", 2, "whole number"},
		{"[nodes]\na:\nb:\na:b delay=1ms", 4, "[links] heading"},
		{"[stations]\nsta1: range=5", 2, "wireless links are not modelled"},
	})
}

func TestRocketfuel(t *testing.T) {
	checkReadings(t, "rocketfuel-cch", []reading{
		{"one way, loop and outside", "# map\n-3 =x r1\n1 @A (3) -> <1> <2> {-3} =a r0\n2 @B (0) -> =b r0", "1~2", "outside the ISP"},
	})
	checkReadings(t, intraFormat, []reading{
		{"whole numbers", "a1 b2 4\nb2 a1 4", "a1~b2 4ms", "put 'weights' in the file's name"},
		{"fractions", "a1\tb2\t4.5\nb2\ta1\t3", "a1~b2 m4.5", "first numbers hold"},
	})
	checkRefusals(t, []refusal{
		{"1 @A (1) -> <2> =a r0", 1, `"2", which the file does not declare`},
		{"1 @A (1) -> <1> =a r0\n2 @B (1) -> <1", 2, "not a neighbour"},
		{"1 @A (1) -> =a r0\n2 @B", 2, "not a Rocketfuel router"},
		{"A,+B1 C,+D2 3\nA,+B1 C,+D2", 2, "2 columns"},
	})
	if g, err := readText("1.weights.intra", "a b 4"); err != nil || spelled(g) != "a~b m4" {
		t.Errorf("whole weights, known by the file's name: %v, %v", g, err)
	}
}

func TestTitledCSVIsNotRocketfuel(t *testing.T) {
	if g, err := readText("latencies.csv", "Latency map 2024\nfrom,to,delay\na,b,4ms"); err != nil || spelled(g) != "a~b 4ms" {
		t.Errorf("got %v, %v", g, err)
	}
}

func TestRocketfuelPair(t *testing.T) {
	const latencies, weights = "testdata/latencies.intra", "testdata/weights.intra"
	write := func(name, text string) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	plainLatencies, plainWeights := write("x", sampleText(t, latencies)), write("y", sampleText(t, weights))
	for _, paths := range [][]string{{latencies, weights}, {weights, latencies}, {plainWeights, plainLatencies}, {plainWeights, latencies}} {
		g, err := Read(Auto, paths...)
		if err != nil || spelled(g) != "Lyon,+France1~Paris,+France2 3ms m2.5; Paris,+France2~Le+Havre,+France3 2ms m7" {
			t.Errorf("%v: %v, %v", paths, g, err)
		}
	}
	for message, paths := range map[string][]string{
		"0 topology files":               nil,
		"3 topology files":               {latencies, weights, weights},
		"same kind of numbers":           {weights, weights},
		"not a Rocketfuel .intra":        {latencies, samples + "/metro.csv"},
		"weights.intra:1: the link from": {latencies, write("weights.intra", "a b 1")},
	} {
		if _, err := Read(Auto, paths...); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%v: got %v, want %q", paths, err, message)
		}
	}
}

func TestBRITE(t *testing.T) {
	const nodes = "Nodes: (2)\n0 1.00 2.00 1 1 0 AS_NODE \n1 3.00 4.00 1 1 1 AS_NODE \n\n"
	checkReadings(t, "brite", []reading{
		{"from the C++ generator", "Topology: ( 2 Nodes, 1 Edges )\nModel ( 5 ): 1\nAS Level: Model ( 3 ): 2\x00Router Level: Model ( 1 ): 9\x00\x00\n\n" +
			nodes + "Edges: (1):\n0 0 1 299.792458 -1 10.00 0 1 E_AS D\n", "0~1 10Mbps 1ms", "delay of -1"},
		{"exponents", nodes + "Edges: ( 1 )\n0 0 1 1 2.5E-4 1.0E-3 0 1 E_AS U", "0~1 1kbps 250ns", "no units"},
	})
	checkRefusals(t, []refusal{
		{nodes + "Edges: ( 2 )\n0 0 1 1 1 1", 5, "promises 2 edges, but 1 follow"},
		{nodes + "Edges: ( 1 )\n0 0 7 1 1 1", 6, `"7", which the file does not declare`},
		{nodes + "Edges: ( 1 )\n0 0 1", 6, "only 3 columns"},
		{nodes, 0, "no Edges section"},
	})
}
