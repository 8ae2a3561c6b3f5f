package graphfile

import "strings"

// As in ns-3.
var (
	ndnSIMBandwidth = impliedUnit{"bps", "bandwidths with no unit were read as bits per second, as ndnSIM reads them"}
	ndnSIMDelay     = impliedUnit{"s", "delays with no unit were read as seconds, as ndnSIM reads them"}
)

func looksLikeNdnSIM(file sourceFile) bool {
	afterRouter := false
	for line := range file.dataLines() {
		line, _, _ = strings.Cut(line, "#")
		if line = strings.TrimSpace(line); line == "router" || line == "link" || afterRouter && strings.EqualFold(line, "link") {
			return true
		}
		afterRouter = afterRouter || strings.EqualFold(line, "router")
	}
	return false
}

// readNdnSIM reads the files of ndnSIM's AnnotatedTopologyReader.
func readNdnSIM(r *fileReader) {
	section, previous := "", blankLink()
	for line := range r.lines() {
		firstQuantity := 2
		if section != "link" {
			firstQuantity = 5
		}
		columns := words(line, firstQuantity)
		heading := ""
		if len(columns) == 1 {
			heading, _, _ = strings.Cut(strings.ToLower(columns[0]), "#")
		}
		switch {
		case len(columns) == 0:
		case heading == "link" && section == "":
			r.fail("put a line that says router, and then the routers, before it", "the link section has no router section before it")
		case heading == "link", heading == "router" && section != "router":
			section = heading
		case section == "":
			r.note("text before the router section was ignored", "")
		case section == "router":
			readNdnSIMRouter(r, columns)
		default:
			readNdnSIMLink(r, columns, &previous)
		}
	}
}

// readNdnSIMRouter reads: name comment y x partition.
func readNdnSIMRouter(r *fileReader, columns []string) {
	if len(columns) >= 3 {
		if number, unit := splitQuantity(columns[2]); number != "" && unit != "" && isRateUnit(unit) {
			r.fail("put a line that says link before the links", "this is a link, but it stands in the router section")
		}
	}
	router := r.declare(columns[0])
	if len(columns) < 4 {
		return
	}
	y, hasY := plainNumber(columns[2])
	x, hasX := plainNumber(columns[3])
	switch {
	case !hasX || !hasY:
		r.note("positions that are not numbers were ignored", columns[0])
	case x != 0 || y != 0:
		router.place(x, y)
	}
	if len(columns) > 4 {
		r.note("router columns after the position (MPI partitions) were ignored", "")
	}
}

// readNdnSIMLink reads: from to bandwidth metric delay queue loss.
func readNdnSIMLink(r *fileReader, columns []string, previous *Link) {
	if len(columns) < 2 {
		r.fail("write from, to, bandwidth, metric, delay and queue", "the link %.60q has only one end", columns[0])
		return
	}
	// ndnSIM sets up every link with one helper object, which remembers these two.
	link := blankLink()
	link.Delay, link.Queue = previous.Delay, previous.Queue
	for column, text := range columns[2:] {
		switch column {
		case 0:
			link.Bandwidth = r.bandwidth(text, ndnSIMBandwidth)
		case 1:
			link.Metric = r.metric(text)
		case 2:
			link.Delay = r.delay(text, ndnSIMDelay)
		case 3:
			link.Queue = ns3Queue(r, text)
		case 4:
			link.Loss = ns3Loss(r, text)
		default:
			r.note("link columns after the seventh were ignored", text)
		}
	}
	if len(columns) < 5 && link.Delay != Unset {
		r.note("links with no delay repeat the previous link's, as in ndnSIM", "")
	}
	if len(columns) < 6 && link.Queue != Unset {
		r.note("links with no queue repeat the previous link's, as in ndnSIM", "")
	}
	if _, added := r.join(columns[0], columns[1], link); added {
		*previous = link
	}
}

// ns3Object splits "ns3::Class,Name=value,...".
func ns3Object(text string) (class string, attributes map[string]string) {
	class, list, _ := strings.Cut(text, ",")
	attributes = map[string]string{}
	for pair := range strings.SplitSeq(list, ",") {
		name, value, _ := strings.Cut(pair, "=")
		attributes[name] = strings.Trim(value, `"`)
	}
	return class, attributes
}

func ns3Queue(r *fileReader, text string) int {
	if !strings.Contains(text, "::") {
		return r.packets("queue", text)
	}
	class, attributes := ns3Object(text)
	if !strings.Contains(class, "DropTail") {
		r.note("other kinds of queue became drop-tail queues", class)
	}
	for _, name := range [...]string{"MaxPackets", "MaxSize", "QueueLimit"} {
		_, unit := splitQuantity(attributes[name])
		if attributes[name] != "" && (unit == "" || isPacketUnit(unit)) && !strings.Contains(attributes["Mode"], "BYTES") {
			return r.packets("queue", attributes[name])
		}
	}
	r.note("queues that give no length in packets take the scenario's", text)
	return Unset
}

func ns3Loss(r *fileReader, text string) float64 {
	if !strings.Contains(text, "::") {
		return r.loss(text, impliedUnit{note: "a plain number in the loss column was read as a probability per packet"})
	}
	class, attributes := ns3Object(text)
	perPacket := attributes["ErrorUnit"] == "ERROR_UNIT_PACKET" || attributes["ErrorUnit"] == "EU_PKT"
	switch {
	case strings.EqualFold(attributes["IsEnabled"], "false"), attributes["IsEnabled"] == "0":
		return 0
	case class == "ns3::RateErrorModel" && perPacket && attributes["ErrorRate"] != "":
		return r.loss(attributes["ErrorRate"], impliedUnit{})
	}
	r.note("loss models were ignored, since only ns3::RateErrorModel with ErrorUnit=ERROR_UNIT_PACKET and an ErrorRate is modelled", text)
	return Unset
}
