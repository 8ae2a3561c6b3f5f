package graphfile

import (
	"encoding/xml"
	"strings"
)

func looksLikeSNDlibXML(file sourceFile) bool {
	return strings.HasPrefix(strings.TrimSpace(file.head()), "<") && strings.Contains(file.head(), "<networkStructure")
}

type sndlibXMLReader struct{ *xmlReader }

// readSNDlibXML reads the same networks as readSNDlib does.
func readSNDlibXML(file *fileReader) {
	r := sndlibXMLReader{newXMLReader(file)}
	for range r.children(nil) {
		for part := range r.children(nil) {
			for element := range r.children(nil) {
				switch part.Name.Local + "/" + element.Name.Local {
				case "meta/unit":
					r.setSNDlibUnit(r.content())
				case "networkStructure/nodes":
					r.nodes(element)
				case "networkStructure/links":
					for range r.children(nil) {
						r.link()
					}
				}
			}
		}
	}
	r.buildSNDlib()
}

func (r sndlibXMLReader) nodes(list xml.StartElement) {
	axes := map[string]string{"x": "longitude", "y": "latitude"}
	if xmlAttribute(list, "coordinatesType") == "pixel" {
		axes = map[string]string{"x": "x", "y": "y"}
	}
	for element := range r.children(nil) {
		node := record{line: r.line, id: xmlAttribute(element, "id")}
		for range r.children(nil) {
			for axis := range r.children(nil) {
				r.setOnNode(&node, axes[axis.Name.Local], r.content())
			}
		}
		r.addNode(node)
	}
}

func (r sndlibXMLReader) link() {
	edge := record{line: r.line}
	for child := range r.children(nil) {
		switch child.Name.Local {
		case "source":
			edge.from = strings.TrimSpace(r.content())
		case "target":
			edge.to = strings.TrimSpace(r.content())
		case "preInstalledModule":
			for part := range r.children(nil) {
				if part.Name.Local == "capacity" {
					r.setInstalledCapacity(&edge, r.content())
				}
			}
		}
	}
	r.addEdge(edge)
}
