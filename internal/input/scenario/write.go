package scenario

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const lineWidth = 100

var (
	// plainText can stand without quotes anywhere in YAML.
	plainText = regexp.MustCompile(`^([A-Za-z0-9_/]|[.+-][A-Za-z0-9_/])[A-Za-z0-9_/.+-]*$`)
	// typedText could be taken for something other than text if it stood without quotes.
	typedText = regexp.MustCompile(`(?i)^([0-9.+-].*|null|true|false|yes|no|on|off)$`)
)

func writeYAML(root *node) []byte {
	var out bytes.Buffer
	writeBlock(&out, root, "", "")
	return out.Bytes()
}

// writeBlock writes one entry a line. The first line starts with lead, and the others with indent.
func writeBlock(out *bytes.Buffer, n *node, lead, indent string) {
	for _, e := range n.entries {
		head := lead + "-"
		if n.kind == mapping {
			head = lead + yamlText(e.key, true) + ":"
		}
		lead = indent
		value := e.value.shortest()
		line := value.flow()
		switch {
		case value.is(null) || value.isFlatList() || len(value.entries) == 0,
			indent != "" && len(head)+len(line) < lineWidth:
			out.WriteString(head + " " + line + "\n")
		case n.kind == list && value.kind == mapping:
			writeBlock(out, value, head+" ", indent+"  ")
		default:
			out.WriteString(head + "\n")
			writeBlock(out, value, indent+"  ", indent+"  ")
		}
	}
}

func (n *node) isFlatList() bool {
	return n.is(list) && !slices.ContainsFunc(n.entries, func(e entry) bool { return !e.value.shortest().is(scalar) })
}

func (n *node) shortest() *node {
	if n != nil && n.short != "" && len(n.entries) == 1 && n.entries[0].key == n.short {
		return n.entries[0].value.shortest()
	}
	return n
}

// flow writes a value on one line.
func (n *node) flow() string {
	switch n = n.shortest(); {
	case n.is(null):
		return "null"
	case n.is(scalar):
		return yamlText(n.text, n.quoted)
	case n.is(list):
		return "[" + n.join(", ", func(e entry) string { return e.value.flow() }) + "]"
	default:
		return "{" + n.join(", ", func(e entry) string { return yamlText(e.key, true) + ": " + e.value.flow() }) + "}"
	}
}

func (n *node) join(separator string, write func(entry) string) string {
	parts := make([]string, len(n.entries))
	for i, e := range n.entries {
		parts[i] = write(e)
	}
	return strings.Join(parts, separator)
}

func yamlText(text string, quoted bool) string {
	if strings.Contains(text, conflictMark) {
		return strings.ReplaceAll(strconv.QuoteToASCII(text), "<", `\u003c`)
	}
	if !quoted && decimal.MatchString(text) || plainText.MatchString(text) && (!quoted || !typedText.MatchString(text)) {
		return text
	}
	if inQuotes := strconv.Quote(text); norm.NFC.IsNormalString(inQuotes) {
		return inQuotes
	}
	// Reading a file composes accents, which would turn a path into that of another file.
	return strconv.QuoteToASCII(text)
}

// json writes a value with its keys in the order given.
func (n *node) json() string {
	switch {
	case n.is(null):
		return "null"
	case n.is(list):
		return "[" + n.join(",", func(e entry) string { return e.value.json() }) + "]"
	case n.is(mapping):
		return "{" + n.join(",", func(e entry) string { return jsonText(e.key) + ":" + e.value.json() }) + "}"
	case n.quoted:
	case strings.EqualFold(n.text, "true"), strings.EqualFold(n.text, "false"):
		return strings.ToLower(n.text)
	case decimal.MatchString(n.text):
		return jsonNumber(n.text)
	}
	return jsonText(n.text)
}

// jsonNumber respells what JSON lacks, such as .5 and 10_000. With a leading zero it stays text, as
// it may be a router's name.
func jsonNumber(text string) string {
	number, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	switch {
	case err != nil, len(text) > 1 && text[0] == '0' && text[1] >= '0' && text[1] <= '9':
		return jsonText(text)
	case json.Valid([]byte(text)):
		return text
	default:
		return strconv.FormatFloat(number, 'f', -1, 64)
	}
}

func jsonText(text string) string {
	encoded, _ := json.Marshal(text) // cannot fail on a string
	return string(encoded)
}
