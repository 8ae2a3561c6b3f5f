package caching

func init() {
	RegisterPlacement(Info{
		Name:    "label",
		Summary: "keep where the content number modulo labels is the router's label",
		Source:  "Fan, Shannigrahi, Papadopoulos and Partridge, Discovering in-network Caching Policies in NDN Networks from a Measurement Perspective",
		Params: []Param{
			{Name: "labels", Default: Auto, Min: 1, Integer: true,
				Doc: "how many labels there are; auto is the diameter plus one, so each router of a line has its own"},
			{Name: "label", Default: Auto, Integer: true,
				Doc: "this router's label, taken modulo labels; auto is the router's index"},
		},
	}, newLabel)
}

type label struct{ labels, own uint64 }

func newLabel(router *Router, args Args) Placement {
	labels, own := 0, router.Index
	if args.IsAuto("labels") {
		labels = router.Network.Diameter() + 1
	} else {
		labels = args.Int("labels")
	}
	if !args.IsAuto("label") {
		own = args.Int("label")
	}
	return &label{uint64(labels), uint64(own % labels)}
}

func (l *label) Keep(data *Packet) bool { return data.Name.Content()%l.labels == l.own }
