package graphfile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ndnemu/ndnemu/internal/base/badinput"
)

// Auto stands for whichever format the content shows.
const Auto = "auto"

// format is one way of writing a graph down.
type format struct {
	name string
	// fits needs positive evidence. That a file would parse is none.
	fits func(sourceFile) bool
	read func(*fileReader)
}

// markedFormats are known by words or markup of their own. The first that fits is taken.
var markedFormats = []format{
	{"graphml", looksLikeGraphML, readGraphML},
	{"sndlib-xml", looksLikeSNDlibXML, readSNDlibXML},
	{"sndlib", looksLikeSNDlib, readSNDlib},
	{"node-link", looksLikeNodeLink, readNodeLink},
	{"dot", looksLikeDOT, readDOT},
	{"gml", looksLikeGML, readGML},
	{"ned", looksLikeNED, readNED},
	{"miniccnx", looksLikeMiniCCNx, readMiniNDN},
	{"minindn", looksLikeMiniNDN, readMiniNDN},
	{"ndnsim", looksLikeNdnSIM, readNdnSIM},
	{"brite", looksLikeBRITE, readBRITE},
	{"rocketfuel-cch", looksLikeCCH, readCCH},
}

// plainFormats are rows of names and numbers, known by their shape. The stricter shapes come first, since
// each would also parse as a later one.
var plainFormats = []format{
	{"inet", looksLikeInet, readInet},
	{"matrix", looksLikeMatrix, readMatrix},
	{"caida", looksLikeCAIDA, readCAIDA},
	{"edgelist", looksLikeEdgeList, readEdgeList},
	{intraFormat, looksLikeIntra, readIntra},
	{"csv", looksLikeCSV, readCSV},
}

// foreignFormats are not read. They are named, so that the message can say what the file is, and so that
// none passes for a plain format.
var foreignFormats = []struct {
	mark         *regexp.Regexp
	what, remedy string
}{
	{regexp.MustCompile(`^\s*version https://git-lfs`), "a Git LFS pointer", "fetch the file itself with git lfs pull"},
	{regexp.MustCompile(`(?m)^producers:(\s|$)`), "a scenario", "name the graph's own file; `ndnemu check` describes a scenario"},
	{regexp.MustCompile(`(?i)^\s*<(\?xml|!doctype|!--|html|gexf)`), "a web page, or XML other than GraphML and SNDlib's", ""},
	{regexp.MustCompile(`^\s*[{\[]\s*["{\[]`), "JSON with no lists of nodes and links", ""},
	{regexp.MustCompile(`(?i)^\s*%+MatrixMarket`), "a Matrix Market file", ""},
	{regexp.MustCompile(`(?im)^\*vertices\s+\d`), "a Pajek file", ""},
	{regexp.MustCompile(`(?m)^p\s+(edge|col|sp|max|min|tw)\s+\d+\s+\d+\s*$`), "a DIMACS file", ""},
	{regexp.MustCompile(`(?i)^\s*dl[\s,]+n\s*=`), "a UCINET DL file", ""},
	{regexp.MustCompile(`(?m)^nodedef>`), "a GDF file", ""},
	{regexp.MustCompile(`^\s*LEDA\.GRAPH`), "a LEDA file", ""},
	{regexp.MustCompile(`(?m)^NODE_COORD_SECTION`), "a TSPLIB file", ""},
	{regexp.MustCompile(`^(\d+ [^\d\n].*\n)+#\n\d+ \d+`), "a Trivial Graph Format file", ""},
	{regexp.MustCompile(`^#.*\n# GMT .*\n#`), "a NetworkX adjacency list", ""},
}

// Formats gives the names of the formats that are read, in alphabetical order.
func Formats() (names []string) {
	for _, f := range slices.Concat(markedFormats, plainFormats) {
		names = append(names, f.name)
	}
	slices.Sort(names)
	return names
}

func formatNamed(name string) format {
	all := slices.Concat(markedFormats, plainFormats)
	return all[slices.IndexFunc(all, func(f format) bool { return f.name == name })]
}

// stateFormat starts the remedy for a file whose format is in doubt.
const stateFormat = "set topology.format (--format for `ndnemu topology`)"

func detectFormat(file sourceFile) (format, error) {
	fits := func(f format) bool { return f.fits(file) }
	if at := slices.IndexFunc(markedFormats, fits); at >= 0 {
		return markedFormats[at], nil
	}
	remedy := stateFormat + " if it is one of " + strings.Join(Formats(), ", ") +
		"; or save it as GraphML, or as CSV with a header such as source,target,delay"
	for _, foreign := range foreignFormats {
		switch {
		case !foreign.mark.MatchString(file.head()):
		case foreign.remedy != "":
			return format{}, badinput.At(file.path, 0, foreign.remedy, "this is %s, not a topology", foreign.what)
		default:
			return format{}, badinput.At(file.path, 0, remedy, "the format is not one that can be read: it looks like %s", foreign.what)
		}
	}
	if at := slices.IndexFunc(plainFormats, fits); at >= 0 {
		return plainFormats[at], nil
	}
	return format{}, badinput.At(file.path, 0, remedy, "the format is not one that can be read, or nothing in the file shows which it is")
}
