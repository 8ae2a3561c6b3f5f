package graphfile

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// settleNames makes names printable and unique. The first holder of a name keeps it.
func (r *fileReader) settleNames() {
	taken := make(map[string]bool, len(r.ids))
	var repeats []int
	for i := range r.graph.Routers {
		router := &r.graph.Routers[i]
		name := printable(router.Name)
		if name != router.Name {
			r.note("line breaks and tabs in names became spaces, and other control characters escapes", name)
		}
		router.Name = strings.Clone(norm.NFC.String(name))
		if taken[router.Name] {
			repeats = append(repeats, i)
		}
		taken[router.Name] = true
	}
	for _, i := range repeats {
		name := r.graph.Routers[i].Name + "#" + printable(r.ids[i])
		for taken[name] {
			name += "#" + strconv.Itoa(i)
		}
		taken[name] = true
		r.graph.Routers[i].Name = name
		r.note("routers that repeat an earlier name had their id added to it", name)
	}
}

// printable keeps a name from moving a terminal's cursor or reordering the text around it.
func printable(name string) string {
	control := func(c rune) bool {
		return unicode.IsControl(c) || c >= 0x600 && unicode.In(c, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
	}
	if !strings.ContainsFunc(name, control) {
		return name
	}
	var out strings.Builder
	for _, c := range strings.Join(strings.Fields(name), " ") {
		if control(c) {
			fmt.Fprintf(&out, `\u%04x`, c)
		} else {
			out.WriteRune(c)
		}
	}
	return out.String()
}
