package graphfile

import "testing"

func TestGML(t *testing.T) {
	const ab = "graph [ node [ id 0 label \"a\" ] node [ id 1 label \"b\" ]\n"
	// One degree of the equator is 111.19 km.
	const placed = "graph [ node [ id 0 lon 10 lat 0 ] node [ id 1 lon 11 lat 0 ] node [ id 2 lon 11 lat 0 ] node [ id 3 ]\n"
	checkReadings(t, "gml", []reading{
		{"coordinates", placed + "edge [ source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target 3 ] edge [ source 0 target 2 delay \"9ms\" ] ]",
			"0~1 556µs; 1~2 0s; 2~3; 0~2 9ms", "has no coordinates"},
		{"planar coordinates and lengths", "graph [ node [ id 0 lon 500 lat 700 ] node [ id 1 lon 1 lat 1 ] edge [ source 0 target 1 dist 400 ] ]", "0~1 2ms", "not degrees"},
		{"parallel circuits", ab + `edge [ source 0 target 1 LinkSpeedRaw 1.0E9 ] edge [ source 1 target 0 LinkSpeed "2.5" LinkSpeedUnits "G" ] ]`, "a~b 3500Mbps", "added up"},
		{"directed", ab + "directed 1 edge [ source 0 target 1 LinkSpeedRaw 1e9 ] edge [ source 1 target 0 LinkSpeedRaw 1e9 ] ]", "a~b 1Gbps", "both ways"},
		{"range of speeds", ab + `edge [ source 0 target 1 LinkSpeed "1-10" LinkSpeedUnits "G" ] ]`, "a~b", `"1-10"`},
		{"units declared last", ab + `edge [ source 0 target 1 capacity 3 delay 4 weight 2 ] capacity_unit "Gbps" delay_unit "us" ]`, "a~b 3Gbps 4µs m2", ""},
		{"bare bits per second", ab + "node [ id 2 ] edge [ source 0 target 1 bandwidth 64000 ] edge [ source 1 target 2 bandwidth 10000000 ] ]",
			"a~b 64kbps; b~2 10Mbps", "bits per second"},
		{"edges first, brackets on their own lines", "Creator \"x [\"\n# c\ngraph\n[\nedge\n[\nsource \"p\" target q\n]\nnode[id p]node[id q cache 4]]", "p~q; q holds 4", ""},
		{"repeated labels", `graph [ node [ id 0 label "x" ] node [ id 1 label "x" ] node [ id 2 label "x#1" ] ]`, "x; x#1#1; x#1", "repeat an earlier name"},
		{"entities and markup", `graph [ node [ id 0 label "Z&#252;rich &amp; AT&T &copy" ] node [ id 1 label "<script>" ] ]`, "Zürich & AT&T &copy; <script>", ""},
		{"control characters", "graph [ node [ id 0 label \"a\n b&#27;[2J\u202e\" ] ]", `a b\u001b[2J\u202e`, "control characters"},
		{"groups", ab + `node [ id 9 label "box" isGroup 1 LabelGraphics [ text "t" x [ ] ] ] edge [ source 0 target 1 ] ]`, "a~b", "groups"},
		{"braces are not Graphviz", `graph [ node [ id 0 label "{a}" ] ]`, "{a}", ""},
		{"infinite bandwidth", ab + "edge [ source 0 target 1 bandwidth +INF delay NAN ] ]", "a~b unlimited", ""},
		{"ids are integers", `graph [ node [ id +1 ] node [ id 02 ] node [ id "+1" ] edge [ source 1 target +2 ] ]`, "1~02; +1", ""},
		{"two graphs", ab + "] graph [ node [ id 5 ] ]", "a; b", "after the first"},
	})
	checkRefusals(t, []refusal{
		{ab + "edge [ source 0\ntarget 2 ] ]", 2, `"2", which the file does not declare`},
		{ab + "edge [ source 0 ] ]", 2, "lacks one of its ends"},
		{ab + "node [ id 1 ] ]", 2, "two nodes have the id"},
		{ab + "node [ ] ]", 2, "no name"},
		{ab + "edge [ source 0 target 1 ]", 2, "no closing ]"},
		{ab + "] edge [ source 0 target 1 ]", 2, "outside the graph"},
		{ab + "node [ id 2 node [ id 3 ] ] ]", 2, "inside another"},
		{ab + "node [ id 2 label \"x ] ]", 2, "never ends"},
		{ab + "node [ id ] ]", 2, "has no value"},
		{ab + "edge [ source 0 target 1 delay \"slow\" ] ]", 2, `the delay is "slow"`},
	})
}

