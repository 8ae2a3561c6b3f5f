package graphfile

import "testing"

func TestCSV(t *testing.T) {
	const want = "a~b 10Mbps 1.5ms; b~c 2500kbps 500µs"
	checkReadings(t, "csv", []reading{
		{"units in cells", "source,target,bandwidth,delay\na,b,10 Mbps,1.5ms\nb,c,2.5mbps,500us", want, ""},
		{"units in the header", "From,To,Bandwidth [Mbit/s],Link delay (ms)\na,b,10,1.5\nb,c,2.5,0.5", want, ""},
		{"units in names", "SRC_NODE,DST_NODE,BW_KBPS,latencyUs\na,b,10000,1500\nb,c,2500,500", want, ""},
		{"no units", "src,dst,bw,delay\na,b,10,1.5\nb,c,2.5,0.5", want, "read as Mbps"},
		{"semicolons and decimal commas", "sep=;\nvon;nach;bw in Mbps;delay_ms;;\na;b;10;1,500;;\n;;;\nb;c;2,5;0,5;;", want, ""},
		{"quoted decimal commas", "source,target,bw,delay_ms\n\"a\", \"b\",\"10,000,000 bps\",\"1,5\"\nb,c,2 500 kbps,\"0,5\"", want, ""},
		{"title", "Links from A to B, 2024\n\nsource\ttarget\tbw\tdelay\na\tb\t10Mbps\t1.5ms\nb\tc\t2.5Mbps\t.5ms", want, "Links from A"},
		{"other columns in any order", ",delay,note,target,source,bw\n0,1.5ms,\"two\nlines\",b,a,10Mbps\n1,500us,,c,b,2.5Mbps", want, `"note"`},
		{"header as a comment", "# from to bw delay\na  b 10Mbps 1.5ms\nb c  2.5Mbps 500us", want, ""},
		{"comment above the header", "# source,target\nsource,target,bw,delay\na,b,10Mbps,1.5ms\n# x\nb,c,2.5Mbps,500us", want, ""},
		{"other names for the ends", "id,u,v,bw,delay\n1,a,b,10Mbps,1.5ms\n2,b,c,2.5Mbps,500us", want, `"u, v"`},
		{"no header", "My network\na,b,10Mbps,1.5ms\nb,c,500us,2.5Mbps", want, "no header"},
		{"weights", "1 2 4\n2 3 0.5", "1~2 m4; 2~3 m0.5", "routing metric"},
		{"# heads a column", "# from to\n1 a b\n2 b c", "a~b; b~c", ""},
		{"# heads none", "#\tfrom\tto\na\tb\nb\tc", "a~b; b~c", ""},
		{"SNAP", "# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n0\t1\n1\t2", "0~1; 1~2", ""},
		{"a title of two words", "My network\na b 1\nb c 2", "a~b m1; b~c m2", "above the table"},
		{"plain", "a b\nb c", "a~b; b~c", "no header"},
		{"decimal commas between spaces", "a b 1,5\nb c 2,5", "a~b m1.5; b~c m2.5", ""},
		{"any two words above numbers", "asn1,asn2\n1,2\n2,3", "1~2; 2~3", `"asn1, asn2"`},
		{"perhaps a header", "here,there\na,b\nb,c", "here~there; a~b; b~c", "if that row is a header"},
		{"islands", "0 1\n1 2\n3 4\n4 5\n6 7", "0~1; 1~2; 3~4; 4~5; 6~7", ""},
		{"numbered header", "node1,node2\na,b", "a~b", ""},
		{"routers named like a header", "node1,node2\nnode2,node3", "node1~node2; node2~node3", ""},
		{"routers named src and dst", "src,r\nr,dst\nsrc,dst", "src~r; r~dst; src~dst", ""},
		{"a header, and a router named source", "source,target\nsource,r\nr,s", "source~r; r~s", ""},
		{"loss, queue, blanks", "from,to,loss %,queue,cost,bw\na,b,2,10,N/A,unlimited\nb,c,,,3", "a~b unlimited q10 loss0.02; b~c m3", ""},
		{"joined files", "from,to\na,b\nfrom,to\nb,c", "a~b; b~c", "repeats of the header"},
		{"names stay text", "from,to\n<script>,=1+1\n../x,\"#1\"\n\"#1\",東京\n", "<script>~=1+1; ../x~#1; #1~東京", ""},
		{"no-break spaces", "from,to\na,Old Town\nOld\u00a0Town,b", "a~Old Town; Old Town~b", ""},
		{"near names", "from,to\na,Rome\nrome,b", "a~Rome; rome~b", "Rome / rome"},
		{"full width", "from,to,delay（us）\na,b,１．５", "a~b 1.5µs", ""},
		{"points among semicolons", "from;to;delay_ms\na;b;1.250", "a~b 1.25ms", "decimal point"},
		{"a tab in a name", "a,b\nb,c\td\nb,e", "a~b; b~c d; b~e", ""},
		{"markup first", "<script>,b\n", "<script>~b", ""},
	})
	checkRefusals(t, []refusal{
		{"from,to,delay\na,b,1,5", 2, "decimal comma"},
		{"from;to;delay\na;b;1,500", 2, "decimals or thousands"},
		{"from;to;delay\na;b;1,5\nb;c;1.500", 3, "decimals or thousands"},
		{"from,to,loss\na,b,5", 2, "percentage"},
		{"from,to,delay (fortnights)\na,b,5", 2, "fortnights"},
		{"title\nfrom,to\na,b\nTotal", 4, "lacks one end"},
		{"from,to\na,b\n\"c,d\ne,f", 3, "quotes"},
		{"a,b,10,5", 1, "add a header"},
		{"a,b,fibre\nb,c,5ms\nc,d,5ms", 1, "add a header"},
		{"a,b,1ms\nb,c,fast\nc,d,1ms", 2, "add a header"},
	})
}
