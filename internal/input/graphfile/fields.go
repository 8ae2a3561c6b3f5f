package graphfile

import (
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ndnemu/ndnemu/internal/input/table"
)

// field is what a named attribute or column stands for.
type field uint8

const (
	unknownField field = iota
	bookkeepingField

	delayField
	bandwidthField
	queueField
	lossField
	metricField
	lengthField
	zooSpeedRawField
	zooSpeedField
	zooSpeedUnitField

	labelField
	nameField
	latitudeField
	longitudeField
	xField
	yField
	cacheField

	fieldCount
)

// meaning is a field and the unit that its name gives, if any.
type meaning struct {
	field field
	unit  string
}

var (
	linkFields = fieldsByName(map[field]string{
		delayField:        "delay latency propagationdelay propdelay onewaydelay",
		bandwidthField:    "bandwidth bw capacity speed datarate bitrate rate",
		queueField:        "queue queuesize queuelength maxqueuesize maxpackets buffer buffersize",
		lossField:         "loss lossrate packetloss packetlossrate lossprobability",
		metricField:       "metric weight cost ospf igpmetric",
		lengthField:       "length distance dist",
		zooSpeedRawField:  "linkspeedraw",
		zooSpeedUnitField: "linkspeedunits",
		bookkeepingField:  "id key",
	})
	routerFields = fieldsByName(map[field]string{
		labelField:       "label",
		nameField:        "name",
		latitudeField:    "latitude lat",
		longitudeField:   "longitude lon long lng",
		xField:           "x",
		yField:           "y",
		cacheField:       "cache cachesize cachecapacity cssize",
		bookkeepingField: "id",
	})
	quantityNames = map[field]string{
		delayField: "delay", bandwidthField: "bandwidth", queueField: "queue", lossField: "loss", metricField: "metric", lengthField: "length",
	}
	kilometresPer = map[string]float64{"km": 1, "m": 1e-3, "mi": 1.609344, "miles": 1.609344}
)

func fieldsByName(names map[field]string) map[string]field {
	fields := map[string]field{}
	for f, list := range names {
		for name := range strings.FieldsSeq(list) {
			fields[name] = f
		}
	}
	return fields
}

// linkMeaning reads names such as delay, "Delay (ms)", link_bw_mbps or "loss in %".
func linkMeaning(name string) meaning {
	if name == "LinkSpeed" {
		return meaning{field: zooSpeedField}
	}
	name = norm.NFKC.String(name) // full-width brackets
	for end := min(len(name), 40); end > 0; end-- {
		stem := table.Heading(name[:end])
		f := linkFields[stem]
		if f == unknownField {
			f = linkFields[strings.TrimPrefix(stem, "link")]
		}
		if f == unknownField {
			continue
		}
		const around = " _-.,/()[]\t\n\u00a0"
		unit := strings.Trim(name[end:], around)
		if rest, found := strings.CutPrefix(unit, "in"); found {
			unit = strings.Trim(rest, around)
		}
		// What stands in brackets is meant as a unit, and a wrong one must be refused, not ignored.
		bracketed := (f == delayField || f == bandwidthField) && strings.IndexAny(name[end:], "([") == 0
		if unit, suits := unitOf(f, unit); suits || bracketed {
			return meaning{f, unit}
		}
	}
	return meaning{}
}

func unitOf(f field, unit string) (string, bool) {
	switch lower := strings.ToLower(unit); {
	case unit == "":
		return "", true
	case f == delayField:
		return unit, isTimeUnit(unit)
	case f == bandwidthField && strings.HasSuffix(unit, "BPS"): // a heading in capitals
		return lower, isRateUnit(lower)
	case f == bandwidthField:
		return unit, isRateUnit(unit)
	case f == queueField:
		return "", isPacketUnit(unit)
	case f == lossField:
		return "%", lower == "%" || lower == "pct" || lower == "percent"
	case f == lengthField:
		return lower, kilometresPer[lower] > 0
	}
	return "", false
}

// isBlank reports whether a value is one of the ways in which tools write "none".
func isBlank(text string) bool {
	if len(text) > 4 {
		return false
	}
	switch strings.ToLower(text) {
	case "", "-", "–", "—", "?", "na", "n/a", "#n/a", "nan", "none", "null":
		return true
	}
	return false
}
