package scenario

import (
	"slices"
	"strconv"
	"strings"
)

// longestLabel is what a table's cell or a legend has room for, in characters.
const longestLabel = 60

// numberTwins tells equal texts apart by their places.
func numberTwins(texts []string) []string {
	uses := map[string]int{}
	for _, text := range texts {
		uses[text]++
	}
	numbered := slices.Clone(texts)
	for i, text := range texts {
		if uses[text] > 1 {
			numbered[i] += " #" + strconv.Itoa(i+1)
		}
	}
	return numbered
}

// abridge shortens long texts by leaving out what they share with the others of the same name, so that
// mapc(mode=random,<many more>,q=0.3) and mapc(mode=random,<the same>,q=0.9) become mapc(…,q=0.3) and mapc(…,q=0.9).
func abridge(texts []string) []string {
	// A piece is identified by its text and by how often that text has come before in the same value.
	type piece struct {
		family, text string
		before       int
	}
	family := func(text string) string { return text[:strings.IndexByte(text, '(')+1] }
	sizes, holders, long := map[string]int{}, map[piece]int{}, map[string]bool{}
	identities := make([][]piece, len(texts))
	for i, text := range texts {
		name, seen := family(text), map[string]int{}
		sizes[name]++
		long[name] = long[name] || len([]rune(text)) > longestLabel
		for _, whole := range pieces(text[len(name):]) {
			bare := strings.TrimRight(whole, separators)
			identities[i] = append(identities[i], piece{name, bare, seen[bare]})
			holders[piece{name, bare, seen[bare]}]++
			seen[bare]++
		}
	}
	labels := slices.Clone(texts)
	for i, text := range texts {
		name := family(text)
		shared := func(position int) bool { return holders[identities[i][position]] == sizes[name] }
		if long[name] && sizes[name] > 1 {
			labels[i] = name + elide(pieces(text[len(name):]), shared)
		}
		// Both ends stay, because names of files often differ only in their last letters.
		if letters := []rune(labels[i]); len(letters) > longestLabel {
			labels[i] = string(letters[:longestLabel/2]) + "…" + string(letters[len(letters)-longestLabel/2+1:])
		}
	}
	return labels
}

const separators = ",()[]/"

// pieces cuts a text after each run of separators.
func pieces(text string) []string {
	var all []string
	for text != "" {
		end := len(text)
		if at := strings.IndexAny(text, separators); at >= 0 {
			end -= len(strings.TrimLeft(text[at:], separators))
		}
		all, text = append(all, text[:end]), text[end:]
	}
	return all
}

// elide joins pieces, with one ellipsis in place of each run of shared ones.
func elide(pieces []string, shared func(position int) bool) string {
	var label strings.Builder
	for i, piece := range pieces {
		switch {
		case !shared(i):
			label.WriteString(piece)
		case i == len(pieces)-1 || !shared(i+1):
			label.WriteString("…" + piece[len(strings.TrimRight(piece, separators)):])
		}
	}
	return label.String()
}

func (n *node) label() string {
	switch {
	case n.is(null):
		return "default"
	case n.is(scalar):
		return n.text
	case n.is(list):
		return "[" + n.join(",", func(e entry) string { return e.value.label() }) + "]"
	}
	name := n.get("name")
	settings := n.without(func(key string) bool { return key == "name" }).join(",", func(e entry) string {
		if e.value.is(mapping) && e.value.get("name") == nil {
			return e.key + "(" + e.value.label() + ")"
		}
		return e.key + "=" + e.value.label()
	})
	switch {
	case name == nil && settings == "":
		return "default"
	case name == nil:
		return settings
	case settings == "":
		return name.label()
	default:
		return name.label() + "(" + settings + ")"
	}
}
