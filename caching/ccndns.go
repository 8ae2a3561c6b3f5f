package caching

func init() {
	RegisterPlacement(Info{
		Name:         "ccndns",
		Summary:      "as ccndn, and Interests skip every store but the one that should hold their segment",
		Source:       "Rezazad's thesis on CCndnS, 2014, section 3.2",
		WithoutFiles: "edge",
		Params:       ccndnParams,
		Tags:         []string{"chunks", "target", "kept"},
	}, func(_ *Router, args Args) Placement { return newCCndnS(args) })
}

type ccndns struct {
	ccndn
	target Tag // the caching router to search, from 1 at the client; 0 is all of them
	kept   Tag // the Rank of the router that kept the Data
}

// The Notes of a download.
const (
	knownSegment = iota
	knownTarget
)

func newCCndnS(args Args) *ccndns {
	return &ccndns{ccndn: *newCCndn(args), target: args.Tag("target"), kept: args.Tag("kept")}
}

func (c *ccndns) Search(interest *Packet) bool {
	target := c.target.Int(interest)
	return target == 0 || target == int(interest.Below)+1
}

func (c *ccndns) Keep(data *Packet) bool {
	keep := c.ccndn.Keep(data)
	if keep {
		c.kept.SetInt(data, int(data.Rank))
	}
	return keep
}

// Ask lets Interests search every store until Data of their own segment has come (rules S1 and S4).
func (c *ccndns) Ask(download *Download, interest *Packet) {
	c.ccndn.Ask(download, interest)
	chunk, size := interest.Name.Chunk(), c.rule.Size(download.Chunks)
	if chunk%size != 0 && chunk/size == download.Notes[knownSegment] {
		c.target.SetInt(interest, download.Notes[knownTarget])
	}
}

// Learn aims at the router that served the Data (S2), or else at the one that kept it (S3). Counting
// back from the client is also right on a branch that a PIT merged into another client's path.
func (c *ccndns) Learn(download *Download, data *Packet) {
	if segment := data.Name.Chunk() / c.rule.Size(download.Chunks); segment >= download.Notes[knownSegment] {
		download.Notes[knownSegment], download.Notes[knownTarget] = segment, int(data.Rank)-c.kept.Int(data)+1
	}
}
