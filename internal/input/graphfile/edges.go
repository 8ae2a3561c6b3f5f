package graphfile

import (
	"strings"
)

// impliedUnits says how to read numbers that have no unit, neither of their own nor in their name.
func (r *recordReader) impliedUnits() (implied [fieldCount]impliedUnit) {
	implied[delayField] = impliedUnit{"ms", "delays with no unit were read as ms; name them as in delay_us for another unit"}
	implied[bandwidthField] = impliedUnit{"Mbps", "bandwidths with no unit were read as Mbps; name them as in bandwidth_kbps for another unit"}
	implied[lossField] = impliedUnit{"", "losses with no unit were read as probabilities; name them loss_percent for percentages"}
	implied[lengthField] = impliedUnit{"km", "lengths with no unit were read as km"}
	for i := range r.edges {
		if v, given := r.edges[i].get(bandwidthField); given && v.unit == "" {
			if number, _ := plainNumber(v.text); number >= 1e6 {
				implied[bandwidthField] = impliedUnit{"bps", "bandwidths with no unit were read as bits per second, since some reach a million"}
				break
			}
		}
	}
	for f, unit := range r.units {
		if unit != "" {
			implied[f] = impliedUnit{symbol: unit}
		}
	}
	return implied
}

func (r *recordReader) joinEdge(edge *record, implied *[fieldCount]impliedUnit, geographic bool) {
	link := blankLink()
	for _, v := range edge.values {
		unit := implied[v.field]
		if v.unit != "" {
			unit = impliedUnit{symbol: v.unit}
		}
		switch v.field {
		case delayField:
			link.Delay = r.delay(v.text, unit)
		case bandwidthField:
			link.Bandwidth = r.bandwidth(v.text, unit)
		case lossField:
			link.Loss = r.loss(v.text, unit)
		case metricField:
			link.Metric = r.metric(v.text)
		case queueField:
			if unit.symbol != "" && !isPacketUnit(unit.symbol) {
				r.note("queues that are not counted in packets take the scenario's length", unit.symbol)
			} else {
				link.Queue = r.packets("queue", v.text)
			}
		case lengthField:
			// A length of unknown unit is a weaker guide than degrees.
			if _, timed := edge.get(delayField); !timed && (!geographic || unit.note == "") {
				r.delayFromLength(&link, v.text, unit)
			}
		}
	}
	r.joinCircuit(edge, link)
}

// joinCircuit adds up the speeds of the Topology Zoo's parallel edges, which are separate circuits.
func (r *recordReader) joinCircuit(edge *record, link Link) {
	speed := r.zooSpeed(edge)
	if link.Bandwidth != Unset {
		speed = Unset
	}
	switch kept, _ := r.join(edge.from, edge.to, link); {
	case kept == nil || speed == Unset:
	case kept.Bandwidth == Unset || speed == 0:
		kept.Bandwidth = speed
	case kept.Bandwidth > 0 && !r.directed:
		kept.Bandwidth = min(kept.Bandwidth+speed, maxBandwidth)
		r.note("the speeds of parallel links were added up", "")
	}
}

func (r *recordReader) delayFromLength(link *Link, text string, implied impliedUnit) {
	length, unit := r.measured("length", text, implied)
	km := kilometresPer[strings.ToLower(unit)]
	if km == 0 {
		r.fail("use km, m or mi", "the length %.60q has the unit %.20q", text, unit)
	}
	link.Delay = r.nanoseconds(length*km*microsecondsPerKm*1e3, text)
	r.note("delays were worked out from lengths, at 200 km per ms", "")
}

// zooSpeed is the Topology Zoo's bandwidth.
func (r *recordReader) zooSpeed(edge *record) int64 {
	if raw, given := edge.get(zooSpeedRawField); given {
		return r.bandwidth(raw.text, impliedUnit{symbol: "bps"})
	}
	speed, given := edge.get(zooSpeedField)
	if !given {
		return Unset
	}
	number, unit := splitQuantity(speed.text)
	if prefix, given := edge.get(zooSpeedUnitField); given && unit == "" {
		unit = strings.TrimSuffix(prefix.text, "bps") + "bps"
	}
	if _, valid := plainNumber(number); !valid || !isRateUnit(unit) {
		r.note("link speeds that are not one number with a unit were ignored", speed.text)
		return Unset
	}
	return r.bandwidth(number, impliedUnit{symbol: unit})
}
