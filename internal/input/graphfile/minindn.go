package graphfile

import (
	"iter"
	"strings"
)

type sectionKind int

const (
	otherSection sectionKind = iota
	nodeSection
	switchSection
	linkSection
	wirelessSection
)

var miniNDNSections = map[string]sectionKind{
	"nodes": nodeSection, "hosts": nodeSection, "routers": nodeSection, "switches": switchSection, "links": linkSection,
	"stations": wirelessSection, "accesspoints": wirelessSection, "adhocnetwork": wirelessSection, "cars": wirelessSection,
}

// Mini-NDN hands a delay to tc, for which a bare number is microseconds.
var miniNDNDelay = impliedUnit{"us", "delays with no unit were read as microseconds, as Mini-NDN reads them; add ms if that was meant"}

// miniNDNSection is the name in a heading such as [nodes], or "".
func miniNDNSection(line string) string {
	if end := strings.IndexByte(line, ']'); strings.HasPrefix(line, "[") && end > 0 {
		if rest := strings.TrimSpace(line[end+1:]); rest == "" || rest[0] == '#' || strings.HasPrefix(rest, "; ") {
			return strings.ToLower(strings.TrimSpace(line[1:end]))
		}
	}
	return ""
}

// sectionsOf gives the headings of a file that the reader knows.
func sectionsOf(file sourceFile) map[string]bool {
	found := map[string]bool{}
	for line := range file.dataLines() {
		if name := miniNDNSection(line); miniNDNSections[name] != otherSection {
			found[name] = true
		}
	}
	return found
}

// looksLikeMiniCCNx knows Mini-NDN's forerunner, which lists [hosts] and [routers] in place of [nodes].
func looksLikeMiniCCNx(file sourceFile) bool {
	has := sectionsOf(file)
	return has["links"] && (has["hosts"] || has["routers"])
}

func looksLikeMiniNDN(file sourceFile) bool {
	has := sectionsOf(file)
	delete(has, "hosts")
	delete(has, "routers")
	return len(has) > 0
}

// readMiniNDN makes two passes, since sections may come in any order.
func readMiniNDN(r *fileReader) {
	for section, line := range miniNDNEntries(r) {
		switch kind := miniNDNSections[section]; kind {
		case nodeSection, switchSection:
			readMiniNDNNode(r, line, kind)
		case linkSection:
			if strings.Contains(line, ",") {
				for _, value := range miniNDNParameters(line) {
					r.numbers.observe(value)
				}
			}
		case wirelessSection:
			r.fail("list the hosts under [nodes] and join them under [links]",
				"this is a Mini-NDN Wi-Fi topology, and wireless links are not modelled")
		case otherSection:
			r.note("lines outside the sections of nodes and links were ignored", section)
		}
	}
	// Mini-NDN's parser puts every name in lower case, so its files may mix cases.
	byLowerCase := make(map[string]string, len(r.ids))
	for _, name := range r.ids {
		byLowerCase[strings.ToLower(name)] = name
	}
	resolve := func(name string) string {
		declared, similar := byLowerCase[strings.ToLower(name)]
		if _, exact := r.byID[name]; exact || !similar {
			return name
		}
		r.note("names in links were matched without regard to case, as in Mini-NDN", name)
		return declared
	}
	for section, line := range miniNDNEntries(r) {
		if miniNDNSections[section] == linkSection {
			readMiniNDNLink(r, line, resolve)
		}
	}
}

func miniNDNEntries(r *fileReader) iter.Seq2[string, string] {
	return func(yield func(section, line string) bool) {
		section := ""
		for line := range r.lines() {
			if name := miniNDNSection(line); name != "" {
				section = name
			} else if line[0] != '#' && line[0] != ';' && !strings.HasPrefix(line, "//") && !yield(section, line) {
				return
			}
		}
	}
}

var tightEquals = strings.NewReplacer(" = ", "=")

// miniNDNParameters yields the key=value words of a line, with keys in lower case.
func miniNDNParameters(text string) iter.Seq2[string, string] {
	return func(yield func(key, value string) bool) {
		for _, word := range words(tightEquals.Replace(text), 0) {
			if word[0] == ';' {
				return
			}
			if key, value, _ := strings.Cut(word, "="); word != "_" && !yield(strings.ToLower(key), strings.Trim(value, `"'`)) {
				return
			}
		}
	}
}

// cutName takes a name, which ends at a colon or white space, off the front of a line.
func cutName(line string) (name, rest string, colon bool) {
	end := strings.IndexAny(line, ": \t\u00a0")
	if end < 0 {
		return line, "", false
	}
	rest, colon = strings.CutPrefix(strings.TrimSpace(line[end:]), ":")
	return line[:end], strings.TrimSpace(rest), colon
}

func readMiniNDNNode(r *fileReader, line string, kind sectionKind) {
	name, rest, _ := cutName(line)
	router := r.declare(name)
	if kind == switchSection {
		router.Capacity = 0
		r.note("switches became routers with no cache", name)
	}
	for key, value := range miniNDNParameters(rest) {
		switch key {
		case "cache":
			router.Capacity = r.packets("cache size", value)
		case "delay", "bw":
			r.fail("put a [links] heading before the links", "this is a link, but it stands among the nodes")
		default:
			r.note("node parameters were ignored, and no program that they name is run", key)
		}
	}
}

func readMiniNDNLink(r *fileReader, line string, resolve func(string) string) {
	from, rest, colon := cutName(line)
	to, rest, _ := cutName(rest)
	if !colon || to == "" {
		r.fail("write it as in a:b delay=10ms", "%.60q is not a link", line)
	}
	link := blankLink()
	for key, value := range miniNDNParameters(rest) {
		switch key {
		case "delay":
			link.Delay = r.delay(value, miniNDNDelay)
		case "bw":
			link.Bandwidth = r.bandwidth(value, impliedUnit{symbol: "Mbps"})
		case "loss":
			link.Loss = r.loss(value, impliedUnit{symbol: "%"})
		case "max_queue_size":
			link.Queue = r.packets("queue", value)
		default:
			r.note("link parameters were ignored", key)
		}
	}
	r.join(resolve(from), resolve(to), link)
}