const yEdGraphML = `<?xml version="1.1" encoding="UTF-8" standalone="no"?>
<graphml xmlns:y="http://www.yworks.com/xml/graphml"><key for="node" id="d6" yfiles.type="nodegraphics"/><graph>
<node id="n0" yfiles.foldertype="group"><graph>
  <node id="n0::n0"><data key="d6"><y:ShapeNode><y:Geometry x="5" y="20"/><y:NodeLabel>Core
A<y:LabelModel><y:Smart distance="4"/></y:LabelModel></y:NodeLabel></y:ShapeNode></data></node>
</graph></node>
<node id="n1"><port name="p"/><data key="d6"><y:ShapeNode><y:NodeLabel hasText="false"/></y:ShapeNode></data></node>
<edge source="n0::n0" target="n1" targetport="p"/></graph></graphml>`

func TestGraphML(t *testing.T) {
	const ab = "<graphml><graph><node id=\"a\"/><node id=\"b\"/>\n"
	const end = "</graph></graphml>"
	checkReadings(t, "graphml", []reading{
		{"yEd", yEdGraphML, "Core A~n1", "groups"},
		{"undeclared keys", ab + `<edge source="a" target="b"><data key="latency"><![CDATA[ 2,5 ms ]]></data><data key="colour">red</data></edge>` + end, "a~b 2.5ms", `"colour"`},
		{"infinite bandwidth", ab + `<edge source="a" target="b"><data key="bandwidth">INF</data></edge>` + end, "a~b unlimited", ""},
		{"units declared last", ab + `<edge source="a" target="b"><data key="capacity">5</data></edge><data key="capacity_unit">kbps</data>` + end, "a~b 5kbps", ""},
		{"prefixes and a doctype", `<!DOCTYPE graphml SYSTEM "graphml.dtd"><g:graphml xmlns:g="x"><g:graph><g:node id="&lt;b&gt;"/></g:graph></g:graphml>`, "<b>", "no links"},
		{"declared code page", "<?xml version='1.0' encoding='ISO-8859-2'?><graphml><graph><node id='\xa3\xf3d\xbc'/>" + end, "Łódź", ""},
	})
	checkRefusals(t, []refusal{
		{ab + `<edge source="a" target="c"/>` + end, 2, `"c", which the file does not declare`},
		{ab + `<edge source="a" target="b"/>`, 2, "unexpected EOF"},
		{ab + `<node id="AT&T"/>` + end, 2, "&amp;"},
		{ab + `<hyperedge/>` + end, 2, "hyperedge"},
		{`<!DOCTYPE x [<!ENTITY e "text">]>` + ab + `<node id="&e;"/>` + end, 2, "invalid character entity"},
	})
}

func TestPositionsHaveYUpwards(t *testing.T) {
	for text, want := range map[string][2]float64{
		"router\na NA 3 7": {7, 3},
		yEdGraphML:         {5, -20},
		`Creator "yFiles" graph [ node [ id 0 graphics [ x 1 y 2 ] ] ]`:         {1, -2},
		`graph [ node [ id 0 graphics [ x 1 y 2 ] Latitude 50 Longitude -4 ] ]`: {-4, 50},
	} {
		g, err := readText("f", text)
		if err != nil || !g.Routers[0].Placed || [2]float64{g.Routers[0].X, g.Routers[0].Y} != want {
			t.Errorf("%s: got %v, %v, want %v", text, g, err, want)
		}
	}
}
