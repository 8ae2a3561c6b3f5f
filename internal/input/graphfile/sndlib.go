package graphfile

import (
	"regexp"
	"strings"
)

var (
	sndlibStart   = regexp.MustCompile(`(?m)^\s*(\?SNDlib|NODES\s*\(\s*$)`)
	sndlibSection = regexp.MustCompile(`^([A-Z_]+)\s*\(\s*(\))?$`)
	sndlibUnits   = map[string]string{"BITSPERSEC": "bps", "BITPERSEC": "bps", "KBITPERSEC": "kbps", "MBITPERSEC": "Mbps", "GBITPERSEC": "Gbps"}
	spacedParens  = strings.NewReplacer("(", " ( ", ")", " ) ")
)

func looksLikeSNDlib(file sourceFile) bool { return sndlibStart.MatchString(file.head()) }

// readSNDlib reads a network in SNDlib's native format.
func readSNDlib(file *fileReader) {
	r := newRecordReader(file)
	section, open := "", 0
	for line := range r.lines() {
		line, _, _ = strings.Cut(line, "#")
		line = strings.TrimSpace(line)
		switch {
		case line == "":
		case line[0] == '?':
			if strings.Contains(line, "type:") && !strings.Contains(line, "network") {
				r.fail("name the network's own file", "this is an SNDlib model or solution, not a network")
			}
		case open == 0:
			if heading := sndlibSection.FindStringSubmatch(line); heading == nil {
				r.fail("put it inside a section such as NODES ( ... )", "%.60q stands outside every section", line)
			} else if section = heading[1]; heading[2] == "" {
				open = 1
			}
		case line == ")":
			open--
		case section == "META":
			if name, unit, _ := strings.Cut(line, "="); strings.TrimSpace(name) == "unit" {
				r.setSNDlibUnit(unit)
			}
		case section == "NODES":
			readSNDlibNode(r, line)
		case section == "LINKS":
			readSNDlibLink(r, line)
		default:
			open = max(open+strings.Count(line, "(")-strings.Count(line, ")"), 0)
		}
	}
	if open > 0 {
		r.fail("check that the file is complete", "the section %.60q has no closing )", section)
	}
	r.buildSNDlib()
}

// readSNDlibNode reads: name [( longitude latitude )].
func readSNDlibNode(r *recordReader, line string) {
	columns := strings.Fields(spacedParens.Replace(line))
	node := record{line: r.line, id: columns[0]}
	switch {
	case len(columns) == 5 && columns[1] == "(" && columns[4] == ")":
		r.setOnNode(&node, "longitude", strings.TrimSuffix(columns[2], ","))
		r.setOnNode(&node, "latitude", columns[3])
	case len(columns) != 1 && (len(columns) != 3 || columns[1]+columns[2] != "()"):
		r.fail("write it as in: Berlin ( 13.4 52.5 )", "%.60q is not an SNDlib node", line)
	}
	r.addNode(node)
}

// readSNDlibLink reads: name ( source target ) installed-capacity, and then prices.
func readSNDlibLink(r *recordReader, line string) {
	columns := strings.Fields(spacedParens.Replace(line))
	if len(columns) < 5 || columns[1] != "(" || columns[4] != ")" {
		r.fail("write it as in: L1 ( Berlin Bonn ) 0 0 0 0 ( )", "%.60q is not an SNDlib link", line)
		return
	}
	edge := record{line: r.line, from: columns[2], to: columns[3]}
	if len(columns) > 5 && columns[5] != "(" {
		r.setInstalledCapacity(&edge, columns[5])
	}
	r.addEdge(edge)
}

func (r *recordReader) setSNDlibUnit(unit string) {
	r.units[bandwidthField] = sndlibUnits[strings.ToUpper(strings.TrimSpace(unit))]
}

// setInstalledCapacity leaves out 0, which marks a link that is yet to be built.
func (r *recordReader) setInstalledCapacity(edge *record, text string) {
	if capacity, valid := plainNumber(strings.TrimSpace(text)); !valid || capacity != 0 {
		r.setOnEdge(edge, "capacity", text)
	}
}

func (r *recordReader) buildSNDlib() {
	if r.line = 0; len(r.edges) == 0 && r.census == nil {
		r.fail("name the network's own file; a matrix of demands has none", "the file has no links")
	}
	r.note("demands, costs and the modules that could be added to links were ignored", "")
	r.build()
}
