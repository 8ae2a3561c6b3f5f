package caching

var ccndnParams = []Param{
	{Name: "segments", Default: "3", Min: 1, Max: MaxChunks, Integer: true, Doc: "S, the segments of every file"},
	{Name: "spread", Default: Auto, Min: 2, Integer: true,
		Doc: "H: the first H - 1 caching routers from the client share a file; auto is all on the path"},
}

func init() {
	RegisterPlacement(Info{
		Name:         "ccndn",
		Summary:      "cut each file into segments and keep each at one router, the first nearest the client",
		Source:       "Rezazad's thesis on CCndnS, 2014, section 3.1",
		WithoutFiles: "edge",
		Params:       ccndnParams,
		Tags:         []string{"chunks"},
	}, func(_ *Router, args Args) Placement { return newCCndn(args) })
}

type ccndn struct {
	rule   SegmentRule
	chunks Tag // the file's length; 0 for content of one packet
}

func newCCndn(args Args) *ccndn {
	c := &ccndn{rule: SegmentRule{Segments: args.Int("segments")}, chunks: args.Tag("chunks")}
	if !args.IsAuto("spread") {
		c.rule.Spread = args.Int("spread")
	}
	return c
}

func (c *ccndn) Keep(data *Packet) bool {
	return !data.FromCache && int(data.Below-data.Rank)+1 == c.rule.Home(data.Name.Chunk(), c.chunks.Int(data), int(data.Below))
}

func (c *ccndn) Ask(download *Download, interest *Packet) { c.chunks.SetInt(interest, download.Chunks) }

func (*ccndn) Learn(*Download, *Packet) {}
